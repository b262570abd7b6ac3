//! Branch and bound for 0/1 programs that have many rules between two variables and few long rows.
//!
//! The root's prices come from minimum cuts and microlp (`pricing`). Below the root, a dual simplex that keeps the
//! rules in a forest goes on from the parent's basis (`simplex`). All of that is in floats, and only advises: nodes are
//! pruned and variables fixed by `bound`, and solutions judged by `core`, both in integers.

mod basis;
mod bound;
mod branching;
mod core;
mod dive;
mod domain;
mod forest;
mod lists;
mod neighbours;
mod node;
mod pricing;
mod rounding;
mod search;
mod shrink;
mod simplex;

pub use self::core::Term;
pub use self::search::{Goal, Progress, Search};

use self::core::{Clash, Core, Row};
use ::search::{Control, Lit, Var};

/// Maximise `gains · x`. The absolute values of the gains, and those in each row, must add up to less than 2^62.
#[derive(Clone)]
pub struct Program {
    pub gains: Vec<i64>,
    /// The variables fall into this many runs of equal length, one for each release. Only heuristics care.
    stages: usize,
    rows: Vec<Row>,
    clashes: Vec<Clash>,
}

impl Program {
    pub fn new(gains: Vec<i64>, stages: usize) -> Self {
        Self { gains, stages, rows: Vec::new(), clashes: Vec::new() }
    }

    pub fn imply(&mut self, user: usize, need: usize) {
        self.clashes.push([Var::new(user).positive(), Var::new(need).negative()]);
    }

    pub fn exclude(&mut self, one: usize, other: usize) {
        self.clashes.push([Var::new(one).positive(), Var::new(other).positive()]);
    }

    pub fn force(&mut self, variable: usize, on: bool) {
        let forbidden: Lit = Var::new(variable).lit(!on);
        self.clashes.push([forbidden, forbidden]);
    }

    /// Each variable may occur once.
    pub fn at_most(&mut self, mut terms: Vec<Term>, limit: i64) {
        terms.retain(|term| term.factor != 0);
        self.rows.push(Row::new(terms, limit));
    }

    pub fn search(self, control: Control) -> Search {
        Search::new(Core::whole(self.gains, self.rows, self.clashes), self.stages, control)
    }
}

#[cfg(test)]
mod tests;
