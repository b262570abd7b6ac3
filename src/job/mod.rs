//! The one door to the solvers, for the worker and the command line alike: a request in, events and a report out.

mod comparison;
mod detect;
mod excerpt;
mod excerpting;
pub mod grounds;
pub mod json;
mod lp;
pub mod migration;
mod model;
mod problem;
mod reading;
mod report;
mod request;
mod resuming;
mod run;
mod solve;
pub mod summary;
mod unpacking;
mod verify;
pub mod wire;

pub use comparison::is_priorities_of;
pub use detect::Roles;
pub use excerpt::Excerpt;
pub use json::to_json;
pub use lp::lp_file;
pub use model::Model;
pub use reading::whole_reading;
pub use report::{Answer, Event, Report, RunInfo, Subject};
pub use request::{Comparison, Request, Settings, Task, Workspace};
pub use run::{Start, run};

#[cfg(test)]
mod tests;
