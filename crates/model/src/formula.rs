//! Propositional formulas over features.

use input::{Error, Result, limits};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Var(usize),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<[Formula; 2]>),
    Iff(Box<[Formula; 2]>),
    /// An `Or` of literals in a tenth of the memory, for the formats that have millions.
    Clause(Box<[Literal]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    feature: u16,
    pub on: bool,
}

impl Literal {
    pub fn new(feature: usize, on: bool) -> Self {
        const { assert!(limits::FEATURES <= u16::MAX as usize) };
        Self { feature: feature as u16, on }
    }

    pub fn feature(self) -> usize {
        self.feature.into()
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { on: !self.on, ..self }
    }
}

/// A constraint between two features: one requires the other, or else excludes it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub requires: bool,
}

use Formula::*;

/// Everything that walks a formula recurses, so readers call this for each level that they build.
pub fn check_depth(depth: usize) -> Result<()> {
    if depth > limits::FORMULA_DEPTH {
        return Err(Error::input(format!("the constraint is nested more than {} deep", limits::FORMULA_DEPTH)));
    }
    Ok(())
}

impl Formula {
    pub fn literal(feature: usize, on: bool) -> Self {
        if on { Var(feature) } else { Not(Box::new(Var(feature))) }
    }

    pub fn as_literal(&self) -> Option<Literal> {
        match self {
            Var(feature) => Some(Literal::new(*feature, true)),
            Not(inner) => Some(!inner.as_literal()?),
            And(parts) | Or(parts) if parts.len() == 1 => parts[0].as_literal(),
            Clause(literals) if literals.len() == 1 => Some(literals[0]),
            _ => None,
        }
    }

    /// The start of a clause as an `Or`: more than its text has room for.
    fn spelled_out(literals: &[Literal]) -> Self {
        Or(literals.iter().take(LONGEST).map(|literal| Self::literal(literal.feature(), literal.on)).collect())
    }

    fn parts(&self) -> &[Self] {
        match self {
            Var(_) | Clause(_) => &[],
            Not(inner) => std::slice::from_ref(inner),
            And(parts) | Or(parts) => parts,
            Implies(parts) | Iff(parts) => &parts[..],
        }
    }

    pub fn holds(&self, selected: &impl Fn(usize) -> bool) -> bool {
        match self {
            Var(feature) => selected(*feature),
            Not(inner) => !inner.holds(selected),
            And(parts) => parts.iter().all(|part| part.holds(selected)),
            Or(parts) => parts.iter().any(|part| part.holds(selected)),
            Implies(parts) => !parts[0].holds(selected) || parts[1].holds(selected),
            Iff(parts) => parts[0].holds(selected) == parts[1].holds(selected),
            Clause(literals) => literals.iter().any(|literal| selected(literal.feature()) == literal.on),
        }
    }

    pub fn visit(&self, on_feature: &mut impl FnMut(usize)) {
        match self {
            Var(feature) => on_feature(*feature),
            Clause(literals) => {
                for literal in literals.iter() {
                    on_feature(literal.feature());
                }
            }
            _ => {
                for part in self.parts().iter() {
                    part.visit(on_feature);
                }
            }
        }
    }

    /// However it is written.
    pub fn as_arrow(&self) -> Option<Arrow> {
        let both = |parts: &[Self]| match parts {
            [a, b] => Some([a.as_literal()?, b.as_literal()?]),
            _ => None,
        };
        let [a, b] = match self {
            Or(parts) => both(parts)?,
            Clause(literals) => literals[..].try_into().ok()?,
            Implies(parts) => both(&parts[..]).map(|[a, b]| [!a, b])?,
            Not(inner) if matches!(**inner, And(_)) => both(inner.parts()).map(|[a, b]| [!a, !b])?,
            _ => return None,
        };
        let [from, to] = if a.on { [b, a] } else { [a, b] };
        (!from.on).then_some(Arrow { from: from.feature(), to: to.feature(), requires: to.on })
    }

    /// In words, cut short after a few lines.
    pub fn text<'a>(&self, name: &impl Fn(usize) -> &'a str) -> String {
        if let Some(Arrow { from, to, requires }) = self.as_arrow() {
            return format!("{} {} {}", name(from), if requires { "requires" } else { "excludes" }, name(to));
        }
        let mut text = String::new();
        self.write(name, &mut text, false);
        if text.len() > LONGEST { format!("{}…", &text[..text.floor_char_boundary(LONGEST)]) } else { text }
    }

    fn write<'a>(&self, name: &impl Fn(usize) -> &'a str, text: &mut String, nested: bool) {
        let word = match self {
            Var(feature) => return text.push_str(name(*feature)),
            Not(inner) => {
                text.push_str("not ");
                return inner.write(name, text, true);
            }
            Clause(literals) => return Self::spelled_out(literals).write(name, text, nested),
            Or(parts) if parts.is_empty() => return text.push_str("false"),
            And(_) => " and ",
            Or(_) => " or ",
            Implies(_) => " implies ",
            Iff(_) => " iff ",
        };
        if nested {
            text.push('(');
        }
        for (place, part) in self.parts().iter().enumerate() {
            if text.len() <= LONGEST {
                text.push_str(if place > 0 { word } else { "" });
                part.write(name, text, true);
            }
        }
        if nested {
            text.push(')');
        }
    }
}

/// The bytes of a formula's text that are shown.
const LONGEST: usize = 300;
