//! Reads a request's files, runs its method, and verifies every answer before anyone sees it.

use std::sync::atomic::AtomicBool;

use super::posed::Pose;
use super::{Event, Report, Request, Roles, RunInfo, Settings, Task, combining, detect, earlier, usual};
use crate::input::{Error, Reading, Result, Warnings};
use crate::search::{Control, Solved};

/// The solvers that a program has. Each of the browser's two modules has one kind, and links only that.
#[derive(Clone, Copy)]
pub struct Solvers {
    usual: Option<Pose>,
    combining: Option<Pose>,
}

impl Solvers {
    pub const ALL: Self = Self { usual: Some(usual::pose), combining: Some(combining::pose) };
    #[cfg(feature = "worker")]
    pub const USUAL: Self = Self { combining: None, ..Self::ALL };
    #[cfg(feature = "worker")]
    pub const COMBINING: Self = Self { usual: None, ..Self::ALL };

    /// Runs a request on `threads` threads of the current pool until it is answered or `stop` is set.
    /// With a `stored` report, that is verified against the input in place of a search.
    pub fn run(
        self,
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
        if let Some(roles) = &roles {
            roles.apply(&mut request);
        }
        let request = &request;
        let pose = if combining::takes(request) { self.combining } else { self.usual };
        let pose = pose.ok_or_else(Error::elsewhere)?;
        if let Some(roles) = roles {
            emit(Event::Detected(roles));
        }
        if request.settings.time_limit.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(Error::input("the time limit must be a number of seconds, 0 or more"));
        }
        let control = Control::new(stop, threads, request.settings.seed);
        let posed = pose(request, control, &show, &mut warnings)?;
        emit(Event::Loaded(posed.subject()));

        if let Some(stored) = stored {
            let mut notes = warnings.clone();
            if let Some(answer) =
                posed.recheck(request, stored.answer, control.restarted(request.time_limit()), &mut notes)?
            {
                return Ok(Report { answer, run: stored.run, warnings: notes, unchecked: true });
            }
            warnings.insert(0, earlier::SOLVED_AGAIN.to_owned());
        }
        let control = control.restarted(request.time_limit());
        let Settings { method, seed, .. } = &request.settings;
        let report = |answer, warnings: &Warnings, nodes| {
            let run = RunInfo { method: method.clone(), seed: *seed, threads, seconds: control.elapsed(), nodes };
            Report { answer, run, warnings: warnings.clone(), unchecked: false }
        };
        let read_warnings = warnings.clone();
        let progress = |answer| emit(Event::Progress(report(answer, &read_warnings, 0)));
        let Solved { answer, nodes } = posed.answer(request, control, &mut warnings, &progress)?;
        Ok(report(answer, &warnings, nodes))
    }
}
