//! 0/1 linear programs, solved by branch and bound with a proof that holds in integers.
//!
//! A relaxation is solved in floats, and so only advises: it says where to branch, and proposes a price for each
//! constraint. Nodes are pruned and variables fixed by `bound`, and solutions judged by `core`, both in integers. Bad
//! advice costs time and never the proof.
//!
//! Programs with many rows are relaxed by microlp (`sparse`). Those that mostly have conflicts between two
//! variables, as backlogs do, are relaxed by a dual simplex that keeps the conflicts in a forest (`simplex`).

mod basis;
mod bound;
mod branching;
mod core;
mod dive;
mod domain;
mod forest;
mod lists;
mod neighbourhoods;
mod node;
mod rounding;
mod shrink;
mod simplex;
mod sparse;
mod tree;

pub use domain::Domain;
use sparse::SparseRelaxation;
pub use tree::{BranchAndBound, Goal, Progress};

use self::core::{Conflict, Row};
pub use self::core::{Core, Term};
use crate::{Control, Lit, Var};

/// Maximise `gains · x`. The absolute values of the gains, and those in each row, must add up to less than 2^62.
#[derive(Clone)]
pub struct Program {
    pub gains: Vec<i64>,
    /// The variables fall into this many runs of equal length, such as one for each release. Only heuristics care.
    pub stages: usize,
    /// This many of the last variables come out whole once the others do, so they are branched on last.
    pub implied: usize,
    /// The dives that search side by side, or else one a thread. Given these, threads do not change the solution.
    pub dives: Option<usize>,
    /// Whether the rows are more than a few capacities. microlp then relaxes the program for as long as it is large.
    pub has_many_rows: bool,
    rows: Vec<Row>,
    conflicts: Vec<Conflict>,
}

pub struct Relaxation {
    /// One for each row, then one for each conflict. They are very high where there is no solution.
    pub prices: Vec<f64>,
    pub point: Option<Vec<f64>>,
}

impl Program {
    pub fn new(gains: Vec<i64>) -> Self {
        Self {
            gains,
            stages: 1,
            implied: 0,
            dives: None,
            has_many_rows: false,
            rows: Vec::new(),
            conflicts: Vec::new(),
        }
    }

    pub fn forbid_both(&mut self, one: Lit, other: Lit) {
        self.conflicts.push([one, other]);
    }

    pub fn imply(&mut self, user: usize, need: usize) {
        self.forbid_both(Var::new(user).positive(), Var::new(need).negative());
    }

    pub fn exclude(&mut self, one: usize, other: usize) {
        self.forbid_both(Var::new(one).positive(), Var::new(other).positive());
    }

    pub fn force(&mut self, variable: usize, on: bool) {
        let forbidden = Var::new(variable).lit(!on);
        self.forbid_both(forbidden, forbidden);
    }

    /// Each variable may occur once.
    pub fn at_most(&mut self, terms: impl IntoIterator<Item = Term>, limit: i64) {
        self.rows.push(Row::new(terms.into_iter().filter(|term| term.factor != 0).collect(), limit));
    }

    pub fn at_least(&mut self, terms: impl IntoIterator<Item = Term>, least: i64) {
        self.at_most(terms.into_iter().map(|term| Term { factor: -term.factor, ..term }), -least);
    }

    fn core(&self) -> Core {
        Core::whole(self.gains.clone(), self.rows.clone(), self.conflicts.clone())
    }

    /// The linear relaxation, as far as microlp solves it.
    pub fn relax(&self, control: Control) -> Option<Relaxation> {
        SparseRelaxation::solve(&self.core(), control).advice()
    }

    pub fn maximise(self, goal: Goal, control: Control, report: &dyn Fn(&Progress)) -> Progress {
        BranchAndBound::new(self, control, |core, _| vec![0.0; core.constraints()]).maximise(goal, control, report)
    }
}

#[cfg(test)]
mod tests;
