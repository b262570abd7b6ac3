//! The Next Release Problem: the most valuable plan for a budget, and the whole cost/value front.

mod answer;
mod board;
mod draft;
pub mod explain;
mod flow;
pub mod generate;
mod graph;
mod hull;
mod methods;
mod options;
mod problem;
mod pseudoflow;
mod readers;
mod reduced;
mod solve;
pub mod verify;

pub use answer::{Answer, Front, Plan, Point};
pub use methods::method_list;
pub use options::{Edit, Formulation, Options};
pub use problem::{Item, Problem, Resource};
pub use readers::{ColumnRole, is_backlog, is_customer_table, is_nrp, read};
pub use solve::solve;

#[cfg(test)]
mod tests;
