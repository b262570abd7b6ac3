//! The default method: branch and bound on bit sets over the scarcest pairs, with local search beside it.
//!
//! A search over some of the pairs gives a lower bound for all. Where its best panel fails other pairs, those join in
//! and the search starts again.
//!
//! Invariant: the bound rises only after a search that was not abandoned: to the cost of the cheapest panel that it found,
//! or past its limit where it found none.

mod alternatives;
mod counting;
mod local;
mod tree;

use std::ops::RangeInclusive;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};

pub use alternatives::find_alternatives;
use counting::Signatures;
use input::Result;
use local::LocalSearch;
use search::Shared;
use tree::Tree;

use super::cover::Cover;
use super::{ASCENT_STEPS, Run, greedy};

/// Every pair slows every node of the tree, so it starts with few, and learns a few more or a twentieth each round.
const FIRST_PAIRS: usize = 100;
const PAIRS_A_ROUND: usize = 30;
const GROWTH_A_ROUND: usize = 20;
/// Local search starts from this many pairs, or from as many as make `LOCAL_CELLS` on a very wide table.
const LOCAL_PAIRS: usize = 2000;
const LOCAL_CELLS: usize = 20_000_000;
/// With so many tests a proof is unlikely, so half of the threads do only local search.
const WIDE_TABLE: usize = 1000;
/// The first relaxation rules out the most tests, so it gets more steps than `ASCENT_STEPS`.
const FIRST_ASCENT_STEPS: usize = 1000;

enum TreeOutcome {
    /// This panel meets the known pairs and fails others.
    Invalid(Vec<usize>),
    Exhausted,
    CutShort,
}

struct FirstPairs {
    for_tree: Cover,
    for_local_search: Cover,
}

/// All pairs where counting bounds apply, else the scarcest.
fn first_pairs(run: &Run) -> Result<FirstPairs> {
    let instance = run.instance;
    let counted = Signatures::apply_to(instance);
    let most = if counted { usize::MAX / 8 } else { LOCAL_PAIRS.min(LOCAL_CELLS / instance.costs.len().max(1)) };
    let pairs = instance.scarcest(most, run.control)?;
    let first = |count: usize| {
        let mut first = Cover::new(instance.costs.clone());
        for pair in pairs.iter().take(instance.forced.len() + count) {
            first.push(pair.tests, pair.demand);
        }
        first
    };
    Ok(if counted {
        FirstPairs { for_local_search: first(3 * FIRST_PAIRS), for_tree: pairs }
    } else {
        FirstPairs { for_tree: first(FIRST_PAIRS), for_local_search: pairs }
    })
}

/// Adds the pairs that a panel fails. False if there are none.
fn learn(run: &Run, pairs: &mut Cover, panel: &[usize]) -> bool {
    let failed = run.instance.failed_pairs(panel, PAIRS_A_ROUND.max(pairs.len() / GROWTH_A_ROUND));
    for pair in failed.iter() {
        pairs.add(&pair.tests, pair.demand);
    }
    !failed.is_empty()
}

pub fn run(run: &Run) -> Result<()> {
    greedy::offer_first(run)?;
    if run.is_over() {
        return Ok(());
    }
    let Ok(first) = first_pairs(run) else { return Ok(()) };
    if run.instance.costs.len() < WIDE_TABLE || run.control.threads < 2 {
        prove(run, &first);
    } else {
        let is_ended = AtomicBool::new(false);
        let mut searches = run.control;
        searches.threads = searches.threads / 2 + 1;
        searches.lanes(&|lane| {
            if lane == 0 {
                prove(run, &first);
                return is_ended.store(true, Relaxed);
            }
            let mut local = LocalSearch::new(run, first.for_local_search.clone(), lane as u64);
            while !run.is_over() && !is_ended.load(Relaxed) {
                local.improve();
            }
        });
    }
    if Signatures::apply_to(run.instance) && !run.board.lock().is_settled() && !run.control.stopped() {
        run.bound_by_relaxation()?;
    }
    Ok(())
}

fn prove(run: &Run, first: &FirstPairs) {
    let mut pairs = first.for_tree.clone();
    let local = Mutex::new(LocalSearch::new(run, first.for_local_search.clone(), 0));
    let mut ascent_steps = FIRST_ASCENT_STEPS;
    while !run.is_over() {
        give_turn(&local);
        let lower = run.board.lock().lower_bound;
        let best = run.best_cost();
        // With equal costs, refuting one size at a time costs little more and raises the bound on the way.
        let costs = lower..=if run.instance.is_unweighted() { lower } else { best - 1 };
        let mut tests = pairs.undominated_tests();
        // Where all pairs are in play the relaxation is weak and slow, and only serves a search that was cut short.
        if !Signatures::apply_to(run.instance) {
            let relaxation = pairs.restricted(&tests).relax(best, ascent_steps, run.control);
            run.raise_bound(relaxation.bound());
            let admitted = (0..tests.len()).filter(|&place| relaxation.admits(place, *costs.end()));
            tests = admitted.map(|place| tests[place]).collect();
            ascent_steps = ASCENT_STEPS;
        }
        match search_tree(run, &pairs, &tests, &costs, &local) {
            TreeOutcome::CutShort => break,
            TreeOutcome::Invalid(panel) => {
                run.raise_bound(run.instance.cost(&panel));
                let has_learned = learn(run, &mut pairs, &panel);
                debug_assert!(has_learned, "an invalid panel fails no pair");
            }
            TreeOutcome::Exhausted => run.raise_bound(costs.end() + 1),
        }
    }
}

/// Another thread may be having the turn already.
fn give_turn(local: &Mutex<LocalSearch>) {
    if let Ok(mut local) = local.try_lock() {
        local.take_turn();
    }
}

/// Seeks the cheapest panel over `tests` that meets `pairs`, within `costs`. Valid ones go to the board.
fn search_tree(
    run: &Run,
    pairs: &Cover,
    tests: &[usize],
    costs: &RangeInclusive<i64>,
    local: &Mutex<LocalSearch>,
) -> TreeOutcome {
    let has_all_pairs = Signatures::apply_to(run.instance);
    let limit = AtomicI64::new(*costs.end());
    let invalid = Shared::new(None);
    let on_panel = |panel: Vec<usize>| {
        let cost = run.instance.cost(&panel);
        let mut invalid = invalid.lock();
        if cost <= limit.load(Relaxed) {
            limit.fetch_min(if cost <= *costs.start() { -1 } else { cost - 1 }, Relaxed);
            if has_all_pairs || run.instance.accepts(&panel) { run.offer(panel) } else { *invalid = Some(panel) }
        }
    };
    let is_finished = Tree::search(run, pairs, tests, &limit, &on_panel, &|| {
        give_turn(local);
        limit.fetch_min(run.best_cost() - 1, Relaxed);
        run.is_over()
    });
    if is_finished {
        invalid.into_inner().map_or(TreeOutcome::Exhausted, TreeOutcome::Invalid)
    } else {
        TreeOutcome::CutShort
    }
}
