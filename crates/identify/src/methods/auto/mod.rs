//! The default method: branch and bound on bit sets over the scarcest pairs, with local search beside it.
//!
//! A search over some of the pairs gives a lower bound for all. Where its best panel fails other pairs, those join in
//! and the search starts again.
//!
//! Invariant: the bound rises only after a search that was not abandoned: to the cost of the cheapest panel that it found,
//! or past its limit where it found none.

mod counting;
mod local;
mod tree;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};

use super::board::Best;
use super::cover::Cover;
use super::{ASCENT_STEPS, Run, greedy};
use counting::Signatures;
use input::Result;
use local::LocalSearch;
use search::Shared;
use tree::Tree;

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
/// Where there are few other panels, showing that there are no more can take far longer than the proof of the best.
const ALTERNATIVES_SECONDS: f64 = 10.0;
const ALTERNATIVES_LOCAL_STEPS: usize = 300;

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
    run.offer(greedy::panel(run)?);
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
    let take_turn = || {
        if let Ok(mut local) = local.try_lock() {
            local.take_turn();
        }
    };
    let mut first = true;
    let counted = Signatures::apply_to(run.instance);
    while !run.is_over() {
        take_turn();
        let mut tests = pairs.undominated_tests();
        let lower = run.board.lock().lower_bound;
        let best = run.best_cost();
        // With equal costs, refuting one size at a time costs little more and raises the bound on the way.
        let limit = AtomicI64::new(if run.instance.is_unweighted() { lower } else { best - 1 });
        // Where all pairs are in play the relaxation is weak and slow, and only serves a search that was cut short.
        if !counted {
            let steps = if std::mem::take(&mut first) { FIRST_ASCENT_STEPS } else { ASCENT_STEPS };
            let relaxation = pairs.restricted(&tests).relax(best, steps, run.control);
            run.raise_bound(relaxation.bound());
            tests = (0..tests.len())
                .filter(|&place| relaxation.admits(place, limit.load(Relaxed)))
                .map(|place| tests[place])
                .collect();
        }
        let failed = Shared::new(None);
        let on_panel = |panel: Vec<usize>| {
            let cost = run.instance.cost(&panel);
            let mut failed = failed.lock();
            if cost <= limit.load(Relaxed) {
                limit.fetch_min(if cost <= lower { -1 } else { cost - 1 }, Relaxed);
                if counted || run.instance.accepts(&panel) { run.offer(panel) } else { *failed = Some(panel) }
            }
        };
        let poll = || {
            take_turn();
            limit.fetch_min(run.best_cost() - 1, Relaxed);
            run.is_over()
        };
        let asked = limit.load(Relaxed);
        let finished = Tree::search(run, &pairs, &tests, &limit, &on_panel, &poll);
        match failed.into_inner() {
            _ if !finished => break,
            Some(panel) => {
                run.raise_bound(run.instance.cost(&panel));
                learn(run, &mut pairs, &panel);
            }
            None => run.raise_bound(asked + 1),
        }
    }
}

/// Lists other panels that cost as much as the best and have no spare test.
pub fn find_alternatives(run: &Run, wanted: usize) -> Result<()> {
    let Some(Best { cost, tests: best }) = run.board.lock().best.clone().filter(|_| wanted > 0) else { return Ok(()) };
    let run = &Run {
        control: run.control.untimed().within(ALTERNATIVES_SECONDS.min(run.control.remaining().max(1.0))),
        ..*run
    };
    let Ok(FirstPairs { for_tree: mut pairs, for_local_search }) = first_pairs(run) else { return Ok(()) };
    let record = |mut panel: Vec<usize>| {
        panel.sort_unstable();
        let is_spare = |place: usize| {
            run.instance.costs[panel[place]] == 0
                && run.instance.accepts(&[&panel[..place], &panel[place + 1..]].concat())
        };
        if run.instance.cost(&panel) == cost && panel != best && !(0..panel.len()).any(is_spare) {
            let mut board = run.board.update();
            if board.alternatives.len() < wanted && !board.alternatives.contains(&panel) {
                board.alternatives.push(panel);
            }
        }
    };
    let enough = || {
        let found = run.board.lock().alternatives.len();
        found >= wanted || run.control.expired()
    };
    let mut local = LocalSearch::new(run, for_local_search, 0);
    let tests = Vec::from_iter(0..run.instance.costs.len());
    while !enough() {
        local.search(cost, ALTERNATIVES_LOCAL_STEPS, &mut |panel| {
            record(panel);
            cost
        });
        let limit = AtomicI64::new(cost);
        let failed = Shared::new(None);
        let on_panel = |panel: Vec<usize>| {
            if run.instance.accepts(&panel) {
                record(panel)
            } else {
                *failed.lock() = Some(panel)
            }
            if failed.lock().is_some() || enough() {
                limit.store(-1, Relaxed);
            }
        };
        let finished = Tree::search(run, &pairs, &tests, &limit, &on_panel, &enough);
        if !failed.into_inner().is_some_and(|panel| learn(run, &mut pairs, &panel)) {
            run.board.update().no_other_alternatives = finished && limit.load(Relaxed) == cost;
            break;
        }
    }
    run.board.update().alternatives.sort_unstable();
    Ok(())
}
