//! Parameter models, and feature models at other strengths.

use super::posed::{Posed, Search};
use super::{Answer, Request, Subject, Task, Workspace};
use crate::features::{self, Outline};
use crate::input::{Error, Form, Reading, Result, Warnings};
use crate::pairwise::combinations::{OfFeatures, OfParameters, Outcome};
use crate::pairwise::{self, Goal};
use crate::search::{Control, Solved};

/// A file that cannot be read as text gets its error from the feature models' readers.
fn has_parameters(request: &Request) -> bool {
    let input = &request.input;
    let reading = &request.pairwise.reading;
    let is_told = reading.pict.is_some() || reading.layout.is_some() || input.form == Form::Sheets;
    is_told || input.text(&mut Vec::new()).is_ok_and(|text| !features::is_model(&input.name, &text))
}

pub fn takes(request: &Request) -> bool {
    let options = &request.pairwise;
    let is_usual = match (request.task, options.strength) {
        (Task::Inspect, _) => true,
        _ if !options.groups.is_empty() => false,
        (Task::Pairwise, 3) => !options.is_partial() || options.front || options.goal == Goal::Steepest,
        (_, strength) => strength == 2,
    };
    request.task.workspace() == Some(Workspace::Pairwise) && (!is_usual || has_parameters(request))
}

pub fn pose(
    request: &Request,
    control: Control,
    _: &dyn Fn(Reading),
    warnings: &mut Warnings,
) -> Result<Box<dyn Posed>> {
    let options = &request.pairwise;
    let files = request.model_files()?;
    let posed: Box<dyn Posed> = if has_parameters(request) {
        let model =
            OfParameters::read(files.model, &files.suite, request.task == Task::Coverage, options, control, warnings)?;
        if request.task == Task::Inspect {
            return Err(Error::input(
                "only feature models can be inspected; pairwise names the values that no test can have",
            ));
        } else if files.priorities.is_some() {
            return Err(Error::input(
                "a parameter model has its priorities as weights of its values, such as NTFS (10)",
            ));
        }
        Box::new(model)
    } else {
        Box::new(OfFeatures::new(pairwise::Problem::read(&files, options, control, warnings)?, options)?)
    };
    if request.comparison.is_some() {
        return Err(Error::input("there is only one method for this question, so there is nothing to compare"));
    }
    Ok(posed)
}

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Suite(suite) => Self::Tests(suite),
            Outcome::Void(rules) => Self::Pairwise(pairwise::Answer::Void(rules)),
        }
    }
}

impl Posed for OfParameters {
    fn subject(&self) -> Subject {
        Subject::Parameters(self.listing.clone())
    }

    fn answer(
        &self,
        search: Search,
        control: Control,
        warnings: &mut Warnings,
        progress: &(dyn Fn(Answer) + Sync),
    ) -> Result<Solved<Answer>> {
        let request = search.request;
        let outcome = if request.task == Task::Coverage {
            self.audit(&request.pairwise, control, warnings)?
        } else {
            let start = if let Some(Answer::Tests(suite)) = search.start { &suite.tests[..] } else { &[] };
            let show = |suite| progress(Answer::Tests(suite));
            self.solve(&request.pairwise, &request.settings.method, start, search.seeded(control), warnings, &show)?
        };
        Ok(Solved { answer: outcome.into(), nodes: 0 })
    }

    fn recheck(
        &self,
        request: &Request,
        stored: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Option<Answer>> {
        let outcome = if request.task == Task::Coverage {
            self.audit(&request.pairwise, control, warnings)?
        } else {
            let suite = if let Answer::Tests(suite) = stored { Some(suite) } else { None };
            self.recheck(&request.pairwise, suite, control, warnings)?
        };
        Ok(Some(outcome.into()))
    }
}

impl Posed for OfFeatures {
    fn subject(&self) -> Subject {
        Subject::Model(Outline::of(&self.features.model, self.features.scope.clone()))
    }

    fn answer(
        &self,
        search: Search,
        control: Control,
        warnings: &mut Warnings,
        progress: &(dyn Fn(Answer) + Sync),
    ) -> Result<Solved<Answer>> {
        let request = search.request;
        let answer = if request.task == Task::Coverage {
            Answer::Audit(self.audit(&request.pairwise, control, warnings)?)
        } else {
            let show = |answer| progress(Answer::Pairwise(answer));
            let method = &request.settings.method;
            let start = search.first_products();
            Answer::Pairwise(self.solve(&request.pairwise, method, start, search.seeded(control), warnings, &show)?)
        };
        Ok(Solved { answer, nodes: 0 })
    }

    fn recheck(
        &self,
        request: &Request,
        stored: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Option<Answer>> {
        match (request.task, stored) {
            (Task::Pairwise, Answer::Pairwise(answer)) => {
                Ok(Some(Answer::Pairwise(self.recheck(&request.pairwise, answer, control, warnings)?)))
            }
            (Task::Coverage, _) => Ok(Some(Answer::Audit(self.audit(&request.pairwise, control, warnings)?))),
            _ => Err(Error::unverified("it answers another question")),
        }
    }
}
