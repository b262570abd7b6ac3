//! Checks a panel against the table as stated, and measures it. It shares no code with the solvers.

use input::{Error, Result};
use rustc_hash::FxHashMap;

use super::{Column, Panel, Problem, UNKNOWN};

const NAMED_GROUPS: usize = 500;

/// Items of one class whose results are the same in all tests that may be used, in the order of the classes.
fn twins(problem: &Problem, usable: &[usize]) -> Vec<Vec<usize>> {
    let classes = &problem.listing.classes;
    let class = |item: usize| classes.get(item).map_or(0, |&class| usize::from(class));
    let mut group_of: Vec<usize> = (0..problem.listing.items.len()).map(class).collect();
    for &test in usable {
        let mut groups = FxHashMap::default();
        for (group, &cell) in group_of.iter_mut().zip(&problem.columns[test].cells) {
            let next = groups.len();
            *group = *groups.entry((*group, cell)).or_insert(next);
        }
        if groups.len() == group_of.len() {
            break;
        }
    }
    let mut twins = vec![Vec::new(); group_of.iter().max().map_or(0, |last| last + 1)];
    for (item, &group) in group_of.iter().enumerate() {
        twins[group].push(item);
    }
    twins.sort_by_cached_key(|group| class(group[0]));
    twins
}

/// Returns the panel with its measurements filled in.
pub fn measure(problem: &Problem, panel: &Panel) -> Result<Panel> {
    let listing = &problem.listing;
    let usable: Vec<usize> =
        (0..listing.tests.len()).filter(|test| listing.forced_out.binary_search(test).is_err()).collect();
    let twins = twins(problem, &usable);
    let check = |tests: &[usize]| {
        let mut sorted = tests.to_vec();
        sorted.sort_unstable();
        let faults = [
            (!sorted.is_sorted_by(|a, b| a < b), "a test is listed twice"),
            (sorted.iter().any(|test| usable.binary_search(test).is_err()), "a test is unknown or forced out"),
            (listing.forced_in.iter().any(|test| sorted.binary_search(test).is_err()), "a forced test is missing"),
            (sorted.iter().filter_map(|&test| listing.costs.get(test)).sum::<i64>() != panel.cost, "the cost is wrong"),
            (!(0..=panel.cost).contains(&panel.lower_bound), "the lower bound exceeds the cost"),
        ];
        if let Some((_, fault)) = faults.into_iter().find(|&(holds, _)| holds) {
            return Err(Error::unverified(fault));
        }
        let unused: Vec<usize> = usable.iter().copied().filter(|test| sorted.binary_search(test).is_err()).collect();
        count_separated(problem, tests, &unused, &twins, panel.claims())
    };
    for tests in &panel.alternatives {
        check(tests)?;
    }
    check(&panel.tests)
}

/// Of items that must differ. The groups of twins are in the order of their classes.
fn pair_count(problem: &Problem, twins: &[&[usize]]) -> u64 {
    let [mut earlier, mut pairs] = [0, 0];
    for class in twins.chunk_by(|a, b| !problem.listing.must_differ(a[0], b[0])) {
        let items: u64 = class.iter().map(|group| group.len() as u64).sum();
        pairs += earlier * items;
        earlier += items;
    }
    pairs
}

