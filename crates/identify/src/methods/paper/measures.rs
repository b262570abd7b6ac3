//! The paper's quality criteria (section 2.1.1), lower bounds (2.1.2) and redundant tests (3.2).

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;
use search::bits;

use super::node::{Node, PanelSearch};
use super::pairs::Scarcest;
use super::settings::{Bound, Criterion};
use crate::methods::instance::{least_power, tests_to_split};

/// A class's share of the missing information, times the number of items.
fn disorder(size: usize) -> f64 {
    size as f64 * (size.max(1) as f64).log2()
}

struct Rated {
    test: usize,
    merit: f64,
    is_first: bool,
}

impl PanelSearch<'_> {
    fn quality(&self, node: &Node, criterion: Criterion, test: usize) -> f64 {
        match criterion {
            Criterion::Separation => self.pairs.separated_by(test, &node.classes) as f64,
            Criterion::Information => node.classes.sum(self.states, test, |parts, size| {
                disorder(size) - parts.iter().map(|&part| disorder(part)).sum::<f64>()
            }),
            Criterion::Power => {
                node.classes.sum(self.states, test, |parts, size| (size - parts.iter().max().unwrap_or(&0)) as f64)
            }
        }
    }

    pub fn branching_order(&self, node: &Node, scarcest: &Scarcest) -> Vec<usize> {
        let settings = &self.settings;
        let mut rated = Vec::new();
        for test in bits::members(&node.remaining) {
            let is_first = settings.scarcest_first && bits::has(&scarcest.tests, test);
            // With pruning criterion 3, the tests after the scarcest pair's are never reached.
            if is_first || !(settings.scarcest_first && settings.pc3) {
                let cost = (self.run.instance.costs[test] as f64).max(1e-9);
                rated.push(Rated { test, merit: self.quality(node, settings.criterion, test) / cost, is_first });
            }
        }
        rated.sort_by_cached_key(|entry| OrderedFloat(-entry.merit));
        rated.sort_by_cached_key(|entry| !entry.is_first);
        rated.into_iter().map(|entry| entry.test).collect()
    }

    /// A lower bound on the further tests, at least 1. It is above `remaining.len()` where they cannot suffice.
    pub fn tests_needed(&self, node: &Node, remaining: &[usize]) -> usize {
        let least_whose_best_reach = |criterion, wanted: &dyn Fn(usize) -> f64| {
            let mut qualities: Vec<f64> = remaining.iter().map(|&test| self.quality(node, criterion, test)).collect();
            qualities.sort_by_cached_key(|&quality| OrderedFloat(-quality));
            let mut sum = 0.0;
            (1..=remaining.len())
                .find(|&count| {
                    sum += qualities[count - 1];
                    sum >= wanted(count)
                })
                .unwrap_or(remaining.len() + 1)
        };
        let sizes = || node.classes.iter().map(<[u16]>::len);
        match self.settings.bound {
            Bound::None => self.pairs.greatest_demand(),
            Bound::L1 => tests_to_split(sizes().max().unwrap_or(2), self.states.most),
            Bound::L2 => least_whose_best_reach(Criterion::Power, &|count| {
                sizes().map(|size| least_power(size, count).map_or(f64::INFINITY, |power| power as f64)).sum()
            }),
            // The margin is far above the rounding error, and can only weaken the bound.
            Bound::L4 => least_whose_best_reach(Criterion::Information, &|_| sizes().map(disorder).sum::<f64>() - 1e-6),
        }
    }

    /// Useless and duplicated tests. `remaining` is by rising cost, so the cheapest of duplicates stays.
    pub fn spare_tests(&self, node: &Node, remaining: &[usize]) -> Vec<usize> {
        let settings = &self.settings;
        if settings.duplicates {
            let columns = self.pairs.as_cover().rows.transposed(self.run.instance.costs.len());
            let mut seen = FxHashSet::default();
            let is_spare = |&test: &usize| {
                !seen.insert(columns.row(test)) || (settings.useless && bits::is_empty(columns.row(test)))
            };
            remaining.iter().copied().filter(is_spare).collect()
        } else if settings.useless {
            bits::difference(&node.remaining, &self.pairs.useful_tests(&node.classes)).collect()
        } else {
            Vec::new()
        }
    }
}
