//! Reads a request's files, runs its method, and verifies every answer before anyone sees it.

use std::sync::atomic::AtomicBool;

use super::{Answer, Event, Report, Request, Roles, RunInfo, Settings, Subject, Task, detect};
use crate::features::{Imports, Outline};
use crate::input::{Error, Result, Warnings};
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
    if request.task == Task::Detect {
        let request = detect::resolve(request.clone())?;
        emit(Event::Detected(Roles::of(&request)));
        return run(&request, stored, threads, stop, emit);
    }
    if request.settings.time_limit.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
        return Err(Error::input("the time limit must be a number of seconds, 0 or more"));
    }
    let (control, mut warnings) = (Control::new(stop, threads, request.settings.seed), Warnings::new());
    let loaded = Loaded::read(request, control, &mut warnings)?;
    emit(Event::Loaded(loaded.subject()));

    let control = control.restarted(request.time_limit());
    let Settings { method, seed, .. } = &request.settings;
    let report = |answer, warnings: &Warnings, seconds, nodes| {
        let run = RunInfo { method: method.clone(), seed: *seed, threads, seconds, nodes };
        Report { answer, run, warnings: warnings.clone(), unchecked: false }
    };
    let read_warnings = warnings.clone();
    let progress = |answer| emit(Event::Progress(report(answer, &read_warnings, control.elapsed(), 0)));
    if let Some(stored) = stored {
        let answer = loaded.recheck(request, stored.answer, control, &mut warnings)?;
        return Ok(Report { answer, run: stored.run, warnings, unchecked: true });
    } else if request.comparison.is_some() {
        let results = compare::run(request, &loaded, control, &|results| progress(Answer::Comparison(results)))?;
        return Ok(report(Answer::Comparison(results), &warnings, control.elapsed(), 0));
    }
    let (answer, nodes) = loaded.solve(request, &request.settings, control, &mut warnings, Some(&progress))?;
    let seconds = control.elapsed();
    Ok(report(loaded.verified(request, answer)?, &warnings, seconds, nodes))
}

impl Loaded {
    fn read(request: &Request, control: Control, warnings: &mut Warnings) -> Result<Self> {
        let Request { input, imports, customers, priorities, suite, .. } = request;
        let imports = Imports { files: imports, loose: request.loose_imports };
        Ok(match request.task {
            Task::Release => Self::Release(release::read(input, customers.as_ref(), &request.release, warnings)?),
            Task::Identify => Self::Identify(identify::read(input, &request.identify, warnings)?),
            Task::Coverage if suite.is_none() => return Err(Error::input("an audit needs a suite")),
            task => {
                let (priorities, suite) = (
                    priorities.as_ref().filter(|_| task == Task::Pairwise),
                    suite.as_ref().filter(|_| task != Task::Inspect),
                );
                Self::Pairwise(pairwise::Problem::read(
                    pairwise::Files { model: input, imports, priorities, suite },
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
