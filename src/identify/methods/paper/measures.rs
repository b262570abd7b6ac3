//! The paper's quality criteria (section 2.1.1), lower bounds (2.1.2) and redundant tests (3.2).

use rustc_hash::FxHashSet;

use super::Node;
use super::settings::{Bound, Criterion, Settings};
use crate::identify::methods::instance::{Instance, least_power, tests_to_split};
use crate::input::{SortByNumber, float_key};
use crate::search::bits;

/// The open pair with the fewest remaining tests beyond its demand.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scarcest {
    pub surplus: isize,
    pub pair: usize,
}

pub fn scarcest(node: &Node) -> Scarcest {
    let surpluses =
        node.pairs.iter().map(|pair| bits::count_common(pair.tests, &node.remaining) as isize - pair.demand as isize);
    surpluses.enumerate().map(|(pair, surplus)| Scarcest { surplus, pair }).min().unwrap_or_default()
}

/// Sums `measure` over the classes, given the sizes of the parts into which a test splits each.
fn over_classes(instance: &Instance, node: &Node, test: usize, measure: impl Fn(&[usize], usize) -> f64) -> f64 {
    let mut parts = vec![0; instance.most_states];
    let of_class = |class: &Vec<usize>| {
        parts.fill(0);
        for &item in class.iter() {
            parts[instance.state(item, test) as usize] += 1;
        }
        measure(&parts, class.len())
    };
    node.classes.iter().map(of_class).sum()
}

/// A class's share of the missing information, times the number of items.
fn disorder(size: usize) -> f64 {
    size as f64 * (size.max(1) as f64).log2()
}

fn quality(instance: &Instance, node: &Node, criterion: Criterion, test: usize) -> f64 {
    match criterion {
        Criterion::Separation => node.pairs.iter().filter(|pair| bits::has(pair.tests, test)).count() as f64,
        Criterion::Information => over_classes(instance, node, test, |parts, size| {
            disorder(size) - parts.iter().map(|&part| disorder(part)).sum::<f64>()
        }),
        Criterion::Power => {
            over_classes(instance, node, test, |parts, size| (size - parts.iter().max().unwrap_or(&0)) as f64)
        }
    }
}

pub fn branching_order(instance: &Instance, settings: &Settings, node: &Node) -> Vec<usize> {
    let scarcest = node.pairs.rows.row(scarcest(node).pair);
    // With pruning criterion 3, the tests after the scarcest pair's are never reached.
    let reached = |test: &usize| !(settings.scarcest_first && settings.pc3) || bits::has(scarcest, *test);
    let rate = |test: usize| {
        let merit = quality(instance, node, settings.criterion, test) / (instance.costs[test] as f64).max(1e-9);
        (settings.scarcest_first && bits::has(scarcest, test), merit, test)
    };
    let mut rated: Vec<_> = bits::members(&node.remaining).filter(reached).map(rate).collect();
    rated.sort_by_number(|entry| float_key(-entry.1));
    rated.sort_by_number(|entry| i64::from(!entry.0));
    rated.into_iter().map(|entry| entry.2).collect()
}

/// A lower bound on the further tests, at least 1. It is above `remaining.len()` where they cannot suffice.
pub fn tests_needed(instance: &Instance, bound: Bound, node: &Node, remaining: &[usize]) -> usize {
    let least_whose_best_reach = |criterion, wanted: &dyn Fn(usize) -> f64| {
        let mut qualities: Vec<f64> = remaining.iter().map(|&test| quality(instance, node, criterion, test)).collect();
        qualities.sort_by_number(|&quality| float_key(-quality));
        let mut sum = 0.0;
        (1..=remaining.len())
            .find(|&count| {
                sum += qualities[count - 1];
                sum >= wanted(count)
            })
            .unwrap_or(remaining.len() + 1)
    };
    let sizes = || node.classes.iter().map(Vec::len);
    match bound {
        Bound::None => node.pairs.iter().map(|pair| pair.demand).max().unwrap_or(1),
        Bound::L1 => tests_to_split(sizes().max().unwrap_or(2), instance.most_states),
        Bound::L2 => least_whose_best_reach(Criterion::Power, &|count| {
            sizes().map(|size| least_power(size, count).map_or(f64::INFINITY, |power| power as f64)).sum()
        }),
        // The margin is far above the rounding error, and can only weaken the bound.
        Bound::L4 => least_whose_best_reach(Criterion::Information, &|_| sizes().map(disorder).sum::<f64>() - 1e-6),
    }
}

/// Useless and duplicated tests. `remaining` is by rising cost, so the cheapest of duplicates stays.
pub fn spare_tests(settings: &Settings, node: &Node, remaining: &[usize]) -> Vec<usize> {
    if settings.duplicates {
        let columns = node.pairs.rows.transposed(node.pairs.costs.len());
        let mut seen = FxHashSet::default();
        let is_spare =
            |&test: &usize| !seen.insert(columns.row(test)) || (settings.useless && bits::is_empty(columns.row(test)));
        return remaining.iter().copied().filter(is_spare).collect();
    }
    let mut useless = if settings.useless { node.remaining.clone() } else { Vec::new() };
    for pair in node.pairs.iter() {
        bits::subtract(&mut useless, pair.tests);
    }
    bits::members(&useless).collect()
}
