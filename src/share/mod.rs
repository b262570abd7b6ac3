//! Work that leaves the program: links, project files and exports.

#[cfg(feature = "present")]
pub mod cases;
#[cfg(feature = "present")]
pub mod comparison;
#[cfg(any(feature = "cli", feature = "worker"))]
pub mod configurations;
#[cfg(feature = "present")]
pub mod json;
#[cfg(feature = "present")]
mod project;
#[cfg(feature = "present")]
mod sheet;
#[cfg(feature = "present")]
pub mod sheets;
pub mod xml;

#[cfg(feature = "page")]
pub use project::Compared;
#[cfg(feature = "present")]
pub use {project::Project, project::View, sheet::Sheet};

#[cfg(test)]
mod tests;
