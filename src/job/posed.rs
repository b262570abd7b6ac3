//! A problem that has been read, whichever solvers take it.

use super::{Answer, Request, Subject};
use crate::input::{Reading, Result, Warnings};
use crate::search::{Control, Solved};

/// Reads a request's files. Its third argument hears how the input is read where it is a table.
pub type Pose = fn(&Request, Control, &dyn Fn(Reading), &mut Warnings) -> Result<Box<dyn Posed>>;

pub trait Posed {
    fn subject(&self) -> Subject;

    /// All answers are verified, also those that `progress` hears.
    fn answer(
        &self,
        request: &Request,
        control: Control,
        warnings: &mut Warnings,
        progress: &(dyn Fn(Answer) + Sync),
    ) -> Result<Solved<Answer>>;

    /// Verifies a stored answer. `None` where it is out of date, and the request must be solved again.
    fn recheck(
        &self,
        request: &Request,
        stored: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Option<Answer>>;
}
