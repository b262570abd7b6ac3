//! The one door to the solvers, for the worker and the command line alike: a request in, events and a report out.

mod combining;
mod comparison;
mod detect;
mod earlier;
#[cfg(any(test, feature = "page", feature = "worker"))]
mod excerpt;
#[cfg(any(test, feature = "worker"))]
mod excerpting;
#[cfg(any(test, feature = "page"))]
pub mod grounds;
mod json;
mod loaded;
#[cfg(any(feature = "cli", feature = "worker"))]
mod lp;
mod papers;
mod posed;
mod repertoire;
mod report;
mod request;
mod resuming;
mod run;
pub mod summary;
mod usual;
#[cfg(any(feature = "page", feature = "worker"))]
pub mod wire;

#[cfg(all(feature = "present", not(feature = "page")))]
pub use comparison::is_priorities_of;
pub use detect::Roles;
#[cfg(any(test, feature = "page", feature = "worker"))]
pub use excerpt::Excerpt;
pub use json::to_json;
#[cfg(feature = "cli")]
pub use json::{plan_json, to_json_with};
#[cfg(any(feature = "cli", feature = "worker"))]
pub use lp::lp_file;
pub use report::{Answer, Event, Report, RunInfo, Subject};
#[cfg(feature = "present")]
pub use request::Comparison;
pub use request::{Request, Settings, Task, Workspace};
pub use run::Solvers;
#[cfg(feature = "worker")]
pub use run::Start;

#[cfg(test)]
mod tests;
