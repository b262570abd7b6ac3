//! The usual problems by the papers' methods, and comparisons.

use super::loaded::Loaded;
use super::posed::{Posed, Search};
use super::usual::Usual;
use super::{Answer, Request, Settings, Subject, comparison};
use crate::input::{Reading, Result, Warnings};
use crate::search::{Control, Solved};

struct WithPapers(Usual);

pub fn takes(request: &Request) -> bool {
    request.comparison.is_some() || request.settings.method != Settings::default().method
}

pub fn pose(
    request: &Request,
    control: Control,
    show: &dyn Fn(Reading),
    warnings: &mut Warnings,
) -> Result<Box<dyn Posed>> {
    Ok(Box::new(WithPapers(Usual(Loaded::read(request, control, false, show, warnings)?))))
}

impl Posed for WithPapers {
    fn subject(&self) -> Subject {
        self.0.subject()
    }

    fn answer(
        &self,
        search: Search,
        control: Control,
        warnings: &mut Warnings,
        progress: &(dyn Fn(Answer) + Sync),
    ) -> Result<Solved<Answer>> {
        if search.request.comparison.is_none() {
            return self.0.answer(search.with_all_methods(), control, warnings, progress);
        }
        let Usual(loaded) = &self.0;
        let results =
            comparison::run(search.request, loaded, control, &|results| progress(Answer::Comparison(results)))?;
        Ok(Solved { answer: Answer::Comparison(results), nodes: 0 })
    }

    fn recheck(
        &self,
        request: &Request,
        stored: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Option<Answer>> {
        self.0.recheck(request, stored, control, warnings)
    }
}
