//! Feature models: their formats, their clauses, and what can be said about them.

mod analysis;
mod cnf;
mod count;
mod explain;
mod formats;
mod formula;
mod model;
mod outline;

pub use analysis::{Dead, Inspection, backbone, inspect};
pub use cnf::{Cnf, tidied};
pub use explain::Explainer;

pub use formats::{Imports, file_name, imports_of, is_model, missing_import, path_from, read, without_contact_details};
pub use formula::{Arrow, Formula, Literal};
pub use model::{Alias, Cardinality, Constraint, Feature, Group, Model, Origin, Relation, Rule};
pub use outline::Outline;

#[cfg(test)]
pub mod tests;
