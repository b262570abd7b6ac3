//! What a rule says of a test. Readers work out comparisons beforehand, so only the places of values are left.

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// With one answer for each value.
    Among {
        parameter: usize,
        holds: Vec<bool>,
    },
    /// With one answer for each two values.
    Related {
        left: usize,
        right: usize,
        holds: Vec<Vec<bool>>,
    },
    /// A place among the model's terms.
    Term(usize),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl std::ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

impl Condition {
    pub fn constant(holds: bool) -> Self {
        if holds { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub fn implies(self, consequence: Self) -> Self {
        Self::Any(vec![!self, consequence])
    }

    pub fn holds(&self, test: &[u16], terms: &[bool]) -> bool {
        let value = |parameter: &usize| usize::from(test[*parameter]);
        match self {
            Self::Among { parameter, holds } => holds[value(parameter)],
            Self::Related { left, right, holds } => holds[value(left)][value(right)],
            Self::Term(term) => terms[*term],
            Self::Not(inner) => !inner.holds(test, terms),
            Self::All(parts) => parts.iter().all(|part| part.holds(test, terms)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(test, terms)),
        }
    }

    pub fn mark_parameters(&self, is_named: &mut [bool]) {
        match self {
            Self::Among { parameter, .. } => is_named[*parameter] = true,
            Self::Related { left, right, .. } => {
                is_named[*left] = true;
                is_named[*right] = true;
            }
            Self::Term(_) => {}
            Self::Not(inner) => inner.mark_parameters(is_named),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.mark_parameters(is_named);
                }
            }
        }
    }
}

/// How two things may compare.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn admits(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

/// A plain decimal number, perhaps with an exponent.
pub fn number(text: &str) -> Option<f64> {
    // Adding zero makes −0 equal to 0 in a total order.
    text.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| number + 0.0)
}
