//! Looks for a short reason why a panel is the cheapest. Where there is none, the search itself is the proof.

use std::cmp::Reverse;

use search::bits;

use super::{Grounds, Panel, Problem, Witness};

/// The most cells that each of the two steps compares, so that the reason costs no time that anyone notices.
const MOST_CELLS: usize = 1_000_000;
const MOST_CANDIDATES_A_TEST: usize = 30;

/// `panel` has been measured.
pub fn grounds(problem: &Problem, panel: &Panel) -> Option<Grounds> {
    if !panel.is_proven() || panel.tests.is_empty() || problem.redundancy > 1 {
        return None;
    }
    let listing = &problem.listing;
    let usable: Vec<usize> =
        (0..listing.tests.len()).filter(|test| listing.forced_out.binary_search(test).is_err()).collect();
    by_counting(problem, panel, &usable).or_else(|| by_pairs(problem, panel, &usable))
}

fn by_counting(problem: &Problem, panel: &Panel, usable: &[usize]) -> Option<Grounds> {
    let listing = &problem.listing;
    let cost = listing.costs[panel.tests[0]];
    if panel.inseparable_pairs > 0 || usable.iter().any(|&test| listing.costs[test] != cost) {
        return None;
    }
    let mut states: Vec<usize> = usable.iter().map(|&test| problem.columns[test].states.len().max(1)).collect();
    states.sort_by_cached_key(|&count| Reverse(count));
    let combinations = states[..panel.tests.len() - 1].iter().try_fold(1usize, |all, &count| all.checked_mul(count))?;
    let things = if listing.classes.is_empty() { listing.items.len() } else { listing.class_names.len() };
    (combinations < things).then_some(Grounds::Counting { combinations })
}

/// A pair that only one test of the panel separates, with all the tests that would.
struct Candidate {
    witness: Witness,
    tests: Vec<u64>,
}

fn by_pairs(problem: &Problem, panel: &Panel, usable: &[usize]) -> Option<Grounds> {
    let listing = &problem.listing;
    let mut candidates = Vec::new();
    for Witness { items: [a, b], test, .. } in private_pairs(problem, panel, usable.len()) {
        let tests: Vec<usize> =
            usable.iter().copied().filter(|&other| problem.columns[other].separates(a, b)).collect();
        if tests.iter().all(|&other| listing.costs[other] >= listing.costs[test]) {
            let witness = Witness { items: [a, b], test, others: tests.len() - 1 };
            candidates.push(Candidate { witness, tests: bits::collect(listing.tests.len(), tests) });
        }
    }
    candidates.sort_by_cached_key(|candidate| candidate.witness.others);
    let mut taken = bits::collect(listing.tests.len(), listing.forced_in.iter().copied());
    let mut witnesses = Vec::new();
    for Candidate { witness, tests } in candidates {
        if bits::count_common(&taken, &tests) == 0 {
            for test in bits::members(&tests) {
                bits::insert(&mut taken, test);
            }
            witnesses.push(witness);
        }
    }
    (witnesses.len() + listing.forced_in.len() == panel.tests.len()).then_some(Grounds::Pairs(witnesses))
}

/// The first pairs that one test of the panel separates alone.
fn private_pairs(problem: &Problem, panel: &Panel, usable: usize) -> Vec<Witness> {
    let size = panel.tests.len();
    let wanted = (MOST_CELLS / usable / size).min(MOST_CANDIDATES_A_TEST);
    let pairs = (0..problem.listing.items.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let mut counts = vec![0; size];
    let mut found = Vec::new();
    for [a, b] in pairs.take(MOST_CELLS / size).filter(|&[a, b]| problem.listing.must_differ(a, b)) {
        let mut separating = (0..size).filter(|&place| problem.columns[panel.tests[place]].separates(a, b));
        if let (Some(place), None) = (separating.next(), separating.next())
            && counts[place] < wanted
        {
            counts[place] += 1;
            found.push(Witness { items: [a, b], test: panel.tests[place], others: 0 });
        }
    }
    found
}
