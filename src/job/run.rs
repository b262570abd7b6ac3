//! Reads a request's files, runs its method, and verifies every answer before anyone sees it.

use std::sync::atomic::AtomicBool;

use super::{Answer, Event, Report, Request, Roles, RunInfo, Settings, Subject, Task, detect, earlier};
use crate::features::{Imports, Outline};
use crate::input::{Error, Reading, Result, Source, TableInput, Warnings};
use crate::search::Control;
use crate::{compare, identify, pairwise, release};

/// A problem that has been read.
pub enum Loaded {
    Release(release::Problem),
    Pairwise(pairwise::Problem),
    Identify(identify::Problem),
}

/// Runs a request on `threads` threads of the current pool until it is answered or `stop` is set.
/// With a `stored` report, that is verified against the input in place of a search.
pub fn run(
    request: &Request,
    stored: Option<Report>,
    threads: usize,
    stop: &AtomicBool,
    emit: &(dyn Fn(Event) + Sync),
) -> Result<Report> {
    let (mut request, mut stored, mut warnings) = (request.unpacked()?, stored, Warnings::new());
    let show = |reading: Reading| emit(Event::Read(Box::new(reading)));
    let roles = if request.task == Task::Detect {
        Some(detect::resolve(&request, &show)?)
    } else if request.read_differently && stored.is_some() && earlier::is_misplaced_backlog(&request) {
        stored = None;
        warnings.push(earlier::SOLVED_AGAIN.to_owned());
        Some(Roles::only(Task::Release))
    } else {
        None
    };
    if let Some(roles) = roles {
        roles.apply(&mut request);
        emit(Event::Detected(roles));
    }
    let request = &request;
    if request.settings.time_limit.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
        return Err(Error::input("the time limit must be a number of seconds, 0 or more"));
    }
    let control = Control::new(stop, threads, request.settings.seed);
    let loaded = Loaded::read(request, control, false, &show, &mut warnings)?;
    emit(Event::Loaded(loaded.subject()));

    let control = control.restarted(request.time_limit());
    let Settings { method, seed, .. } = &request.settings;
    let report = |answer, warnings: &Warnings, seconds, nodes| {
        let run = RunInfo { method: method.clone(), seed: *seed, threads, seconds, nodes };
        Report { answer, run, warnings: warnings.clone(), unchecked: false }
    };
    if let Some(stored) = stored {
        let mut notes = warnings.clone();
        let checked = loaded.recheck(request, stored.answer, control, &mut notes);
        let is_outdated = request.read_differently
            && checked.as_ref().map_or(true, |answer| earlier::is_refuted(&loaded, request, answer, control));
        if !is_outdated {
            return Ok(Report { answer: checked?, run: stored.run, warnings: notes, unchecked: true });
        }
        warnings.insert(0, earlier::SOLVED_AGAIN.to_owned());
    }
    let (control, read_warnings) = (control.restarted(request.time_limit()), warnings.clone());
    let progress = |answer| emit(Event::Progress(report(answer, &read_warnings, control.elapsed(), 0)));
    if request.comparison.is_some() {
        let results = compare::run(request, &loaded, control, &|results| progress(Answer::Comparison(results)))?;
        return Ok(report(Answer::Comparison(results), &warnings, control.elapsed(), 0));
    }
    let (answer, nodes) = loaded.solve(request, &request.settings, control, &mut warnings, Some(&progress))?;
    let seconds = control.elapsed();
    Ok(report(loaded.verified(request, answer)?, &warnings, seconds, nodes))
}

impl Loaded {
    /// `show` hears how the input is read where it is a table.
    pub(super) fn read(
        request: &Request,
        control: Control,
        wants_used_cells: bool,
        show: &dyn Fn(Reading),
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let Request { input, imports, customers, priorities, suite, .. } = request;
        let table = TableInput { source: input, options: &request.table, wants_used_cells, show };
        let imports = Imports { files: imports, loose: request.loose_imports };
        Ok(match request.task {
            Task::Release => Self::Release(release::read(table, customers.as_ref(), &request.release, warnings)?),
            Task::Identify => Self::Identify(identify::read(table, &request.identify, &detect::is_backlog, warnings)?),
            Task::Coverage if suite.is_none() => return Err(Error::input("an audit needs a suite")),
            task => {
                let priorities = priorities.as_ref().filter(|_| task == Task::Pairwise);
                let suite: Vec<&Source> =
                    suite.iter().chain(&request.more_suite).filter(|_| task != Task::Inspect).collect();
                Self::Pairwise(pairwise::Problem::read(
                    pairwise::Files { model: input, imports, priorities, suite: &suite },
                    &request.pairwise,
                    control,
                    warnings,
                )?)
            }
        })
    }

