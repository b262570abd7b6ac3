//! What the property tests of all three problems share: awkward numbers, and runs that are cut short repeatably.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use fastrand::Rng;

use super::Control;

/// One of a family of amounts, which `style` picks. Forty of them stay within the limit of 15 digits.
pub fn awkward_amount(rng: &mut Rng, style: u8) -> i64 {
    match style % 6 {
        _ if rng.u8(..10) == 0 => 0,
        0 => rng.i64(1..=12),
        // Money: round sums, give or take a few cents.
        1 => rng.i64(1..=9) * 1_000_000 + rng.i64(0..4),
        2 => rng.i64(1..=6) * 4_000_000_000_000 + rng.i64(0..4),
        3 => rng.i64(1..=24_999_999_999_999),
        4 => rng.i64(1..=24) * 10i64.pow(rng.u32(0..=12)),
        _ => 24_999_999_999_999 - rng.i64(0..3),
    }
}

/// A clock that moves by one tick whenever it is read, and may press Stop on the way.
pub struct TickingClock {
    ticks: AtomicU64,
    seconds_a_tick: f64,
    stop_at: u64,
    stop: AtomicBool,
}

impl TickingClock {
    pub fn new(seconds_a_tick: f64) -> Self {
        Self { ticks: AtomicU64::new(0), seconds_a_tick, stop_at: u64::MAX, stop: AtomicBool::new(false) }
    }

    pub fn read(&self) -> f64 {
        let ticks = self.ticks.fetch_add(1, Relaxed);
        self.stop.fetch_or(ticks >= self.stop_at, Relaxed);
        ticks as f64 * self.seconds_a_tick
    }
}

impl Control<'_> {
    /// Runs `work` until a random look at the clock, at which its time ends or Stop is pressed.
    pub fn cut_short<T>(rng: &mut Rng, work: impl FnOnce(Control) -> T) -> T {
        let looks = 2f64.powf(11.0 * rng.f64()) as u64 - 1;
        let by_stop = rng.bool();
        let clock = TickingClock {
            stop_at: if by_stop { looks } else { u64::MAX },
            ..TickingClock::new(10f64.powf(-4.0 + 3.0 * rng.f64()))
        };
        let limit = (if by_stop { 100 * looks + 100 } else { looks }) as f64 * clock.seconds_a_tick;
        let threads = if rng.u8(..4) == 0 { 3 } else { 1 };
        work(Control::new(&clock.stop, threads, rng.u64(..)).ticking(&clock).restarted(Some(limit)))
    }
}
