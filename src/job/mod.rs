//! The one door to the solvers, for the worker and the command line alike: a request in, events and a report out.

mod comparison;
mod detect;
mod earlier;
mod excerpt;
mod json;
mod loaded;
mod report;
mod request;
mod run;
pub mod summary;
#[cfg(any(feature = "page", feature = "worker"))]
pub mod wire;

pub use detect::Roles;
pub use excerpt::Excerpt;
#[cfg(feature = "cli")]
pub use json::plan_json;
pub use json::to_json;
pub use report::{Answer, Event, Report, RunInfo, Subject};
pub use request::{Comparison, Request, Settings, Task, Workspace};
pub use run::run;
