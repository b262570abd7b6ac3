//! Reads a request's files, runs its method, and verifies every answer before anyone sees it.

use std::sync::atomic::AtomicBool;

use super::loaded::Loaded;
use super::{Answer, Event, Report, Request, Roles, RunInfo, Settings, Task, comparison, detect, earlier};
use crate::input::{Error, Reading, Result, Warnings};
use crate::search::{Control, Solved};

/// Runs a request on `threads` threads of the current pool until it is answered or `stop` is set.
/// With a `stored` report, that is verified against the input in place of a search.
pub fn run(
    request: &Request,
    stored: Option<Report>,
    threads: usize,
    stop: &AtomicBool,
    emit: &(dyn Fn(Event) + Sync),
) -> Result<Report> {
    let mut request = request.unpacked()?;
    let mut stored = stored;
    let mut warnings = Warnings::new();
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
    let control = control.restarted(request.time_limit());
    let read_warnings = warnings.clone();
    let progress = |answer| emit(Event::Progress(report(answer, &read_warnings, control.elapsed(), 0)));
    if request.comparison.is_some() {
        let results = comparison::run(request, &loaded, control, &|results| progress(Answer::Comparison(results)))?;
        return Ok(report(Answer::Comparison(results), &warnings, control.elapsed(), 0));
    }
    let Solved { answer, nodes } = loaded.solve(request, &request.settings, control, &mut warnings, Some(&progress))?;
    let seconds = control.elapsed();
    Ok(report(loaded.verified(request, answer)?, &warnings, seconds, nodes))
}
