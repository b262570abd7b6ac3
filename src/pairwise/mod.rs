//! Prioritised pairwise testing: the fewest products that cover all feature pairs, the most important first.

mod answer;
mod board;
mod construct;
mod methods;
mod open;
mod options;
mod order;
mod prepared;
mod priorities;
mod problem;
mod products;
mod solve;
mod space;
mod tuples;
pub mod verify;
mod weights;

pub use answer::{Answer, Audit, FrontPoint, LEVELS, Product, Suite, products_needed};
pub use methods::{HURRIED, method_list};
pub use options::{Goal, Options, Scope, Weighting};
pub use problem::{Files, Problem};
pub use products::{is_configuration, used_product_cells};
pub use solve::{audit, inspect, recheck, solve};

#[cfg(test)]
mod tests;
