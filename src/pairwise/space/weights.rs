//! The weight of every pair of tracked literals (Ferrer et al., definition 9), as integers.

use super::Space;
use super::tuples::Tuples;
use crate::input::{Result, limits};
use crate::search::{Assignment, Lit, bits};

/// The matrix is dense, so memory grows with the square of this.
const MOST_VARIABLES: usize = 1500;

#[derive(Clone)]
pub struct Weights {
    pub literals: usize,
    /// Symmetric. The diagonal holds what a literal earns alone.
    cells: Vec<i64>,
    /// What any product earns, until one is taken.
    pub constant: i64,
}

impl Weights {
    /// Without priorities, every valid pair of features weighs 1.
    pub fn new(space: &Space, valid: &Tuples, priorities: Option<&[(Assignment, i64)]>) -> Result<Self> {
        limits::check(
            space.tracked,
            MOST_VARIABLES,
            "independent features for priorities, fronts and the papers' methods",
        )?;
        let literals = space.literals();
        let total: i64 = priorities.map_or(1, |priorities| priorities.iter().map(|priority| priority.1).sum());
        let mut weights =
            Self { literals, cells: vec![0; literals * literals], constant: total * space.fixed_pairs() as i64 };
        match priorities {
            None => (0..literals)
                .for_each(|a| bits::members(valid.partners(a)).for_each(|b| weights.cells[a * literals + b] = 1)),
            Some(priorities) => {
                for (product, weight) in priorities {
                    let lits = weights.lits(product);
                    lits.iter().for_each(|&a| lits.iter().for_each(|&b| weights.cells[a * literals + b] += weight));
                }
            }
        }
        (0..literals * literals)
            .for_each(|cell| weights.cells[cell] *= space.pairs_behind(cell / literals, cell % literals) as i64);
        Ok(weights)
    }

    /// A solution's tracked literals.
    pub fn lits(&self, solution: &[u64]) -> Vec<Lit> {
        bits::members(solution).take(self.literals / 2).collect()
    }

    pub fn row(&self, lit: Lit) -> &[i64] {
        &self.cells[lit * self.literals..][..self.literals]
    }

    /// The pairs that weigh anything, each once.
    pub fn pairs(&self) -> impl Iterator<Item = (Lit, Lit, i64)> + '_ {
        (0..self.literals)
            .flat_map(move |a| (a..self.literals).map(move |b| (a, b, self.row(a)[b])))
            .filter(|pair| pair.2 > 0)
    }

    pub fn total(&self) -> i64 {
        self.constant + self.pairs().map(|pair| pair.2).sum::<i64>()
    }

    /// The weight that a solution covers.
    pub fn gain(&self, solution: &[u64]) -> i64 {
        let lits = self.lits(solution);
        let own = |(place, &a): (usize, &Lit)| lits[place..].iter().map(|&b| self.row(a)[b]).sum::<i64>();
        self.constant + lits.iter().enumerate().map(own).sum::<i64>()
    }

    /// Takes a solution's pairs out, and returns their weight.
    pub fn take(&mut self, solution: &[u64]) -> i64 {
        let (gain, lits) = (self.gain(solution), self.lits(solution));
        lits.iter().for_each(|&a| lits.iter().for_each(|&b| self.cells[a * self.literals + b] = 0));
        self.constant = 0;
        gain
    }
}
