//! A set multi-cover problem: each row is a set of tests, of which a panel must hold `demand`.
//!
//! The rows are some of a table's pairs of items. Every valid panel meets them all, so a lower bound for any of them holds
//! for the table.

use rustc_hash::FxHashSet;

use crate::input::SortByNumber;
use crate::search::Control;
use crate::search::bits::{self, Matrix};

/// Comparing every two tests is quadratic, so beyond this many only equal ones are merged.
const MOST_COMPARED_TESTS: usize = 4000;

/// The ascent's step starts at Held and Karp's usual factor, halves after so many steps without gain, and ends at the least.
const FIRST_STEP: f64 = 2.0;
const PATIENCE: usize = 15;
const LEAST_STEP: f64 = 0.002;
/// Multipliers are judged as whole multiples of one over this. With `LARGEST_MULTIPLIER`, no sum overflows.
const MULTIPLIER_SCALE: i128 = 1 << 24;
const LARGEST_MULTIPLIER: f64 = 1e16;

/// A pair of items, as the tests that separate it and how many of them a panel must hold.
#[derive(Clone, Copy)]
pub struct Pair<Tests> {
    pub tests: Tests,
    pub demand: usize,
}

#[derive(Clone)]
pub struct Cover {
    /// Rising.
    pub costs: Vec<i64>,
    pub rows: Matrix,
    pub demands: Vec<u8>,
    known: FxHashSet<Box<[u64]>>,
}

/// A Lagrangian bound and the reduced costs that go with it, all times `scale`.
pub struct Relaxation {
    value: i128,
    reduced: Vec<i128>,
    scale: i128,
}

impl Relaxation {
    pub fn bound(&self) -> i64 {
        (self.value + self.scale - 1).div_euclid(self.scale).clamp(0, i64::MAX.into()) as i64
    }

    /// Whether a panel with this test can cost at most `limit`.
    pub fn admits(&self, test: usize, limit: i64) -> bool {
        self.value + self.reduced[test].max(0) <= i128::from(limit) * self.scale
    }

    pub fn takes(&self, test: usize) -> bool {
        self.reduced[test] < 0
    }
}

impl Cover {
    pub fn new(costs: Vec<i64>) -> Self {
        Self { rows: Matrix::new(0, costs.len().max(1)), costs, demands: Vec::new(), known: FxHashSet::default() }
    }

    pub fn len(&self) -> usize {
        self.demands.len()
    }

    /// A pair's demand follows from its tests, so a row that is known already is skipped.
    pub fn add(&mut self, tests: &[u64], demand: usize) {
        if self.known.insert(tests.into()) {
            self.push(tests, demand);
        }
    }

    pub fn push(&mut self, tests: &[u64], demand: usize) {
        self.rows.push(tests);
        self.demands.push(demand as u8);
    }

    pub fn iter(&self) -> impl Iterator<Item = Pair<&[u64]>> + Clone {
        (0..self.len()).map(|row| Pair { tests: self.rows.row(row), demand: self.demands[row] as usize })
    }

    /// The same rows, scarcest first, over some of the tests.
    pub fn restricted(&self, tests: &[usize]) -> Self {
        let columns = self.rows.transposed(self.costs.len());
        let mut kept = Matrix::new(0, self.len());
        for &test in tests.iter() {
            kept.push(columns.row(test));
        }
        let rows = kept.transposed(self.len());
        let mut cover = Self::new(tests.iter().map(|&test| self.costs[test]).collect());
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_number(|&row| bits::count(rows.row(row)) as i64 / i64::from(self.demands[row]));
        for row in order {
            cover.push(if tests.is_empty() { &[0] } else { rows.row(row) }, self.demands[row].into());
        }
        cover
    }

    /// The tests that no other can always replace at no more cost.
    pub fn undominated_tests(&self) -> Vec<usize> {
        let columns = self.rows.transposed(self.costs.len());
        let mut tests: Vec<usize> = (0..self.costs.len()).filter(|&test| !bits::is_empty(columns.row(test))).collect();
        if self.demands.iter().all(|&demand| demand == 1) {
            let mut seen = FxHashSet::default();
            tests.retain(|&test| seen.insert(columns.row(test)));
            if tests.len() <= MOST_COMPARED_TESTS {
                let all = tests.clone();
                let replaces =
                    |other: usize, test: usize| other != test && bits::is_subset(columns.row(test), columns.row(other));
                tests.retain(|&test| {
                    !all.iter()
                        .take_while(|&&other| self.costs[other] <= self.costs[test])
                        .any(|&other| replaces(other, test))
                });
            }
        }
        tests
    }

