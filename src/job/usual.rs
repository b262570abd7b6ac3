//! Backlogs, tables of items, and the pairs and triples of feature models, by the default methods.

use super::loaded::Loaded;
use super::posed::{Posed, Search};
use super::{Answer, Request, Subject, earlier};
use crate::input::{Reading, Result, Warnings};
use crate::search::{Control, Solved};

pub struct Usual(pub Loaded);

pub fn pose(
    request: &Request,
    control: Control,
    show: &dyn Fn(Reading),
    warnings: &mut Warnings,
) -> Result<Box<dyn Posed>> {
    Ok(Box::new(Usual(Loaded::read(request, control, false, show, warnings)?)))
}

impl Posed for Usual {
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
        let Solved { answer, nodes } = self.0.solve(search, control, warnings, Some(progress))?;
        Ok(Solved { answer: self.0.verified(search.request, answer)?, nodes })
    }

    fn recheck(
        &self,
        request: &Request,
        stored: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Option<Answer>> {
        let checked = self.0.recheck(request, stored, control, warnings);
        let is_outdated = request.read_differently
            && checked.as_ref().map_or(true, |answer| earlier::is_refuted(&self.0, request, answer, control));
        if is_outdated { Ok(None) } else { checked.map(Some) }
    }
}
