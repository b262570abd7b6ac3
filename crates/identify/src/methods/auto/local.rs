//! Local search with pair weights: swap tests within a cost limit, and raise the weights of the pairs left open.
//!
//! It works on some of the pairs, and learns those that a panel turns out to fail. It proves nothing.
//!
//! Invariant: `surplus`, `open` and `critical` match `panel`; a panel is reported only once it fails no pair of the table.

use fastrand::Rng;
use search::{Counters, bits};

use crate::methods::Run;
use crate::methods::cover::Cover;

const STEPS_A_TURN: usize = 30;
/// Shares of one thread's time: while local search is the better hope, and otherwise.
const EAGER_SHARE: f64 = 0.5;
const IDLE_SHARE: f64 = 0.1;
/// It is the better hope until this many times the time of its last success, and again once a proof has taken this long.
const PATIENCE: f64 = 4.0;
const SLOW_PROOF_SECONDS: f64 = 5.0;
/// Failed pairs to learn from one panel.
const PAIRS_A_PANEL: usize = 20;
/// A test that was changed is left alone for 1 to this many steps, which breaks short cycles.
const TABU_STEPS: u64 = 3;
/// Words of pairs beyond which the search stops learning new ones.
const MOST_WORDS: usize = 4_000_000;

pub struct LocalSearch<'a> {
    run: &'a Run<'a>,
    pairs: Cover,
    /// For each test, the pairs that it separates.
    columns: Vec<Vec<u64>>,
    weights: Vec<u32>,
    /// For each pair, its chosen tests less its demand; and the pairs where that is below 0, and at most 0.
    surplus: Vec<i32>,
    open: Vec<u64>,
    critical: Vec<u64>,
    panel: Vec<usize>,
    changed_at: Vec<u64>,
    just_dropped: Vec<usize>,
    step: u64,
    /// For each test, the weight of the open pairs that it separates.
    gains: Counters,
    is_unweighted: bool,
    rng: Rng,
    seconds: f64,
    improved_at: f64,
}

impl<'a> LocalSearch<'a> {
    pub fn new(run: &'a Run<'a>, pairs: Cover, lane: u64) -> Self {
        let tests = pairs.costs.len();
        let columns = pairs.rows.transposed(pairs.costs.len());
        let mut search = Self {
            run,
            columns: (0..tests).map(|test| columns.row(test).to_vec()).collect(),
            weights: vec![1; pairs.len()],
            surplus: pairs.iter().map(|pair| -(pair.demand as i32)).collect(),
            open: bits::collect(pairs.len(), 0..pairs.len()),
            critical: bits::collect(pairs.len(), 0..pairs.len()),
            pairs,
            panel: Vec::new(),
            changed_at: vec![0; tests],
            just_dropped: Vec::new(),
            step: 0,
            gains: Counters::new(run.instance.no_tests().len()),
            is_unweighted: run.instance.is_unweighted(),
            rng: run.control.rng(lane),
            seconds: 0.0,
            improved_at: 0.0,
        };
        let best = run.board.lock().tests();
        for test in best {
            search.flip(test);
        }
        search
    }

    /// Searches for its share of the time so far: more while it is finding better panels, or the tree is slow.
    pub fn take_turn(&mut self) {
        let run = self.run;
        let start = self.run.control.elapsed();
        let share =
            if start < PATIENCE * self.improved_at || start > SLOW_PROOF_SECONDS { EAGER_SHARE } else { IDLE_SHARE };
        let mut now = start;
        while self.seconds + now - start <= share * start && !run.is_over() {
            let before = run.best_cost();
            self.improve();
            now = run.control.elapsed();
            if run.best_cost() < before {
                self.improved_at = now;
            }
        }
        self.seconds += now - start;
    }

    /// A few steps towards a cheaper panel than the board's.
    pub fn improve(&mut self) {
        let run = self.run;
        self.search(run.best_cost() - 1, STEPS_A_TURN, &mut |panel| {
            run.offer(panel);
            run.best_cost() - 1
        });
    }

