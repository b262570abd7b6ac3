//! A problem that has been read, and the way from it to a verified answer.

use super::posed::Search;
use super::repertoire::Repertoire;
use super::{Answer, Request, Subject, Task, detect};
use crate::features::Outline;
use crate::input::{Error, Reading, Result, TableInput, Warnings};
use crate::search::{Control, Solved};
use crate::{identify, pairwise, release};

pub enum Loaded {
    Release(release::Problem),
    Pairwise(pairwise::Problem),
    Identify(identify::Problem),
}

impl Loaded {
    /// `show` hears how the input is read where it is a table.
    pub fn read(
        request: &Request,
        control: Control,
        wants_used_cells: bool,
        show: &dyn Fn(Reading),
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let Request { input, customers, .. } = request;
        let table = TableInput { source: input, options: &request.table, wants_used_cells, show };

        Ok(match request.task {
            Task::Release => Self::Release(release::read(table, customers.as_ref(), &request.release, warnings)?),
            Task::Identify => Self::Identify(identify::read(table, &request.identify, &detect::is_backlog, warnings)?),
            _ => {
                Self::Pairwise(pairwise::Problem::read(&request.model_files()?, &request.pairwise, control, warnings)?)
            }
        })
    }

    pub fn subject(&self) -> Subject {
        match self {
            Self::Release(problem) => Subject::Release(problem.clone()),
            Self::Pairwise(problem) => Subject::Model(Outline::of(&problem.model, problem.scope.clone())),
            Self::Identify(problem) => Subject::Table(problem.listing.clone()),
        }
    }

    /// The answer is still to be verified.
    pub fn solve(
        &self,
        search: Search,
        control: Control,
        warnings: &mut Warnings,
        progress: Option<&(dyn Fn(Answer) + Sync)>,
    ) -> Result<Solved<Answer>> {
        let Search { request, settings, repertoire, .. } = search;
        let repertoire = repertoire.unwrap_or(&Repertoire::DEFAULTS);
        let control = if progress.is_some() { control } else { control.silenced() };
        let show = |answer: Answer| {
            if let Some(progress) = progress
                && let Ok(answer) = self.verified(request, answer)
            {
                progress(answer);
            }
        };
        let answer = match (self, request.task) {
            (Self::Release(problem), _) => {
                let show = |answer| show(Answer::Release(answer));
                let start = if let Some(Answer::Release(answer)) = search.start { Some(answer) } else { None };
                let among = if request.release.front { repertoire.for_front } else { repertoire.for_budget };
                let method = settings.method_among(among);
                let Solved { answer, nodes } =
                    release::solve(problem, &request.release, method, start, control, &show)?;
                return Ok(Solved { answer: Answer::Release(answer), nodes });
            }
            (Self::Identify(problem), _) => {
                let show = |panel| show(Answer::Identify(panel));
                let start = if let Some(Answer::Identify(panel)) = search.start { Some(panel) } else { None };
                let method = settings.method_among(repertoire.for_panel);
                let Solved { answer, nodes } =
                    identify::solve(problem, &request.identify, method, start, control, warnings, &show)?;
                return Ok(Solved { answer: Answer::Identify(answer), nodes });
            }
            (Self::Pairwise(problem), Task::Inspect) => {
                Answer::Inspection(pairwise::inspect(problem, control, &|found| show(Answer::Inspection(found)))?)
            }
            (Self::Pairwise(problem), Task::Coverage) => {
                Answer::Audit(pairwise::audit(problem, &request.pairwise, control, warnings)?)
            }
            (Self::Pairwise(problem), _) => {
                let show = |answer| show(Answer::Pairwise(answer));
                let start = search.first_products();
                let method = settings.method_among(repertoire.for_suite);
                Answer::Pairwise(pairwise::solve(problem, &request.pairwise, method, start, control, warnings, &show)?)
            }
        };
        Ok(Solved { answer, nodes: 0 })
    }

    /// Suites are verified as they are made, because that needs what their survey of the model found.
    pub fn verified(&self, request: &Request, answer: Answer) -> Result<Answer> {
        match (self, answer) {
            (Self::Release(problem), Answer::Release(answer)) => {
                release::verify::check(problem, &request.release, &answer).map(|()| Answer::Release(answer))
            }
            (Self::Identify(problem), Answer::Identify(panel)) => {
                let panel = identify::verify::measure(problem, &panel)?;
                Ok(Answer::Identify(identify::Panel { grounds: identify::grounds(problem, &panel), ..panel }))
            }
            (Self::Pairwise(_), answer @ (Answer::Pairwise(_) | Answer::Audit(_) | Answer::Inspection(_))) => {
                Ok(answer)
            }
            _ => Err(Error::unverified("it answers another question")),
        }
    }

    pub fn recheck(
        &self,
        request: &Request,
        answer: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Answer> {
        match (self, request.task, answer) {
            (Self::Pairwise(problem), Task::Pairwise, Answer::Pairwise(answer)) => {
                pairwise::recheck(problem, &request.pairwise, answer, control, warnings).map(Answer::Pairwise)
            }
            // An audit takes no longer to redo than to check.
            (Self::Pairwise(_), Task::Coverage, _) => {
                Ok(self.solve(Search::afresh(request, &request.settings), control, warnings, None)?.answer)
            }
            // Only a search shows that the pins of a roadmap cannot hold.
            (Self::Release(problem), _, Answer::Release(release::Answer::Impossible(_)))
                if !problem.releases.is_empty() =>
            {
                self.verified(
                    request,
                    self.solve(Search::afresh(request, &request.settings), control, warnings, None)?.answer,
                )
            }
            (Self::Pairwise(_), ..) => Err(Error::unverified("it answers another question")),
            (.., answer) => self.verified(request, answer),
        }
    }
}
