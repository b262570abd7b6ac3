//! The variables that are decided at a node, with all that follows from them in integers.
//!
//! Invariant: no conflict has two true literals, and each row holds if the free variables do their best for it.

use super::core::Core;
use crate::{Lit, Var};

#[derive(Clone)]
pub struct Domain {
    pub values: Vec<Option<bool>>,
    pub free: usize,
    /// For each row, its limit less the least that it can still come to.
    slacks: Vec<i64>,
}

impl Domain {
    /// `None` where the core plainly has no solution.
    pub fn of(core: &Core) -> Option<Self> {
        let mut slacks = Vec::new();
        for row in &core.rows {
            slacks.push(row.limit - row.terms.iter().map(|term| term.factor.min(0)).sum::<i64>());
        }
        let mut domain = Self { values: vec![None; core.len()], free: core.len(), slacks };
        let mut facts = core.conflicts.iter().filter(|[one, other]| one == other).map(|&[lit, _]| !lit).collect();
        domain.decide(core, &mut facts).then_some(domain)
    }

    /// Makes all of `pending` true, and uses it up. False on a contradiction, after which the domain is useless.
    #[must_use]
    pub fn decide(&mut self, core: &Core, pending: &mut Vec<Lit>) -> bool {
        loop {
            while let Some(lit) = pending.pop() {
                let variable = lit.var().index();
                match self.values[variable] {
                    Some(on) if on == lit.is_positive() => continue,
                    Some(_) => return false,
                    None => self.values[variable] = Some(lit.is_positive()),
                }
                self.free -= 1;
                pending.extend(core.conflicting.get(lit.index()).iter().map(|&conflicting| !conflicting));
                for entry in core.columns.get(variable) {
                    if (entry.factor > 0) == lit.is_positive() {
                        self.slacks[entry.row] -= entry.factor.abs();
                    }
                }
            }
            for (row, &slack) in core.rows.iter().zip(&self.slacks) {
                if slack < 0 {
                    return false;
                }
                if slack < row.largest {
                    for term in &row.terms {
                        if term.factor.abs() > slack && self.values[term.variable].is_none() {
                            pending.push(Var::new(term.variable).lit(term.factor < 0));
                        }
                    }
                }
            }
            if pending.is_empty() {
                debug_assert_eq!(self.free, self.values.iter().filter(|value| value.is_none()).count());
                return true;
            }
        }
    }
}
