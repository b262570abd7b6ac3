//! Covering arrays with one number of values and no rules, from algebra and from searches within an algebraic structure.
//!
//! They only suggest tests. What an array lacks is added, and every suite is verified, by code that knows nothing of this.

mod annealing;
mod candidate;
mod cyclotomy;
mod field;
mod hash_family;
mod orbits;
pub mod orthogonal;
mod portfolio;
mod recursion;
mod shape;
mod starters;
mod symmetry;

pub use field::Field;
pub use portfolio::{Find, Portfolio};
pub use shape::{Array, Shape};

#[cfg(test)]
mod tests;
