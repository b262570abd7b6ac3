//! Why there is no answer.

use std::fmt;

use input::{Fault, Reading};

/// What went wrong, in words for the person who brought the file.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    pub(crate) details: input::Error,
    /// How the input was read as a table, as far as that went.
    pub(crate) reading: Option<Box<Reading>>,
}

/// What can be done about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or an option is wrong, or too large.
    Input,
    /// A table could be read in several ways. Say what its columns hold, or accept the proposed reading.
    Unclear,
    /// The rules contradict one another, so no answer exists. The message names them.
    Infeasible,
    /// The search was stopped before it had any answer.
    Stopped,
    /// A fault in Shortlist, such as an answer that failed its check.
    Internal,
}

impl Error {
    pub(crate) fn infeasible(why: String) -> Self {
        Self { kind: ErrorKind::Infeasible, details: input::Error::input(why), reading: None }
    }

    pub(super) fn other_answer() -> Self {
        input::Error::internal("a question got another kind of answer").into()
    }

    /// Which kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the file at fault.
    pub fn file(&self) -> Option<&str> {
        self.details.file.as_deref()
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.details.line
    }
}

#[doc(hidden)]
impl From<input::Error> for Error {
    fn from(details: input::Error) -> Self {
        let kind = match details.fault {
            Fault::Input => ErrorKind::Input,
            Fault::Unsure => ErrorKind::Unclear,
            Fault::Stopped => ErrorKind::Stopped,
            Fault::Internal => ErrorKind::Internal,
        };
        Self { kind, details, reading: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.details.fmt(out)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}: {self}", self.kind)
    }
}

impl std::error::Error for Error {}
