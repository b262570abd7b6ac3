//! The public interface. What is `pub` here and named in `lib.rs` must keep working in every later version.

mod error;
mod file;
mod identify;
mod outcome;
mod pairwise;
mod release;
mod roadmap;
mod search;
#[cfg(test)]
mod tests;

pub use error::{Error, ErrorKind};
pub use file::File;
pub use identify::{Identify, Items, Panel};
pub use outcome::Outcome;
pub use pairwise::{Features, Pairwise, Product, Suite, Tests};
pub use release::{Budget, Column, Front, Plan, Point, Release, Requirement};
pub use roadmap::{Roadmap, Stage};
pub use search::{Search, Stop};

pub(crate) type Result<T> = std::result::Result<T, Error>;
