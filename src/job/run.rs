//! Reads a request's files, runs its method, and verifies every answer before anyone sees it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::posed::{Pose, Search};
use super::resuming::Earlier;
use super::{Event, Report, Request, Roles, RunInfo, Settings, Task, combining, detect, earlier, papers, usual};
use crate::input::{Error, Reading, Result, Warnings};
use crate::search::{Control, Solved};

/// The solvers that a program has. Each of the browser's modules links only those that it names.
#[derive(Clone, Copy)]
pub struct Solvers {
    usual: Option<Pose>,
    papers: Option<Pose>,
    combining: Option<Pose>,
}

/// What a run starts from.
pub enum Start {
    Nothing,
    /// A report to verify against the input, in place of a search.
    Checking(Report),
    /// A verified report of the same request, from which the search goes on.
    #[cfg_attr(not(any(test, feature = "worker")), expect(dead_code))]
    Improving(Report),
}

impl From<Option<Report>> for Start {
    fn from(stored: Option<Report>) -> Self {
        stored.map_or(Self::Nothing, Self::Checking)
    }
}

impl Solvers {
    pub const ALL: Self =
        Self { usual: Some(usual::pose), papers: Some(papers::pose), combining: Some(combining::pose) };
    #[cfg(feature = "worker")]
    pub const USUAL: Self = Self { papers: None, ..Self::PAPERS };
    #[cfg(feature = "worker")]
    pub const PAPERS: Self = Self { combining: None, ..Self::ALL };
    #[cfg(feature = "worker")]
    pub const COMBINING: Self = Self { usual: None, papers: None, ..Self::ALL };

    fn pose_for(self, request: &Request) -> Result<Pose> {
        if combining::takes(request) {
            self.combining.ok_or_else(|| Error::elsewhere("combining"))
        } else if papers::takes(request) {
            self.papers.ok_or_else(|| Error::elsewhere("papers"))
        } else {
            self.usual.ok_or_else(|| Error::elsewhere("worker"))
        }
    }

    /// Runs a request on `threads` threads of the current pool until it is answered or `stop` is set.
    pub fn run(
        self,
        request: &Request,
        start: Start,
        threads: usize,
        stop: &AtomicBool,
        emit: &(dyn Fn(Event) + Sync),
    ) -> Result<Report> {
        let mut request = request.unpacked()?;
        let (mut stored, reached) = match start {
            Start::Nothing => (None, None),
            Start::Checking(report) => (Some(report), None),
            Start::Improving(report) => (None, Some(report)),
        };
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
        let pose = self.pose_for(request)?;
        if let Some(roles) = roles {
            emit(Event::Detected(roles));
        }
        if request.settings.time_limit.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(Error::input("the time limit must be a number of seconds, 0 or more"));
        }
        let herald = |sentence: String| emit(Event::Headway(sentence));
        let control = Control::new(stop, threads, request.settings.seed).heralded_by(&herald);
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
        let earlier = reached.as_ref().map(|report| Earlier { report, request });
        let spent = reached.as_ref().map_or(0.0, |report| report.run.seconds);
        let report = |answer, warnings: &Warnings, nodes| {
            let answer = if let Some(earlier) = &earlier { earlier.joined(answer) } else { answer };
            let seconds = spent + control.elapsed();
            let run = RunInfo { method: method.clone(), seed: *seed, threads, seconds, nodes };
            Report { answer, run, warnings: warnings.clone(), unchecked: false }
        };
        let read_warnings = warnings.clone();
        let progress = |answer| {
            let report = report(answer, &read_warnings, 0);
            // The search itself does not know the earlier bound.
            if earlier.is_some() && report.status() == Some("optimal") {
                stop.store(true, Relaxed);
            }
            emit(Event::Progress(report));
        };
        // The same seed would only walk the same way again.
        let settings = Settings { seed: seed ^ spent.to_bits(), ..request.settings.clone() };
        let start = reached.as_ref().map(|report| &report.answer);
        let search = Search { start, ..Search::afresh(request, &settings) };
        let Solved { answer, nodes } = posed.answer(search, control, &mut warnings, &progress)?;
        Ok(report(answer, &warnings, nodes))
    }
}