fn count_separated(
    problem: &Problem,
    tests: &[usize],
    unused: &[usize],
    twins: &[Vec<usize>],
    mut panel: Panel,
) -> Result<Panel> {
    if problem.listing.classes.is_empty() {
        panel.inseparable = twins.iter().filter(|group| group.len() > 1).take(NAMED_GROUPS).cloned().collect();
        panel.inseparable_pairs = twins.iter().map(|group| (group.len() * (group.len() - 1) / 2) as u64).sum();
    }
    // The first tests sort the items into blocks, as long as all their results are certain. Pairs are open only within one.
    let mut blocks: Vec<Vec<&[usize]>> = vec![twins.iter().map(Vec::as_slice).collect()];
    let all_pairs = pair_count(problem, &blocks[0]);
    let is_certain = |column: &&Column| column.mixtures.is_empty() && !column.cells.contains(&UNKNOWN);
    let columns = tests.iter().map(|&test| &problem.columns[test]).filter(|_| problem.redundancy == 1);
    panel.separated.clear();
    for column in columns.take_while(is_certain) {
        let mut finer = Vec::new();
        for mut block in blocks {
            block.sort_by_key(|group| column.cells[group[0]]);
            let parts = block.chunk_by(|a, b| column.cells[a[0]] == column.cells[b[0]]);
            finer.extend(parts.filter(|part| part.len() > 1).map(<[_]>::to_vec));
        }
        blocks = finer;
        panel.separated.push(all_pairs - blocks.iter().map(|block| pair_count(problem, block)).sum::<u64>());
    }
    let later = &tests[panel.separated.len()..];
    panel.separated.resize(tests.len(), panel.separated.last().copied().unwrap_or(0));
    for block in &blocks {
        compare_pairs(problem, later, unused, block, &mut panel)?;
    }
    panel.columns = tests.iter().map(|&test| problem.columns[test].clone()).collect();
    Ok(panel)
}

/// `tests` are the last of the panel.
fn compare_pairs(
    problem: &Problem,
    tests: &[usize],
    unused: &[usize],
    twins: &[&[usize]],
    panel: &mut Panel,
) -> Result<()> {
    let cells: Vec<Vec<u16>> =
        tests.iter().map(|&test| twins.iter().map(|group| problem.columns[test].cells[group[0]]).collect()).collect();
    let sizes: Vec<u16> = twins.iter().map(|group| group.len() as u16).collect();
    let first = panel.separated.len() - tests.len();
    let mut counts: Vec<u16> = Vec::new();
    for (second, group) in twins.iter().enumerate() {
        counts.clear();
        counts.resize(twins[..second].partition_point(|other| problem.listing.must_differ(other[0], group[0])), 0);
        for ((codes, &test), separated) in cells.iter().zip(tests).zip(&mut panel.separated[first..]) {
            let own = codes[second];
            let column = &problem.columns[test];
            // The first form runs on vector instructions.
            let apart = if column.mixtures.is_empty() {
                count_in(&mut counts, codes, &sizes, |code| (code != own) & (code != UNKNOWN) & (own != UNKNOWN))
            } else {
                count_in(&mut counts, codes, &sizes, |code| column.differ(code, own))
            };
            *separated += u64::from(apart) * group.len() as u64;
        }
        for (other, &count) in twins.iter().zip(&counts).filter(|(_, count)| usize::from(**count) < problem.redundancy)
        {
            if unused.iter().any(|&test| problem.columns[test].separates(other[0], group[0])) {
                let [a, b] = [other[0], group[0]].map(|item| &problem.listing.items[item]);
                return Err(Error::unverified(format!("{a} and {b} are not told apart")));
            }
            *(if count == 0 { &mut panel.inseparable_pairs } else { &mut panel.scarce_pairs }) +=
                (other.len() * group.len()) as u64;
            if count == 0 && panel.inseparable.len() < NAMED_GROUPS {
                panel.inseparable.push([*other, group].concat());
            }
        }
    }
    Ok(())
}

/// Adds one to the count of each group whose code `differs`, and returns the number of items in groups with a count.
fn count_in(counts: &mut [u16], codes: &[u16], sizes: &[u16], differs: impl Fn(u16) -> bool) -> u16 {
    let mut apart = 0u16;
    for ((count, &code), &size) in counts.iter_mut().zip(codes).zip(sizes) {
        *count = count.saturating_add(u16::from(differs(code)));
        apart = apart.wrapping_add(if *count > 0 { size } else { 0 });
    }
    apart
}