    /// Subgradient ascent (Fahle and Tiemann, section 4.1.1). Floats choose the multipliers; integers judge them.
    pub fn relax(&self, upper: i64, iterations: usize, control: Control) -> Relaxation {
        let rows: Vec<Vec<u32>> =
            self.iter().map(|pair| bits::members(pair.tests).map(|test| test as u32).collect()).collect();
        let mut sizes = vec![0.0; self.costs.len()];
        for &test in rows.iter().flatten() {
            sizes[test as usize] += 1.0;
        }
        let share = |&test: &u32| self.costs[test as usize] as f64 / sizes[test as usize];
        let mut multipliers: Vec<f64> =
            rows.iter().map(|row| row.iter().map(share).reduce(f64::min).unwrap_or(upper as f64 + 1.0)).collect();
        let mut best_value = f64::MIN;
        let mut best_multipliers = multipliers.clone();
        let mut step = FIRST_STEP;
        let mut stalled = 0;
        let mut gradient = vec![0.0; rows.len()];
        for _ in 0..iterations {
            let mut reduced: Vec<f64> = self.costs.iter().map(|&cost| cost as f64).collect();
            let mut value = 0.0;
            for ((row, &multiplier), &demand) in
                rows.iter().zip(&multipliers).zip(&self.demands).filter(|((_, multiplier), _)| **multiplier > 0.0)
            {
                for &test in row.iter() {
                    reduced[test as usize] -= multiplier;
                }
                value += multiplier * f64::from(demand);
            }
            value += reduced.iter().map(|cost| cost.min(0.0)).sum::<f64>();
            stalled = if value > best_value { 0 } else { stalled + 1 };
            if stalled == 0 {
                best_value = value;
                best_multipliers.clone_from(&multipliers);
            } else if stalled % PATIENCE == 0 {
                step /= 2.0;
            }
            let taken = bits::collect(reduced.len().max(1), (0..reduced.len()).filter(|&test| reduced[test] < 0.0));
            for ((slope, pair), &multiplier) in gradient.iter_mut().zip(self.iter()).zip(&multipliers) {
                let lack = pair.demand as f64 - bits::count_common(pair.tests, &taken) as f64;
                *slope = if multiplier > 0.0 { lack } else { lack.max(0.0) };
            }
            let norm: f64 = gradient.iter().map(|slope| slope * slope).sum();
            if norm == 0.0 || step < LEAST_STEP || best_value > upper as f64 - 0.99 || control.expired() {
                break;
            }
            let length = step * (upper as f64 - value) / norm;
            for (multiplier, slope) in multipliers.iter_mut().zip(&gradient) {
                *multiplier = (*multiplier + length * slope).max(0.0);
            }
        }
        let scale = MULTIPLIER_SCALE;
        let mut relaxation =
            Relaxation { value: 0, reduced: self.costs.iter().map(|&cost| i128::from(cost) * scale).collect(), scale };
        for ((row, multiplier), &demand) in rows.iter().zip(best_multipliers).zip(&self.demands) {
            let multiplier = (multiplier.min(LARGEST_MULTIPLIER) * scale as f64) as i128;
            for &test in row.iter() {
                relaxation.reduced[test as usize] -= multiplier;
            }
            relaxation.value += multiplier * i128::from(demand);
        }
        relaxation.value += relaxation.reduced.iter().map(|&cost| cost.min(0)).sum::<i128>();
        relaxation
    }

    /// The paper's figure 3: meets each row with its cheapest tests, then drops what is spare, dearest first.
    pub fn completed(&self, mut panel: Vec<u64>) -> Vec<usize> {
        for Pair { tests: row, demand } in self.iter() {
            let cheapest: Vec<usize> =
                bits::difference(row, &panel).take(demand.saturating_sub(bits::count_common(row, &panel))).collect();
            for test in cheapest {
                bits::insert(&mut panel, test);
            }
        }
        for test in bits::members(&panel).collect::<Vec<_>>().into_iter().rev() {
            if self
                .iter()
                .all(|pair| !bits::has(pair.tests, test) || bits::count_common(pair.tests, &panel) > pair.demand)
            {
                bits::remove(&mut panel, test);
            }
        }
        bits::members(&panel).collect()
    }
}
