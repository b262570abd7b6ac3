//! Takes the test that separates the most open pairs for its cost, until none is open.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use input::{Error, Result};
use search::bits::{self, Matrix};

use super::Run;
use super::instance::Instance;
use crate::UNKNOWN;

/// About a fifth of a second. After that, gains are counted on a sample of the open pairs. Tests must get that far.
const EXACT_WORK: usize = if cfg!(test) { 500 } else { 150_000_000 };
const SAMPLED_PAIRS: usize = if cfg!(test) { 3 } else { 2000 };
const RECOUNTING_SECONDS: f64 = 2.0;

/// Level `k` holds, for each item, the earlier items from which at most `k` chosen tests separate it.
struct OpenPairs<'a> {
    instance: &'a Instance<'a>,
    levels: Vec<Matrix>,
    /// The items that have an open pair with an earlier one.
    active: Vec<usize>,
    /// The words that counting gains has read.
    work: usize,
}

struct Cell {
    item: usize,
    state: usize,
}

impl<'a> OpenPairs<'a> {
    fn new(instance: &'a Instance, redundancy: usize) -> Self {
        let count = instance.item_count();
        let mut all = Matrix::new(count, count);
        for item in 0..count {
            let rivals = instance.rivals(item);
            all.row_mut(item)[..rivals / 64].fill(u64::MAX);
            all.row_mut(item)[rivals / 64] = (1 << (rivals % 64)) - 1;
        }
        Self {
            instance,
            levels: vec![all; redundancy],
            active: (1..count).filter(|&item| instance.rivals(item) > 0).collect(),
            work: 0,
        }
    }

    /// For each code of a test, the items known to differ from it.
    fn others(&self, test: usize) -> Matrix {
        let count = self.instance.item_count();
        let column = self.instance.column(test);
        let mut others = Matrix::new(column.codes(), count);
        for (item, state) in self.instance.states(test).enumerate().filter(|&(_, state)| state != UNKNOWN) {
            bits::insert(others.row_mut(state as usize), item);
        }
        if !column.mixtures.is_empty() {
            let mut apart = Matrix::new(others.rows(), count);
            for (code, other) in (0..others.rows()).flat_map(|code| (0..others.rows()).map(move |other| (code, other)))
            {
                if column.differ(code as u16, other as u16) {
                    bits::unite(apart.row_mut(code), others.row(other));
                }
            }
            return apart;
        }
        let mut known = bits::empty(count);
        for state in 0..others.rows() {
            bits::unite(&mut known, others.row(state));
        }
        for state in 0..others.rows() {
            for (same, known) in others.row_mut(state).iter_mut().zip(&known) {
                *same ^= known;
            }
        }
        others
    }

    fn known_cells(&self, test: usize) -> impl Iterator<Item = Cell> {
        let states: Vec<u16> = self.instance.states(test).collect();
        let cells = self.active.iter().map(move |&item| Cell { item, state: states[item].into() });
        cells.filter(|cell| cell.state != usize::from(UNKNOWN))
    }

    fn gain(&mut self, test: usize) -> usize {
        let count = self.instance.item_count();
        self.work = self.work.saturating_add(10 * count + self.active.len() * (count / 128 + 5));
        let others = self.others(test);
        let open = &self.levels[self.levels.len() - 1];
        self.known_cells(test)
            .map(|Cell { item, state }| bits::count_common(&open.row(item)[..=item / 64], others.row(state)))
            .sum()
    }

    fn take(&mut self, test: usize) {
        let others = self.others(test);
        for Cell { item, state } in self.known_cells(test).collect::<Vec<_>>() {
            for level in (0..self.levels.len()).rev() {
                let (lower, this) = self.levels.split_at_mut(level);
                bits::subtract(this[0].row_mut(item), others.row(state));
                if let Some(lower) = lower.last() {
                    bits::unite(this[0].row_mut(item), lower.row(item));
                }
            }
        }
        let open = &self.levels[self.levels.len() - 1];
        self.active.retain(|&item| !bits::is_empty(open.row(item)));
    }

