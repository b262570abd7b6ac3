//! Stopping, progress, seeds and threads: all that a solver knows of the world outside it.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;
use web_time::Instant;

/// A beat that takes less than this share of the last report's time had nothing to report.
const IDLE_BEAT_SHARE: f64 = 0.05;
/// The greatest share of a time limit that is kept back for the last report.
const MOST_KEPT_BACK: f64 = 0.15;

#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub threads: usize,
    pub seed: u64,
    stop: &'a AtomicBool,
    /// Ends one part of a search, such as the threads that lost a race.
    cancel: Option<&'a AtomicBool>,
    started: Instant,
    /// Seconds after `started`.
    deadline: f64,
    /// The user's time limit, or 0.
    pub limit: f64,
    heartbeat: Option<&'a Heartbeat<'a>>,
    /// Hears how work is getting on that has no answer yet.
    status_listener: Option<&'a (dyn Fn(String) + Sync)>,
    silent: bool,
    /// When the answer last got better, in seconds. Only a comparison asks.
    best_time: Option<&'a Shared<f64>>,
    #[cfg(any(test, feature = "testing"))]
    clock: Option<&'a super::testing::TickingClock>,
}

struct Heartbeat<'a> {
    due_micros: AtomicU64,
    /// When the answer is due, and how long the last report took. The search ends that much sooner.
    end: f64,
    report_micros: AtomicU64,
    beat: &'a (dyn Fn() + Sync),
}

impl<'a> Control<'a> {
    pub fn new(stop: &'a AtomicBool, threads: usize, seed: u64) -> Self {
        let started = Instant::now();
        Self {
            threads,
            seed,
            stop,
            cancel: None,
            started,
            deadline: f64::INFINITY,
            limit: 0.0,
            heartbeat: None,
            status_listener: None,
            silent: false,
            best_time: None,
            #[cfg(any(test, feature = "testing"))]
            clock: None,
        }
    }

