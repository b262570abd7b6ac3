//! A structure that an array could have, and how near the attempts at it have come.

use super::shape::Shape;
use super::symmetry::Symmetry;

/// Work is about a nanosecond's worth.
pub const SHORTEST_ATTEMPT: u64 = 400_000;
const WORK_FOR_AN_ENTRY: f64 = 40.0;

#[derive(Clone, Copy)]
pub enum Structure {
    Starters(Symmetry),
    HashFamily { order: usize, is_affine: bool },
}

pub struct Candidate {
    pub structure: Structure,
    /// The starters or the rows of the family, to which the rest refers.
    pub count: usize,
    /// Of the array that they give.
    pub size: usize,
    pub work: u64,
    /// The least of all attempts.
    pub missing: Option<usize>,
}

impl Candidate {
    pub fn has_spare_values(&self, shape: Shape) -> bool {
        matches!(self.structure, Structure::HashFamily { order, .. } if order > shape.values)
    }

    /// The work of making its tables.
    pub fn setup(&self, shape: Shape) -> u64 {
        let entries = match self.structure {
            Structure::Starters(symmetry) => symmetry.shape.tuple_count(),
            Structure::HashFamily { .. } => shape.set_count() * self.count as f64,
        };
        (WORK_FOR_AN_ENTRY * entries) as u64
    }

    /// The lowest has the next turn.
    pub fn rank(&self, shape: Shape) -> u64 {
        let distance = match self.structure {
            Structure::Starters(symmetry) => {
                self.missing.unwrap_or((3 + self.count) * (1 + symmetry.shape.columns - shape.columns))
            }
            // Hash families miss many sets until shortly before they miss none.
            Structure::HashFamily { order, .. } => self.missing.unwrap_or(1).isqrt() + 2 * (order - shape.values),
        };
        (self.work + self.setup(shape) + SHORTEST_ATTEMPT).saturating_mul((1 + distance as u64).saturating_pow(2))
    }
}
