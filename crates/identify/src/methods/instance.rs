//! The table as the solvers see it: distinct items, useful tests by rising cost, and states as bit planes.

use input::{Error, Result};
use rustc_hash::FxHashSet;
use search::bits::{self, Matrix};
use search::{Control, gcd};

use super::cover::{Cover, Pair};
use crate::{Column, Listing, Problem, UNKNOWN};

/// Failed pairs to look at for each one that is wanted, so that those are scarce without a pass over all pairs.
const EXAMINED_FOR_EACH: usize = 8;
/// About half a second.
const MOST_SCANNED_WORDS: u64 = 400_000_000;

pub struct Instance<'a> {
    problem: &'a Problem,
    /// The problem's number for each item and each test.
    items: Vec<usize>,
    pub tests: Vec<usize>,
    /// In multiples of `unit`.
    pub costs: Vec<i64>,
    pub unit: i64,
    pub forced: Vec<usize>,
    pub redundancy: usize,
    /// Whether some cell is unknown, or one of several states.
    pub has_unknown: bool,
    pub most_states: usize,
    /// For each item: the tests in which it is known, then one set of tests for each bit of its states.
    planes: Matrix,
    /// For each item, the tests in which it has a mixture. No rows where the table has none.
    mixed: Matrix,
    /// Items are in the order of their classes. Each must be told from those before this place.
    class_starts: Vec<usize>,
    width: usize,
}

fn is_forced(listing: &Listing, test: usize) -> bool {
    listing.forced_in.binary_search(&test).is_ok()
}

/// Those that are forced in, or that are allowed and have two results. The cheapest come first.
fn useful_tests(problem: &Problem) -> Vec<usize> {
    let listing = &problem.listing;
    let mut tests = Vec::from_iter(0..listing.tests.len());
    tests.retain(|&test| {
        is_forced(listing, test)
            || (problem.columns[test].states.len() > 1 && listing.forced_out.binary_search(&test).is_err())
    });
    tests.sort_by_cached_key(|&test| listing.costs[test]);
    tests
}

/// For every item of the problem, `planes` sets of tests of `width` words each.
fn bit_planes(problem: &Problem, tests: &[usize], width: usize, planes: usize) -> Matrix {
    let mut all = Matrix::new(problem.listing.items.len(), 64 * width * planes);
    for (place, &test) in tests.iter().enumerate() {
        for (item, &state) in problem.columns[test].cells.iter().enumerate().filter(|(_, state)| **state != UNKNOWN) {
            let row = all.row_mut(item);
            let code = u64::from(state) << 1 | 1;
            for plane in 0..planes {
                row[plane * width + place / 64] |= (code >> plane & 1) << (place % 64);
            }
        }
    }
    all
}

/// One of each group that has the same class and results, in the order of their classes.
fn distinct_items(listing: &Listing, planes: &Matrix) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    let mut items = Vec::from_iter(0..planes.rows());
    items.retain(|&item| seen.insert((listing.classes.get(item), planes.row(item))));
    items.sort_by_cached_key(|&item| listing.classes.get(item).copied());
    items
}

fn class_starts(listing: &Listing, items: &[usize]) -> Vec<usize> {
    let mut starts = Vec::new();
    for place in 0..items.len() {
        let starts_class = place == 0 || listing.must_differ(items[place - 1], items[place]);
        starts.push(if starts_class { place } else { starts[place - 1] });
    }
    starts
}

fn mixed_tests<'a>(problem: &'a Problem, tests: &'a [usize], item: usize) -> impl Iterator<Item = usize> + 'a {
    (0..tests.len()).filter(move |&place| {
        let column = &problem.columns[tests[place]];
        column.mixture(column.cells[item]).is_some()
    })
}