    #[cfg(any(test, feature = "testing"))]
    pub fn for_test(threads: usize) -> Control<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Control::new(&NEVER, threads, 1)
    }

    #[cfg(any(test, feature = "testing"))]
    pub fn ticking(self, clock: &'a super::testing::TickingClock) -> Self {
        Self { clock: Some(clock), ..self }
    }

    /// Starts the clock anew, with a time limit if one is given.
    pub fn restarted(self, limit: Option<f64>) -> Self {
        Self { started: Instant::now(), deadline: limit.unwrap_or(f64::INFINITY), limit: limit.unwrap_or(0.0), ..self }
    }

    /// Ends after `seconds` more, or sooner if this one does.
    pub fn within(self, seconds: f64) -> Self {
        Self { deadline: self.deadline.min(self.elapsed() + seconds), ..self }
    }

    /// Ends after this share of the time that is left.
    pub fn for_share(self, share: f64) -> Self {
        self.within(self.remaining() * share)
    }

    /// For work without which there is no answer: only Stop ends it.
    pub fn untimed(self) -> Self {
        Self { deadline: f64::INFINITY, ..self }
    }

    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    pub fn seeded(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// For work that must come out the same on every run, though its helpers draw at random.
    pub fn unseeded(self) -> Self {
        self.seeded(1)
    }

    /// For runs whose progress nobody watches.
    pub fn silenced(self) -> Self {
        Self { silent: true, ..self }
    }

    pub fn announcing_to(self, status_listener: &'a (dyn Fn(String) + Sync)) -> Self {
        Self { status_listener: Some(status_listener), ..self }
    }

    pub fn announce(&self, sentence: String) {
        if let Some(status_listener) = self.status_listener.filter(|_| !self.silent) {
            status_listener(sentence);
        }
    }

    pub fn timing_the_best(self, best_time: &'a Shared<f64>) -> Self {
        Self { best_time: Some(best_time), ..self }
    }

    pub fn note_best(&self) {
        if self.best_time.is_some() {
            self.note_best_at(self.elapsed());
        }
    }

    /// For an answer that is posted later than it was found.
    pub fn note_best_at(&self, seconds: f64) {
        if let Some(best_time) = self.best_time {
            *best_time.lock() = seconds;
        }
    }

    pub fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// Runs `work`, calling `beat` now and then from inside its calls to `expired`.
    pub fn beating<T>(self, beat: &(dyn Fn() + Sync), work: impl FnOnce(Control) -> T) -> T {
        let heartbeat =
            Heartbeat { due_micros: AtomicU64::new(0), end: self.deadline, report_micros: AtomicU64::new(0), beat };
        work(Control { heartbeat: (!self.silent).then_some(&heartbeat), ..self })
    }

    pub fn elapsed(&self) -> f64 {
        #[cfg(any(test, feature = "testing"))]
        if let Some(clock) = self.clock {
            return clock.read();
        }
        self.started.elapsed().as_secs_f64()
    }

    /// Infinite where there is no time limit.
    pub fn remaining(&self) -> f64 {
        (self.deadline - self.elapsed()).max(0.0)
    }

    /// Ends the whole job, as the user's Stop does.
    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    pub fn stopped(&self) -> bool {
        self.stop.load(Relaxed)
    }

    /// Whether to give up. This also reports progress, so never call it while holding a `Shared` lock.
    pub fn expired(&self) -> bool {
        let now = self.elapsed();
        if self.stopped() || now >= self.deadline || self.cancel.is_some_and(|flag| flag.load(Relaxed)) {
            return true;
        }
        let Some(Heartbeat { due_micros, end, report_micros, beat }) = self.heartbeat else { return false };
        let report = (report_micros.load(Relaxed) as f64 / 1e6).min(MOST_KEPT_BACK * end);
        if now + 2.0 * report >= *end {
            // There is no time for another report before the last.
            return now + report >= *end && self.deadline.is_finite();
        }
        let due = due_micros.load(Relaxed);
        if (now * 1e6) as u64 >= due && due_micros.compare_exchange(due, u64::MAX, Relaxed, Relaxed).is_ok() {
            beat();
            let after = self.elapsed();
            if after - now > IDLE_BEAT_SHARE * report {
                report_micros.store(((after - now) * 1e6) as u64, Relaxed);
            }
            // Reports of large answers are slow to make; they get a tenth of one thread at most.
            due_micros.store(((after + (9.0 * (after - now)).max(0.05)) * 1e6) as u64, Relaxed);
        }
        false
    }

    /// An independent random stream for each `stream`.
    pub fn rng(&self, stream: u64) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ Rng::with_seed(!stream).u64(..))
    }

    /// Runs `lane(0)`, `lane(1)`, … side by side, one for each thread.
    pub fn lanes(&self, lane: &(dyn Fn(usize) + Sync)) {
        if self.threads <= 1 {
            return lane(0);
        }
        rayon::scope(|scope| {
            for index in 1..self.threads {
                scope.spawn(move |_| lane(index));
            }
            lane(0);
        });
    }

    /// `work(0)` … `work(count - 1)`, started in that order by whichever thread is free.
    pub fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let next = AtomicUsize::new(0);
        let results = Shared::new((0..count).map(|_| None).collect::<Vec<Option<T>>>());
        Self { threads: self.threads.min(count), ..*self }.lanes(&|_| {
            for index in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count) {
                let result = work(index);
                results.lock()[index] = Some(result);
            }
        });
        results.into_inner().into_iter().flatten().collect()
    }

    pub fn join<T: Send>(&self, first: impl FnOnce() -> T + Send, second: impl FnOnce() -> T + Send) -> [T; 2] {
        if self.threads <= 1 { [first(), second()] } else { rayon::join(first, second).into() }
    }
}

/// State that threads improve together, and that knows whether it changed since it was last reported.
#[derive(Default)]
pub struct Shared<T> {
    state: Mutex<T>,
    changed: AtomicBool,
}

impl<T> Shared<T> {
    pub const fn new(state: T) -> Self {
        Self { state: Mutex::new(state), changed: AtomicBool::new(false) }
    }

    /// To look at the state, or to make a change that is no news to the user.
    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a change that the next report should show.
    pub fn update(&self) -> MutexGuard<'_, T> {
        let guard = self.lock();
        self.changed.store(true, Relaxed);
        guard
    }

    pub fn take_change(&self) -> bool {
        self.changed.swap(false, Relaxed)
    }

    pub fn into_inner(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::TickingClock;

    #[test]
    fn a_search_leaves_time_for_its_last_report() {
        let (clock, stop) = (TickingClock::new(0.01), AtomicBool::new(false));
        let control = Control::new(&stop, 1, 1).ticking(&clock).restarted(Some(10.0));
        let report = || {
            for _ in 0..100 {
                clock.read();
            }
        };
        control.beating(&report, |control| while !control.expired() {});
        report();
        assert!((9.9..10.1).contains(&control.elapsed()), "{}", control.elapsed());
    }
}
