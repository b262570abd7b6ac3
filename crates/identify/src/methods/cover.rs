//! A set multi-cover problem: each row is a set of tests, of which a panel must hold `demand`.
//!
//! The rows are some of a table's pairs of items. Every valid panel meets them all, so a lower bound for any of them holds
//! for the table.

use rustc_hash::FxHashSet;
use search::bits::{self, Matrix};

/// Comparing every two tests is quadratic, so beyond this many only equal ones are merged.
const MOST_COMPARED_TESTS: usize = 4000;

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
        order.sort_by_cached_key(|&row| bits::count(rows.row(row)) / self.demands[row] as usize);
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
