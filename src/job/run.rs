//! A job from start to end: read, solve, verify, report.

use std::sync::atomic::AtomicBool;

use input::{Reading, Result, Warnings};
use search::{Control, Solved};

use super::problem::Problem;
use super::resuming::Earlier;
use super::solve::{Attempt, solve};
use super::unpacking::unpacked;
use super::verify::{verify, verify_stored};
use super::{Answer, Event, Report, Request, RunInfo, Settings, Task, comparison, detect, migration};

/// What a run starts from.
pub enum Start {
    Nothing,
    /// A report to verify against the input, in place of a search.
    Checking(Report),
    /// A verified report of the same request, from which the search goes on.
    Improving(Report),
}

impl From<Option<Report>> for Start {
    fn from(stored: Option<Report>) -> Self {
        stored.map_or(Self::Nothing, Self::Checking)
    }
}

type Emit<'a> = &'a (dyn Fn(Event) + Sync);

/// Runs a request on `threads` threads of the current pool until it is answered or `stop` is set.
pub fn run(request: &Request, mut start: Start, threads: usize, stop: &AtomicBool, emit: Emit) -> Result<Report> {
    let announce = |sentence| emit(Event::Status(sentence));
    let show = |reading| emit(Event::Read(Box::new(reading)));
    let control = Control::new(stop, threads, request.settings.seed).announcing_to(&announce);
    let mut warnings = Warnings::new();

    let mut request = unpacked(request)?;
    if matches!(start, Start::Checking(_)) && migration::is_misplaced_backlog(&request) {
        start = Start::Nothing;
        warnings.push(migration::SOLVED_AGAIN.to_owned());
        assign(detect::Roles::only(Task::Release), &mut request, emit);
    }
    detect_task(&mut request, &show, emit)?;
    request.settings.check()?;
    let problem = Problem::read(&request, control, false, &show, &mut warnings)?;
    emit(Event::Loaded(problem.subject()));

    let job = Job { request: &request, problem: &problem, control, emit };
    match start {
        Start::Nothing => job.answer(None, warnings),
        Start::Improving(report) => job.answer(Some(Earlier { report: &report, request: &request }), warnings),
        Start::Checking(report) => job.reopen(report, warnings),
    }
}

fn detect_task(request: &mut Request, show: &dyn Fn(Reading), emit: Emit) -> Result<()> {
    if request.task == Task::Detect {
        assign(detect::resolve(request, show)?, request, emit);
    }
    Ok(())
}

fn assign(roles: detect::Roles, request: &mut Request, emit: Emit) {
    roles.apply(request);
    emit(Event::Detected(roles));
}

/// A request whose files have been read.
#[derive(Clone, Copy)]
struct Job<'a> {
    request: &'a Request,
    problem: &'a Problem,
    control: Control<'a>,
    emit: Emit<'a>,
}

impl Job<'_> {
    /// The time limit counts from here, without the reading.
    fn with_clock_started(self) -> Self {
        Self { control: self.control.restarted(self.request.time_limit()), ..self }
    }

    fn answer(self, earlier: Option<Earlier>, mut warnings: Warnings) -> Result<Report> {
        let job = self.with_clock_started();
        let Self { request, problem, control, .. } = job;
        let first_warnings = warnings.clone();
        let show = |answer: Answer| job.show(job.report(answer, 0, earlier, first_warnings.clone()), earlier);
        if request.comparison.is_some() {
            let results = comparison::run(request, problem, control, &|results| show(results.into()))?;
            return Ok(job.report(results.into(), 0, earlier, warnings));
        }
        // The same seed would only walk the same way again.
        let seed = request.settings.seed ^ earlier.map_or(0, |earlier| earlier.report.run.seconds.to_bits());
        let attempt = Attempt {
            request,
            settings: &Settings { seed, ..request.settings.clone() },
            start: earlier.map(|earlier| &earlier.report.answer),
            progress: Some(&|answer| verify(problem, request, answer).map_or((), show)),
        };
        let Solved { answer, nodes } = solve(problem, attempt, control, &mut warnings)?;
        let answer = verify(problem, request, answer)?;
        Ok(job.report(answer, nodes, earlier, warnings))
    }

    fn reopen(self, stored: Report, mut warnings: Warnings) -> Result<Report> {
        let Self { request, problem, control, .. } = self.with_clock_started();
        let mut with_checks = warnings.clone();
        let verified = verify_stored(problem, request, stored.answer, control, &mut with_checks);
        if migration::is_outdated(problem, request, &verified, control) {
            warnings.insert(0, migration::SOLVED_AGAIN.to_owned());
            return self.answer(None, warnings);
        }
        Ok(Report { answer: verified?, run: stored.run, warnings: with_checks, unchecked: true })
    }

    fn report(&self, answer: Answer, nodes: u64, earlier: Option<Earlier>, warnings: Warnings) -> Report {
        let Settings { method, seed, .. } = &self.request.settings;
        let seconds = self.control.elapsed() + earlier.map_or(0.0, |earlier| earlier.report.run.seconds);
        let run = RunInfo { method: method.clone(), seed: *seed, threads: self.control.threads, seconds, nodes };
        let answer = if let Some(earlier) = earlier { earlier.joined(answer) } else { answer };
        Report { answer, run, warnings, unchecked: false }
    }

    fn show(&self, so_far: Report, earlier: Option<Earlier>) {
        // The search itself does not know the earlier bound.
        if earlier.is_some() && so_far.status() == Some("optimal") {
            self.control.stop();
        }
        (self.emit)(Event::Progress(so_far));
    }
}
