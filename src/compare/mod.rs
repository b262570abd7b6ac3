//! Repeated runs of several methods on one problem, measured as the papers measure them.

mod results;
mod runs;
mod stats;

pub use results::{Results, figure};
pub use runs::run;
pub use stats::Summary;