    /// `found` gets each valid panel within the limit, and returns the next limit.
    pub fn search(&mut self, mut limit: i64, steps: usize, found: &mut dyn FnMut(Vec<usize>) -> i64) {
        let instance = self.run.instance;
        for _ in 0..steps {
            self.step += 1;
            if bits::is_empty(&self.open) && instance.cost(&self.panel) <= limit {
                let failed = instance.failed_pairs(&self.panel, PAIRS_A_PANEL);
                debug_assert!(self.surplus.iter().all(|&surplus| surplus >= 0), "`open` lacks a pair");
                if failed.is_empty() {
                    limit = found(self.panel.clone());
                }
                for pair in failed.iter() {
                    self.learn(&pair.tests, pair.demand);
                }
                if self.run.control.expired() {
                    return;
                }
            }
            let added = self.best_addition();
            if let Some(test) = added {
                self.flip(test);
            }
            while let Some(test) = self
                .best_removal(added)
                .filter(|_| instance.cost(&self.panel) > limit || (added.is_none() && bits::is_empty(&self.open)))
            {
                self.flip(test);
            }
            for pair in bits::members(&self.open) {
                self.weights[pair] = self.weights[pair].saturating_add(1);
            }
        }
    }

    fn learn(&mut self, row: &[u64], demand: usize) {
        let pair = self.pairs.len();
        if self.pairs.rows.words().len() > MOST_WORDS {
            return;
        } else if pair.is_multiple_of(64) {
            for set in self.columns.iter_mut().chain([&mut self.open, &mut self.critical]) {
                set.push(0);
            }
        }
        self.pairs.push(row, demand);
        for test in bits::members(row) {
            bits::insert(&mut self.columns[test], pair);
        }
        self.weights.push(1);
        self.surplus.push(self.panel.iter().filter(|&&test| bits::has(row, test)).count() as i32 - demand as i32);
        bits::insert(&mut self.open, pair);
        bits::insert(&mut self.critical, pair);
    }

    fn flip(&mut self, test: usize) {
        let place = self.panel.iter().position(|&chosen| chosen == test);
        match place {
            Some(place) => {
                self.just_dropped.retain(|&other| self.changed_at[other] + TABU_STEPS >= self.step);
                self.just_dropped.push(self.panel.swap_remove(place));
            }
            None => self.panel.push(test),
        }
        self.changed_at[test] = self.step;
        for (word, &column) in self.columns[test].iter().enumerate() {
            let mut open = self.open[word] & !column;
            let mut critical = self.critical[word] & !column;
            for bit in bits::members(&[column]) {
                let surplus = &mut self.surplus[64 * word + bit];
                *surplus += if place.is_some() { -1 } else { 1 };
                open |= u64::from(*surplus < 0) << bit;
                critical |= u64::from(*surplus <= 0) << bit;
            }
            self.open[word] = open;
            self.critical[word] = critical;
        }
    }

    /// A weight for a test's cost, as bits that keep the order.
    fn merit(&self, test: usize, weight: u64) -> u64 {
        (weight as f64 / (self.pairs.costs[test] as f64).max(1e-9)).to_bits()
    }

    /// The best test for a random open pair. Ties go to the test left alone for longest.
    fn best_addition(&mut self) -> Option<usize> {
        let pair = bits::random_member(&self.open, &mut self.rng)?;
        let recent = self.step.saturating_sub(1 + self.rng.u64(..TABU_STEPS));
        let mut tests = self.pairs.rows.row(pair).to_vec();
        for &test in &self.panel {
            bits::remove(&mut tests, test);
        }
        for &test in self.just_dropped.iter().filter(|&&test| self.changed_at[test] >= recent) {
            if bits::count(&tests) > 1 {
                bits::remove(&mut tests, test);
            }
        }
        self.gains.clear();
        for open in bits::members(&self.open) {
            self.gains.raise(self.pairs.rows.row(open), self.weights[open]);
        }
        if self.is_unweighted {
            self.gains.keep_greatest(&mut tests);
        }
        bits::members(&tests).max_by_key(|&test| (self.merit(test, self.gains.count(test)), !self.changed_at[test]))
    }

    fn best_removal(&self, just_added: Option<usize>) -> Option<usize> {
        let key = |&test: &usize| {
            let loss =
                bits::common(&self.columns[test], &self.critical).map(|pair| u64::from(self.weights[pair])).sum();
            (Some(test) == just_added, self.merit(test, loss), self.changed_at[test])
        };
        self.panel.iter().copied().filter(|test| !self.run.instance.forced.contains(test)).min_by_key(key)
    }
}
