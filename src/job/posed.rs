//! A problem that has been read, whichever solvers take it.

use super::repertoire::Repertoire;
use super::{Answer, Request, Settings, Subject};
use crate::input::{Reading, Result, Warnings};
use crate::pairwise;
use crate::search::{Control, Solved};

/// Reads a request's files. Its third argument hears how the input is read where it is a table.
pub type Pose = fn(&Request, Control, &dyn Fn(Reading), &mut Warnings) -> Result<Box<dyn Posed>>;

/// One search for a request's answer.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub request: &'a Request,
    /// These take the place of the request's own.
    pub settings: &'a Settings,
    /// A verified answer to go on from. Its bounds are not used.
    pub start: Option<&'a Answer>,
    /// `None` for the default methods. Naming them here would link them into every module.
    pub repertoire: Option<&'a Repertoire>,
}

impl<'a> Search<'a> {
    pub fn afresh(request: &'a Request, settings: &'a Settings) -> Self {
        Self { request, settings, start: None, repertoire: None }
    }

    pub fn with_all_methods(self) -> Self {
        Self { repertoire: Some(&Repertoire::WHOLE), ..self }
    }

    pub fn seeded(self, control: Control<'_>) -> Control<'_> {
        control.seeded(self.settings.seed)
    }

    /// Empty where there is no suite to go on from.
    pub fn first_products(self) -> &'a [pairwise::Product] {
        if let Some(Answer::Pairwise(pairwise::Answer::Suite(suite))) = self.start { &suite.products } else { &[] }
    }
}

pub trait Posed {
    fn subject(&self) -> Subject;

    /// All answers are verified, also those that `progress` hears.
    fn answer(
        &self,
        search: Search,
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
