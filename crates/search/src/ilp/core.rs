//! A program, or what is left of it once some variables are decided or tied to others.
//!
//! Its *constraints* are numbered: the rows, then the conflicts.

use std::sync::Arc;

use super::lists::Lists;
use crate::{Lit, Var};

#[derive(Clone, Copy)]
pub struct Term {
    pub variable: usize,
    pub factor: i64,
}

/// `terms · x ≤ limit`.
#[derive(Clone)]
pub struct Row {
    pub terms: Vec<Term>,
    pub limit: i64,
    /// Of the factors' absolute values: the largest, at least 1, and the sum.
    pub largest: i64,
    pub size: i64,
}

/// Two literals that are never both true. One that conflicts with itself is false.
pub type Conflict = [Lit; 2];

/// A variable's part in a row.
#[derive(Clone, Copy)]
pub struct Entry {
    pub row: usize,
    pub factor: i64,
}

/// What became of a variable in a smaller core.
#[derive(Clone, Copy)]
pub enum Image {
    Decided(bool),
    Follows(Lit),
}

#[derive(Clone)]
pub struct Ancestry {
    pub parent: Arc<Core>,
    /// One for each of the parent's variables.
    pub images: Vec<Image>,
}

#[derive(Clone)]
pub struct Core {
    pub gains: Vec<i64>,
    /// The worth of what was decided before.
    pub offset: i64,
    pub rows: Vec<Row>,
    pub conflicts: Vec<Conflict>,
    pub columns: Lists<Entry>,
    /// For each literal, those that it conflicts with.
    pub conflicting: Lists<Lit>,
    /// For each variable, a literal of the whole program that is true when it is on.
    pub origins: Vec<Lit>,
    pub ancestry: Option<Ancestry>,
    /// As `Program` says.
    pub has_many_rows: bool,
}

/// Of the whole program.
#[derive(Clone)]
pub struct Solution {
    pub worth: i64,
    pub x: Vec<bool>,
}

/// A literal's factor in its conflict, written as a row.
#[inline]
pub fn sign(lit: Lit) -> f64 {
    if lit.is_positive() { 1.0 } else { -1.0 }
}

/// The limit of a conflict, written as a row.
#[inline]
pub fn conflict_limit([one, other]: Conflict) -> i64 {
    i64::from(one.is_positive()) + i64::from(other.is_positive()) - 1
}

impl Row {
    pub fn new(terms: Vec<Term>, limit: i64) -> Self {
        let mut largest = 1;
        let mut size = 0;
        for term in &terms {
            largest = largest.max(term.factor.abs());
            size += term.factor.abs();
        }
        // A limit that nothing reaches may be of any size.
        Self { terms, limit: limit.min(size), largest, size }
    }

    fn of_conflict([one, other]: Conflict) -> Self {
        let mut terms = [one, other].map(|lit| Term { variable: lit.var().index(), factor: sign(lit) as i64 }).to_vec();
        if one.var() == other.var() {
            terms = vec![Term { factor: terms[0].factor + terms[1].factor, ..terms[0] }];
        }
        Self::new(terms, conflict_limit([one, other]))
    }
}

impl Core {
    pub fn whole(gains: Vec<i64>, rows: Vec<Row>, conflicts: Vec<Conflict>) -> Self {
        let columns = Lists::new(gains.len(), Entry { row: 0, factor: 0 }, |add| {
            for (index, row) in rows.iter().enumerate() {
                for term in &row.terms {
                    add(term.variable, Entry { row: index, factor: term.factor });
                }
            }
        });
        let conflicting = Lists::new(2 * gains.len(), Lit::from_index(0), |add| {
            for &[one, other] in &conflicts {
                add(one.index(), other);
                add(other.index(), one);
            }
        });
        let origins = Var::below(gains.len()).map(Var::positive).collect();
        Self { gains, offset: 0, rows, conflicts, columns, conflicting, origins, ancestry: None, has_many_rows: false }
    }

    pub fn len(&self) -> usize {
        self.gains.len()
    }

    pub fn is_empty(&self) -> bool {
        self.gains.is_empty()
    }

    pub fn constraints(&self) -> usize {
        self.rows.len() + self.conflicts.len()
    }

    /// The conflict that a constraint is, unless it is a row.
    #[inline]
    pub fn conflict(&self, constraint: usize) -> Option<Conflict> {
        constraint.checked_sub(self.rows.len()).map(|conflict| self.conflicts[conflict])
    }

    #[inline]
    pub fn largest_factor(&self, constraint: usize) -> f64 {
        self.rows.get(constraint).map_or(1.0, |row| row.largest as f64)
    }

    pub fn constraints_as_rows(&self) -> Vec<Row> {
        self.rows.iter().cloned().chain(self.conflicts.iter().map(|&conflict| Row::of_conflict(conflict))).collect()
    }

    /// About how long one pass over the core takes, in the units in which searches count their work.
    pub fn pass_work(&self) -> u64 {
        (self.len() + self.constraints() + self.rows.iter().map(|row| row.terms.len()).sum::<usize>()) as u64
    }

    /// The whole program's solution behind `x`. `None` where that breaks a constraint.
    pub fn solution(&self, mut x: Vec<bool>) -> Option<Solution> {
        let is_true = |x: &[bool], lit: Lit| x[lit.var().index()] == lit.is_positive();
        let mut core = self;
        while let Some(Ancestry { parent, images }) = &core.ancestry {
            let value = |image: &Image| match *image {
                Image::Decided(on) => on,
                Image::Follows(lit) => is_true(&x, lit),
            };
            x = images.iter().map(value).collect();
            core = parent;
        }
        for row in &core.rows {
            if row.terms.iter().filter(|term| x[term.variable]).map(|term| term.factor).sum::<i64>() > row.limit {
                return None;
            }
        }
        if core.conflicts.iter().any(|&[one, other]| is_true(&x, one) && is_true(&x, other)) {
            return None;
        }
        let worth = (0..x.len()).filter(|&variable| x[variable]).map(|variable| core.gains[variable]).sum();
        Some(Solution { worth, x })
    }
}
