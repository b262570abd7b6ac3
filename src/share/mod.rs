//! Work that leaves the program: links, project files and exports.

pub mod cases;
pub mod comparison;
pub mod configurations;
mod project;
mod sheet;
pub mod sheets;
pub mod xml;

pub use project::{Compared, KeyStep, Project, View};
pub use sheet::Sheet;

#[cfg(test)]
mod tests;
