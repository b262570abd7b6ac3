//! The methods for building a suite.

mod auto;
pub mod board;
mod bounds;
mod hilp;
mod hinlp;
mod picpl;
mod ppgs;
pub mod prepared;
pub mod remainder;
mod stepwise;
#[cfg(test)]
mod tests;

use board::Board;
use input::{Error, Result};
use search::{Assignment, Control, Method, MethodInfo, Parameters, Shared};

use super::Options;
use super::space::Space;
use super::space::survey::Survey;
use super::space::tuples::{Tuple, Tuples};
use super::space::weights::Weights;

/// How the warning starts that the time limit cut into a step.
pub const HURRIED: &str = "The time ran out while choosing";

pub type Solver = fn(&Run) -> Result<()>;

pub const METHODS: [Method<Solver>; 5] = [
    Method::<Solver>::new("auto", "Automatic (smallest suite)", &[], auto::run).random(),
    Method::new("hilp", "HILP (linear program for each product)", &[], hilp::run),
    Method::new("hinlp", "HINLP (quadratic program for each product)", &[], hinlp::run),
    Method::<Solver>::new("ppgs", "PPGS (genetic)", ppgs::PARAMETERS, ppgs::run).random(),
    Method::<Solver>::new("picpl", "pICPL (greedy)", &[], picpl::run).random(),
];

pub fn method_list() -> Vec<MethodInfo> {
    const INFOS: [MethodInfo; METHODS.len()] = search::infos(&METHODS);
    INFOS.to_vec()
}

/// All that a method works with. What kept products cover is already taken out.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub space: &'a Space,
    pub survey: &'a Survey,
    /// The tuples that a complete suite must cover.
    pub required: &'a Tuples,
    /// Present whenever coverage short of complete matters.
    pub weights: Option<&'a Weights>,
    /// Whether priorities make some valid pairs weigh nothing.
    pub weighted: bool,
    /// The weight to cover.
    pub target: i64,
    /// The products that the user keeps. Their tuples and weight are already taken off.
    pub kept: &'a [Assignment],
    /// Where the method is to fill the kept products' open cells: the literals of each that must stay. They are then the
    /// first products of every suite and count in the bound, and only their certain tuples are taken off.
    pub fixed: &'a [Vec<u64>],
    pub options: &'a Options,
    pub parameters: &'a Parameters,
    pub board: &'a Shared<Board>,
    pub control: Control<'a>,
}

impl<'a> Run<'a> {
    fn weights(&self) -> Result<&'a Weights> {
        self.weights.ok_or_else(|| Error::internal("this method needs pair weights"))
    }

    /// For a deterministic method.
    fn unseeded(&self) -> Self {
        Self { control: self.control.unseeded(), ..*self }
    }

    /// The members that can each be given a product in advance: none, where products with fixed literals are not
    /// interchangeable.
    fn pinnable_clique(&self) -> Vec<Tuple> {
        if self.fixed.is_empty() { self.board.lock().clique.clone() } else { Vec::new() }
    }

    fn offer(&self, suite: Vec<Assignment>) {
        if self.board.update().offer(suite) {
            self.control.note_best();
        }
    }

    fn raise_bound(&self, bound: usize) {
        if bound > self.board.lock().lower_bound {
            let mut board = self.board.update();
            board.lower_bound = board.lower_bound.max(bound);
            debug_assert!(board.lower_bound <= board.size(), "the bound lies above a suite");
        }
    }
}