    /// Gains only fall, so a test whose fresh merit still tops all stale ones is the best.
    fn take_greedily(
        &mut self,
        tests: impl Iterator<Item = usize>,
        cost: impl Fn(usize) -> f64,
        is_hurried: impl Fn() -> bool,
        stopped: impl Fn() -> bool,
    ) -> Option<Vec<usize>> {
        // Positive floats order as their bits do.
        let mut stale: BinaryHeap<(u64, Reverse<usize>)> = tests.map(|test| (u64::MAX, Reverse(test))).collect();
        let mut taken = Vec::new();
        while let Some((_, Reverse(test))) = stale.pop().filter(|_| !self.active.is_empty()) {
            if self.work > EXACT_WORK && is_hurried() {
                let left = stale.iter().map(|&(_, Reverse(other))| other).chain([test]);
                taken.extend(self.take_by_sample(bits::collect(self.instance.costs.len(), left), cost, stopped)?);
                break;
            }
            let fresh = ((self.gain(test) as f64 / cost(test).max(1e-9)).to_bits(), Reverse(test));
            if stopped() {
                return None;
            } else if fresh.0 > 0 && stale.peek().is_some_and(|next| *next > fresh) {
                stale.push(fresh);
            } else if fresh.0 > 0 {
                self.take(test);
                taken.push(test);
            }
        }
        Some(taken)
    }

    /// For each test, how many of some open pairs it separates.
    fn sampled_gains(&self, rng: &mut Rng) -> Vec<u32> {
        let open = &self.levels[self.levels.len() - 1];
        let mut gains = vec![0; self.instance.costs.len()];
        let mut separators = self.instance.no_tests();
        for &item in self.active.iter().step_by(self.active.len().div_ceil(SAMPLED_PAIRS)) {
            let Some(other) = bits::random_member(open.row(item), rng) else { continue };
            self.instance.separators(other, item, &mut separators);
            for test in bits::members(&separators) {
                gains[test] += 1;
            }
        }
        gains
    }

    fn take_by_sample(
        &mut self,
        mut left: Vec<u64>,
        cost: impl Fn(usize) -> f64,
        stopped: impl Fn() -> bool,
    ) -> Option<Vec<usize>> {
        let mut rng = Rng::with_seed(1);
        let mut taken = Vec::new();
        while !self.active.is_empty() && !stopped() {
            let gains = self.sampled_gains(&mut rng);
            let merit = |&test: &usize| ((f64::from(gains[test]) / cost(test).max(1e-9)).to_bits(), Reverse(test));
            let Some(best) = bits::members(&left).filter(|&test| gains[test] > 0).max_by_key(merit) else { break };
            bits::remove(&mut left, best);
            self.take(best);
            taken.push(best);
        }
        // The sample has only pairs that nothing separates, among which others may hide.
        for test in bits::members(&left).take_while(|_| !stopped()) {
            if !self.active.is_empty() && self.gain(test) > 0 {
                self.take(test);
                taken.push(test);
            }
        }
        (!stopped()).then_some(taken)
    }
}

/// A first panel at once. Where that took sampling, counting all pairs may find a better one.
pub fn offer_first(run: &Run) -> Result<()> {
    let is_sampled = std::cell::Cell::new(false);
    run.offer(choose(run, || {
        is_sampled.set(true);
        true
    })?);
    if is_sampled.get() && run.control.remaining() > RECOUNTING_SECONDS {
        let control = run.control.within(RECOUNTING_SECONDS);
        run.offer(choose(run, || control.expired())?);
    }
    Ok(())
}

fn choose(run: &Run, is_hurried: impl Fn() -> bool) -> Result<Vec<usize>> {
    let instance = run.instance;
    let mut open = OpenPairs::new(instance, instance.redundancy);
    for &test in instance.forced.iter() {
        open.take(test);
    }
    let free = (0..instance.costs.len()).filter(|test| !instance.forced.contains(test));
    let taken = open.take_greedily(free, |test| instance.costs[test] as f64, is_hurried, || run.control.stopped());
    Ok([instance.forced.clone(), taken.ok_or_else(Error::stopped)?].concat())
}

pub fn run(run: &Run) -> Result<()> {
    run.offer(choose(run, || run.control.expired())?);
    run.bound_by_relaxation()
}

/// Orders a panel so that the curve of separated pairs rises fastest.
pub fn most_telling_first(instance: &Instance, panel: &[usize]) -> Vec<usize> {
    let mut ordered = OpenPairs::new(instance, 1)
        .take_greedily(panel.iter().copied(), |_| 1.0, || true, || false)
        .unwrap_or_default();
    let spare: Vec<usize> = panel.iter().copied().filter(|test| !ordered.contains(test)).collect();
    ordered.extend(spare);
    ordered
}
