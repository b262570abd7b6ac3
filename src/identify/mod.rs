//! The test-cover problem: the fewest or cheapest tests that tell all items apart.

mod answer;
mod board;
mod cover;
pub mod generate;
mod instance;
pub mod key;
mod methods;
mod options;
mod problem;
mod reader;
mod solve;
mod states;
pub mod verify;

pub use answer::Panel;
pub use methods::method_list;
pub use options::{Layout, Options};
pub use problem::{Column, Listing, Problem, UNKNOWN};
pub use reader::read;
pub use solve::solve;

#[cfg(test)]
mod tests;