    fn subject(&self) -> Subject {
        match self {
            Self::Release(problem) => Subject::Release(problem.clone()),
            Self::Pairwise(problem) => Subject::Model(Outline::of(&problem.model, problem.scope.clone())),
            Self::Identify(problem) => Subject::Table(problem.listing.clone()),
        }
    }

    /// Returns the answer, still to be verified, and the number of search nodes.
    pub fn solve(
        &self,
        request: &Request,
        settings: &Settings,
        control: Control,
        warnings: &mut Warnings,
        progress: Option<&(dyn Fn(Answer) + Sync)>,
    ) -> Result<(Answer, u64)> {
        let method = (&*settings.method, &settings.parameters);
        let control = if progress.is_some() { control } else { control.silenced() };
        let show = |answer: Answer| {
            progress
                .into_iter()
                .for_each(|progress| self.verified(request, answer.clone()).into_iter().for_each(progress))
        };
        Ok(match (self, request.task) {
            (Self::Release(problem), _) => {
                let solved =
                    release::solve(problem, &request.release, method, control.seeded(settings.seed), &|answer| {
                        show(Answer::Release(answer))
                    })?;
                (Answer::Release(solved.0), solved.1)
            }
            (Self::Identify(problem), _) => {
                let solved = identify::solve(
                    problem,
                    &request.identify,
                    method,
                    control.seeded(settings.seed),
                    warnings,
                    &|panel| show(Answer::Identify(panel)),
                )?;
                (Answer::Identify(solved.0), solved.1)
            }
            (Self::Pairwise(problem), Task::Inspect) => {
                (Answer::Inspection(pairwise::inspect(problem, control, &|found| show(Answer::Inspection(found)))?), 0)
            }
            (Self::Pairwise(problem), Task::Coverage) => {
                (Answer::Audit(pairwise::audit(problem, &request.pairwise, control, warnings)?), 0)
            }
            // Generated weights follow the request's seed, so that all runs of a comparison face the same problem.
            (Self::Pairwise(problem), _) => {
                let answer = pairwise::solve(
                    problem,
                    &request.pairwise,
                    method,
                    (control, settings.seed),
                    warnings,
                    &|answer| show(Answer::Pairwise(answer)),
                )?;
                (Answer::Pairwise(answer), 0)
            }
        })
    }

    /// Suites are verified as they are made, because that needs what their survey of the model found.
    pub fn verified(&self, request: &Request, answer: Answer) -> Result<Answer> {
        match (self, answer) {
            (Self::Release(problem), Answer::Release(answer)) => {
                release::verify::check(problem, &request.release, &answer).map(|()| Answer::Release(answer))
            }
            (Self::Identify(problem), Answer::Identify(panel)) => {
                identify::verify::measure(problem, &panel).map(Answer::Identify)
            }
            (Self::Pairwise(_), answer @ (Answer::Pairwise(_) | Answer::Audit(_) | Answer::Inspection(_))) => {
                Ok(answer)
            }
            _ => Err(Error::unverified("it answers another question")),
        }
    }

    fn recheck(&self, request: &Request, answer: Answer, control: Control, warnings: &mut Warnings) -> Result<Answer> {
        match (self, request.task, answer) {
            (Self::Pairwise(problem), Task::Pairwise, Answer::Pairwise(answer)) => {
                pairwise::recheck(problem, &request.pairwise, answer, control, warnings).map(Answer::Pairwise)
            }
            // An audit takes no longer to redo than to check.
            (Self::Pairwise(_), Task::Coverage, _) => {
                Ok(self.solve(request, &request.settings, control, warnings, None)?.0)
            }
            (Self::Pairwise(_), ..) => Err(Error::unverified("it answers another question")),
            (.., answer) => self.verified(request, answer),
        }
    }
}
