//! Shares the threads among all parts' searches and provers, in turns.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use input::Result;
use search::{Control, Shared};

use super::algebra::{self, Pattern};
use super::build::build;
use super::part::Part;
use super::prover::Prover;
use super::shrink::Shrinker;
use super::standing::Standing;

/// Turns are counted in work, which is about a nanosecond's worth. They start short, since most models are settled
/// at once.
const FIRST_TURN: u64 = 1_000_000;
const LONGEST_TURN: u64 = 100_000_000;
/// Of one thread's time. What the prover does not decide quickly, it seldom decides.
const PROOF_SHARE: f64 = 0.15;
/// A search from a start of its own goes on while behind, until it has gone this long without a gain.
const PATIENCE: u64 = 100_000_000;
/// A repeatable run ends after this much work, or when it has gone `PATIENCE` and half its work without a gain.
const REPEATABLE_WORK: u64 = 2_000_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// With the proof, or when the control expires.
    ByTheClock,
    /// After an amount of work, on one thread, so that every run gives the same suite.
    Repeatably,
}

enum Job<'a> {
    /// Without a pattern, from the best rows so far.
    Start {
        pattern: Option<Pattern>,
        role: Role,
    },
    Shrink {
        shrinker: Box<Shrinker<'a>>,
        role: Role,
    },
    Prove {
        prover: Box<Prover<'a>>,
        seconds: f64,
    },
}

#[derive(Clone, Copy)]
struct Role {
    stream: u64,
    /// Whether it still follows a start of its own.
    is_rival: bool,
    /// Whether there is no thread for it once it does not.
    is_spare: bool,
}

struct Task<'a> {
    part: &'a Part<'a>,
    standing: &'a Standing,
    job: Job<'a>,
    turn: u64,
}

pub fn minimise<'a>(parts: &'a [Part<'a>], standings: &'a [Standing], ending: Ending, control: Control) -> Result<()> {
    let finished = AtomicBool::new(false);
    let control = if ending == Ending::Repeatably { control.on_one_thread() } else { control }.cancelled_by(&finished);
    let queue = Shared::new(tasks(parts, standings, ending, control.threads));
    let failure = Shared::new(None);
    let work = AtomicU64::new(0);
    let last_gain = AtomicU64::new(0);
    let size = || standings.iter().map(Standing::size).sum::<usize>();
    control.lanes(&|_| {
        while !control.expired() {
            let Some(task) = queue.lock().pop_front() else { return };
            let size_before = size();
            let done = work.fetch_add(task.turn, Relaxed);
            let is_alone = queue.lock().is_empty();
            match task.take_turn(is_alone, control) {
                Ok(task) => queue.lock().extend(task),
                Err(_) if control.expired() => {}
                Err(error) => *failure.lock() = Some(error),
            }
            if size() < size_before {
                last_gain.store(done, Relaxed);
            }
            let is_spent =
                ending == Ending::Repeatably && done > REPEATABLE_WORK.min(2 * last_gain.load(Relaxed) + PATIENCE);
            if is_spent || standings.iter().all(Standing::is_settled) {
                finished.store(true, Relaxed);
            }
        }
    });
    failure.into_inner().map_or(Ok(()), Err)
}

fn tasks<'a>(parts: &'a [Part<'a>], standings: &'a [Standing], ending: Ending, threads: usize) -> VecDeque<Task<'a>> {
    let mut tasks = VecDeque::new();
    let open = || parts.iter().zip(standings).filter(|(_, standing)| !standing.is_settled());
    for (place, (part, standing)) in open().enumerate() {
        // The first part is the largest by far.
        let lanes = if place == 0 { threads.min(standing.most_searches(part)) } else { 1 };
        let mut patterns = algebra::promising(part, standing.size());
        patterns.truncate(standing.most_searches(part) - 1);
        let rivals = 1 + patterns.len();
        let mut patterns = patterns.into_iter();
        for search in 0..lanes.max(rivals) {
            let role =
                Role { stream: search as u64, is_rival: rivals > 1 && search < rivals, is_spare: search >= lanes };
            let pattern = if search == 0 { None } else { patterns.next() };
            tasks.push_back(Task { part, standing, job: Job::Start { pattern, role }, turn: FIRST_TURN });
        }
        if ending == Ending::ByTheClock {
            tasks.push_back(Task {
                part,
                standing,
                job: Job::Prove { prover: Box::new(Prover::new(part, standing)), seconds: 0.0 },
                turn: FIRST_TURN,
            });
        }
    }
    tasks
}

impl<'a> Task<'a> {
    /// `None` where it has no more to do. A task `is_alone` where no other waits for the thread.
    fn take_turn(self, is_alone: bool, control: Control<'a>) -> Result<Option<Self>> {
        let Self { part, standing, job, turn } = self;
        if standing.is_settled() {
            return Ok(None);
        }
        let job = match job {
            Job::Start { pattern, role } => {
                let rows = match pattern {
                    Some(pattern) => build(part, &part.kept_rows(), &pattern.rows(part), control.silenced())?,
                    None => standing.rows(),
                };
                standing.offer(&rows);
                Job::Shrink { shrinker: Box::new(Shrinker::new(part, standing, rows, role.stream, control)?), role }
            }
            Job::Shrink { mut shrinker, mut role } => {
                let is_stalled = shrinker.work - shrinker.last_gain > PATIENCE.max(shrinker.last_gain / 4);
                if standing.size() < shrinker.size() && (is_stalled || !role.is_rival) {
                    if role.is_spare {
                        return Ok(None);
                    }
                    role.is_rival = false;
                    shrinker.adopt(standing.rows());
                }
                shrinker.search(turn, control);
                Job::Shrink { shrinker, role }
            }
            Job::Prove { mut prover, seconds } => {
                let start = control.elapsed();
                let is_due = seconds <= PROOF_SHARE * start || is_alone;
                if is_due && !prover.search(control.within(turn as f64 / 1e9)) {
                    return Ok(None);
                }
                Job::Prove { prover, seconds: seconds + control.elapsed() - start }
            }
        };
        Ok(Some(Self { part, standing, job, turn: (turn + turn / 2).min(LONGEST_TURN) }))
    }
}
