//! Work that leaves the program: links, project files and exports.

pub mod comparison;
mod configurations;
mod project;
mod sheet;
pub mod sheets;

pub use configurations::featureide_archive;
pub use project::{Project, View};
pub use sheet::{Sheet, escape_xml};

#[cfg(test)]
mod tests;
