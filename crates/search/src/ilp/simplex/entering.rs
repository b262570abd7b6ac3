//! Chooses the constraint that enters the active set.

use super::FEASIBILITY_TOLERANCE;
use crate::Lit;
use crate::ilp::basis::Basis;
use crate::ilp::core::Core;
use crate::ilp::domain::Domain;

#[derive(Clone, Copy)]
pub enum Violated {
    Constraint(usize),
    /// A variable that must come back to this value.
    Bound {
        variable: usize,
        value: f64,
    },
}

#[derive(Clone, Copy)]
pub struct Entering {
    pub violated: Violated,
    /// Scales the constraint so that its largest factor is 1. Negative where its price falls or it is a lower bound.
    pub scale: f64,
    /// After scaling.
    pub violation: f64,
}

impl Entering {
    #[inline]
    fn keep_worse(&mut self, violated: Violated, scale: f64, excess: f64) {
        if excess * scale > self.violation {
            *self = Self { violated, scale, violation: excess * scale };
        }
    }
}

#[inline]
fn value_of(lit: Lit, x: &[f64]) -> f64 {
    if lit.is_positive() { x[lit.var().index()] } else { 1.0 - x[lit.var().index()] }
}

/// `None` where the vertex is optimal.
pub fn most_violated(core: &Core, domain: &Domain, basis: &Basis) -> Option<Entering> {
    let mut worst = Entering { violated: Violated::Constraint(0), scale: 0.0, violation: FEASIBILITY_TOLERANCE };
    for (constraint, row) in core.rows.iter().enumerate() {
        let excess = basis.activities[constraint] - row.limit as f64;
        worst.keep_worse(Violated::Constraint(constraint), 1.0 / row.largest as f64, excess);
    }
    for (constraint, &[one, other]) in (core.rows.len()..).zip(&core.conflicts) {
        let excess = value_of(one, &basis.x) + value_of(other, &basis.x) - 1.0;
        worst.keep_worse(Violated::Constraint(constraint), 1.0, excess);
    }
    // A priced constraint with slack violates complementary slackness, and enters with a falling price.
    for &constraint in &basis.priced_inactive {
        let scale = -1.0 / core.largest_factor(constraint);
        worst.keep_worse(Violated::Constraint(constraint), scale, basis.excess(core, constraint));
    }
    for variable in basis.basic_roots.iter().copied().chain(basis.forest.children()) {
        let now = basis.x[variable];
        let value = domain.values[variable].map_or(now.clamp(0.0, 1.0), f64::from);
        if value != now {
            worst.keep_worse(Violated::Bound { variable, value }, (now - value).signum(), now - value);
        }
    }
    (worst.scale != 0.0).then_some(worst)
}
