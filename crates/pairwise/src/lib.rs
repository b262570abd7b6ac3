//! Prioritised pairwise testing: the fewest products that cover all feature pairs, the most important first.

mod answer;
mod arrays;
mod audit;
pub mod combinations;
mod inspect;
mod methods;
mod options;
mod problem;
mod products;
mod solve;
mod space;
pub mod verify;

pub use answer::{
    Answer, Audit, Choice, FrontPoint, Grounds, LEVELS, Product, Suite, Tuples, Weighted, products_needed,
};
pub use audit::audit;
pub use inspect::inspect;
pub use methods::{HURRIED, method_list};
pub use options::{Goal, Options, Pick, Scope, StrongGroup, Weighting};
pub use problem::{Files, Problem};
pub use products::is_configuration;
pub use products::used_product_cells;
pub use solve::{recheck, solve};

#[cfg(test)]
mod tests;
