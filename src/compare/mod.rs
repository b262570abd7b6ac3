//! The results of repeated runs of several methods on one problem, measured as the papers measure them.

mod attainment;
#[cfg(not(feature = "worker"))]
mod json;
mod results;
#[cfg(not(feature = "worker"))]
mod stats;

pub use attainment::attained;
pub use results::{Curve, Entrant, Results, Spot, Trial};
#[cfg(feature = "present")]
pub use stats::{Summary, cliffs_delta, kruskal_wallis};
