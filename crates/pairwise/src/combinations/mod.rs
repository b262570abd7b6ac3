//! Suites of any strength, over parameters with any number of values. Feature models come here for all that the
//! methods for their pairs and triples do not do.

mod answer;
mod due;
mod methods;
mod of_features;
mod of_parameters;
mod posing;
mod problem;
mod small_set;
mod solve;
mod sub_models;
mod verify;

pub use answer::Findings;
pub use answer::{Listing, TestSuite};
pub use of_features::OfFeatures;
pub use of_parameters::{OfParameters, Outcome};
pub use problem::OPEN;
pub use problem::Setting;

#[cfg(test)]
mod tests;
