//! 0/1 linear programs, solved by branch and bound with a proof that holds in integers.
//!
//! microlp's simplex works in floats, so it only advises: it says where to branch, and proposes a price for each row.
//! Solutions are found and rows are judged by `domain`, and bounds by `bound`, both in integers. Bad advice costs time
//! and never the proof.

mod bound;
mod branching;
mod core;
mod domain;
mod node;
mod restriction;
mod rounding;
mod simplex;
mod tree;

use self::core::Core;
use super::Control;
use simplex::{Dual, Primal};

/// Maximise `objective · x` subject to rows `terms · x ≤ limit`.
///
/// The absolute values in the objective, and those in each row, must add up to less than 2^62.
#[derive(Clone, Default)]
pub struct Ilp {
    pub objective: Vec<i64>,
    /// This many of the last variables come out whole once the others do, so they are branched on last.
    pub implied: usize,
    /// Branches to search in a round. With these given, the solution does not depend on the number of threads.
    pub turns: Option<usize>,
    rows: Vec<Row>,
}

#[derive(Clone)]
struct Row {
    terms: Vec<Term>,
    limit: i64,
}

#[derive(Clone, Copy)]
struct Term {
    variable: usize,
    factor: i64,
}

#[derive(Clone)]
pub struct IlpSolution {
    pub worth: i64,
    pub x: Vec<bool>,
}

#[derive(Clone)]
pub struct IlpProgress {
    pub best: Option<IlpSolution>,
    /// No solution is worth more. `i64::MIN` where there is none at all.
    pub bound: i64,
    pub nodes: u64,
}

pub struct Relaxation {
    /// One for each row. They are very high where there is no solution.
    pub prices: Vec<f64>,
    pub point: Option<Vec<f64>>,
}

impl Ilp {
    pub fn new(objective: Vec<i64>) -> Self {
        Self { objective, implied: 0, turns: None, rows: Vec::new() }
    }

    /// Each variable may occur once.
    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, limit: i64) {
        let terms = terms.into_iter().map(|(variable, factor)| Term { variable, factor });
        self.rows.push(Row { terms: terms.filter(|term| term.factor != 0).collect(), limit });
    }

    pub fn at_least(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, least: i64) {
        self.at_most(terms.into_iter().map(|(variable, factor)| (variable, -factor)), -least);
    }

    /// `None` where `x` breaks a row.
    fn checked(&self, x: Vec<bool>) -> Option<IlpSolution> {
        for row in &self.rows {
            let used: i64 = row.terms.iter().filter(|term| x[term.variable]).map(|term| term.factor).sum();
            if used > row.limit {
                return None;
            }
        }
        let worth = (0..x.len()).filter(|&variable| x[variable]).map(|variable| self.objective[variable]).sum();
        Some(IlpSolution { worth, x })
    }

    /// The linear relaxation, as far as microlp solves it.
    pub fn relax(&self, control: Control) -> Option<Relaxation> {
        let core = Core::whole(self);
        let prices = Dual::solve(&core, control)?.prices(&core);
        Some(Relaxation { prices, point: Primal::solve(&core, control).map(|primal| primal.point()) })
    }

    /// Searches until the bound meets the best solution or the control expires. `report` hears when either moves.
    /// With the same number of threads, a search that ends gives the same solution every time.
    pub fn maximise(
        &self,
        start: Option<Vec<bool>>,
        control: Control,
        report: &(dyn Fn(&IlpProgress) + Sync),
    ) -> IlpProgress {
        tree::search(self, start.and_then(|x| self.checked(x)), control, report)
    }
}

impl IlpProgress {
    pub fn is_proven(&self) -> bool {
        self.bound == self.best.as_ref().map_or(i64::MIN, |best| best.worth)
    }
}

#[cfg(test)]
mod tests;
