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
mod roles;
mod solve;
pub mod verify;

pub use answer::{Answer, Front, Plan, Point};
pub use methods::method_list;
pub use options::{Edit, Formulation, Options};
pub use problem::{Item, Problem, Reason, Resource, SetAside};
pub use readers::{Evidence, evidence, is_customer_table, is_nrp, read, used_customer_cells};
pub use roles::ColumnRole;
pub use solve::solve;

#[cfg(test)]
mod tests;
