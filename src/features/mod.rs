//! Feature models: their formats, their clauses, and what can be said about them.

mod analysis;
mod cnf;
mod count;
mod explain;
mod formats;
mod formula;
mod model;
mod outline;

pub use analysis::{Inspection, backbone, inspect};
pub use cnf::{Cnf, tidied};
pub use explain::Explainer;
pub use formats::{imports_of, is_model, read, without_contact_details};
pub use formula::Formula;
pub use model::{Constraint, Feature, Group, Model, Relation, Rule};
pub use outline::Outline;

#[cfg(test)]
pub mod tests;