impl<'a> Instance<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let listing = &problem.listing;
        let tests = useful_tests(problem);
        let unit = tests.iter().fold(0, |unit, &test| gcd(unit, listing.costs[test])).max(1);
        let most_states = tests.iter().map(|&test| problem.columns[test].codes()).fold(2, usize::max);
        let width = bits::words_for(tests.len()).max(1);
        let state_bits = (most_states - 1).ilog2() as usize + 1;
        let all = bit_planes(problem, &tests, width, 1 + state_bits);
        let items = distinct_items(listing, &all);
        let has_mixtures = tests.iter().any(|&test| !problem.columns[test].mixtures.is_empty());
        let mut planes = Matrix::new(0, 64 * width * (1 + state_bits));
        let mut mixed = Matrix::new(0, 64 * width);
        for &item in &items {
            planes.push(all.row(item));
            if has_mixtures {
                mixed.push(&bits::collect(64 * width, mixed_tests(problem, &tests, item)));
            }
        }
        Self {
            problem,
            costs: tests.iter().map(|&test| listing.costs[test] / unit).collect(),
            forced: (0..tests.len()).filter(|&place| is_forced(listing, tests[place])).collect(),
            redundancy: problem.redundancy,
            has_unknown: has_mixtures
                || (0..items.len()).any(|item| bits::count(&planes.row(item)[..width]) < tests.len()),
            class_starts: class_starts(listing, &items),
            items,
            tests,
            unit,
            most_states,
            planes,
            mixed,
            width,
        }
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// How many of the first items this one must be told from.
    pub fn rivals(&self, item: usize) -> usize {
        self.class_starts[item]
    }

    pub fn has_given_classes(&self) -> bool {
        !self.problem.listing.classes.is_empty()
    }

    pub fn column(&self, test: usize) -> &Column {
        &self.problem.columns[self.tests[test]]
    }

    pub fn state(&self, item: usize, test: usize) -> u16 {
        self.column(test).cells[self.items[item]]
    }

    pub fn states(&self, test: usize) -> impl Iterator<Item = u16> {
        let cells = &self.column(test).cells;
        self.items.iter().map(move |&item| cells[item])
    }

    pub fn cost(&self, tests: &[usize]) -> i64 {
        tests.iter().map(|&test| self.costs[test]).sum()
    }

    /// Whether chosen tests sort the items into classes, all of whose pairs are open and no others.
    pub fn has_classes(&self) -> bool {
        !self.has_unknown && self.redundancy == 1 && !self.has_given_classes()
    }

    pub fn is_unweighted(&self) -> bool {
        self.costs.iter().all(|&cost| cost == 1)
    }

    pub fn no_tests(&self) -> Vec<u64> {
        vec![0; self.width]
    }

    /// Writes the tests that separate two items into `mask`.
    #[inline]
    pub fn separators(&self, a: usize, b: usize, mask: &mut [u64]) {
        self.different_codes(a, b, mask);
        if self.mixed.rows() > 0 {
            self.drop_overlaps(a, b, mask);
        }
    }

    #[cold]
    fn drop_overlaps(&self, a: usize, b: usize, mask: &mut [u64]) {
        for test in bits::members(self.mixed.row(a)).chain(bits::members(self.mixed.row(b))) {
            if !self.column(test).separates(self.items[a], self.items[b]) {
                bits::remove(mask, test);
            }
        }
    }

    #[inline]
    fn different_codes(&self, a: usize, b: usize, mask: &mut [u64]) {
        let a = self.planes.row(a);
        let b = self.planes.row(b);
        let width = self.width;
        if width == 1 {
            mask[0] = a[1..].iter().zip(&b[1..]).fold(0, |differ, (a, b)| differ | a ^ b) & a[0] & b[0];
            return;
        }
        mask.fill(0);
        for (a, b) in a[width..].chunks_exact(width).zip(b[width..].chunks_exact(width)) {
            for ((mask, a), b) in mask.iter_mut().zip(a).zip(b) {
                *mask |= a ^ b;
            }
        }
        for ((mask, a), b) in mask.iter_mut().zip(a).zip(b) {
            *mask &= a & b;
        }
    }

    /// Splits classes by a test without unknown cells, and drops the items that are then alone.
    pub fn refined(&self, classes: &[Vec<usize>], test: usize) -> Vec<Vec<usize>> {
        let mut refined = Vec::new();
        for class in classes {
            let mut sorted = class.clone();
            sorted.sort_by_cached_key(|&item| self.state(item, test));
            let parts = sorted.chunk_by(|&a, &b| self.state(a, test) == self.state(b, test));
            refined.extend(parts.filter(|part| part.len() > 1).map(<[usize]>::to_vec));
        }
        refined
    }

    /// The forced tests and up to `most` pairs, those with the fewest separating tests. Where not all are wanted and
    /// there are very many, they are sought among those of some items.
    pub fn scarcest(&self, most: usize, control: Control) -> Result<Cover> {
        let mut kept = Vec::<(usize, usize, usize)>::new();
        let mut too_many = usize::MAX;
        let mut mask = self.no_tests();
        let pairs = self.items.len() * self.items.len().saturating_sub(1) / 2;
        let words = pairs as u64 * (self.planes.words().len() / self.items.len().max(1) + 2) as u64;
        let step = if pairs <= most { 1 } else { 1 + (words / MOST_SCANNED_WORDS) as usize };
        for (visited, b) in (0..self.items.len()).step_by(step).enumerate() {
            if visited % 64 == 63 && control.untimed().expired() {
                return Err(Error::stopped());
            }
            for a in 0..self.rivals(b) {
                self.separators(a, b, &mut mask);
                if (1..too_many).contains(&bits::count(&mask)) {
                    kept.push((bits::count(&mask), a, b));
                }
            }
            if kept.len() > 4 * most {
                too_many = kept.select_nth_unstable(2 * most).1.0;
                kept.truncate(2 * most);
            }
        }
        kept.sort_unstable();
        let mut cover = Cover::new(self.costs.clone());
        for &test in self.forced.iter() {
            cover.add(&bits::collect(64 * self.width, [test]), 1);
        }
        for &(count, a, b) in &kept {
            if cover.len() >= most + self.forced.len() {
                break;
            }
            self.separators(a, b, &mut mask);
            cover.add(&mask, count.min(self.redundancy));
        }
        Ok(cover)
    }

    /// Up to `most` pairs that a panel fails, scarcest first.
    pub fn failed_pairs(&self, panel: &[usize], most: usize) -> Vec<Pair<Vec<u64>>> {
        let mut classes = vec![(0..self.items.len()).collect::<Vec<_>>()];
        for &test in panel.iter().filter(|_| self.redundancy == 1) {
            let is_certain = |item: usize| usize::from(self.state(item, test)) < self.column(test).states.len();
            if !self.has_unknown || (0..self.items.len()).all(is_certain) {
                classes = self.refined(&classes, test);
            }
        }
        let chosen = bits::collect(64 * self.width, panel.iter().copied());
        let mut mask = self.no_tests();
        let mut failed = Vec::new();
        'classes: for class in &classes {
            for (place, &b) in class.iter().enumerate() {
                for &a in class[..place].iter().take_while(|&&a| a < self.rivals(b)) {
                    self.separators(a, b, &mut mask);
                    if bits::count_common(&mask, &chosen) < self.redundancy && !bits::is_subset(&mask, &chosen) {
                        failed.push(Pair { tests: mask.clone(), demand: bits::count(&mask).min(self.redundancy) });
                        if failed.len() >= EXAMINED_FOR_EACH * most {
                            break 'classes;
                        }
                    }
                }
            }
        }
        failed.sort_by_cached_key(|pair| bits::count(&pair.tests));
        failed.truncate(most);
        failed
    }

    pub fn accepts(&self, panel: &[usize]) -> bool {
        self.forced.iter().all(|test| panel.contains(test)) && self.failed_pairs(panel, 1).is_empty()
    }

    /// The cost of the forced tests or of as many cheapest tests as the items need at the very least.
    pub fn plain_bound(&self) -> i64 {
        let needed = if self.has_unknown || self.has_given_classes() {
            0
        } else {
            tests_to_split(self.items.len(), self.most_states)
        };
        self.cost(&self.forced).max(self.costs.iter().take(needed).sum())
    }
}

/// The paper's bound L1, for any number of states.
pub fn tests_to_split(items: usize, states: usize) -> usize {
    if items <= 1 { 0 } else { (items - 1).ilog(states) as usize + 1 }
}

/// The paper's F: the least summed power of `tests` binary tests that separate `items` items, which is the weight of
/// the lightest distinct code words. `None` where there are too few words.
pub fn least_power(mut items: usize, tests: usize) -> Option<usize> {
    let mut power = 0;
    let mut words = 1usize;
    for weight in 0..=tests {
        power += weight * words.min(items);
        items -= words.min(items);
        if items == 0 {
            return Some(power);
        }
        words = words.saturating_mul(tests - weight) / (weight + 1);
    }
    None
}
