//! The default method: branch and bound on bit sets over the scarcest pairs, with local search beside it.
//!
//! A search over some of the pairs gives a lower bound for all. Where its best panel fails other pairs, those join in
//! and the search starts again.

mod counting;
mod local;
mod tree;

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::cover::Cover;
use super::{Run, greedy};
use crate::input::Result;
use crate::search::Shared;
use counting::Signatures;
use local::LocalSearch;
use tree::Tree;

const FIRST_PAIRS: usize = 100;
const PAIRS_A_ROUND: usize = 30;
/// Local search starts from this many pairs, or fewer on a very wide table.
const LOCAL_PAIRS: usize = 2000;

/// The pairs to start from: all where counting bounds apply, else the scarcest.
fn first_pairs(run: &Run) -> Result<(Cover, Cover)> {
    let instance = run.instance;
    let counted = Signatures::apply_to(instance);
    let most = if counted { usize::MAX / 8 } else { LOCAL_PAIRS.min(20_000_000 / instance.costs.len().max(1)) };
    let (pairs, _) = instance.scarcest(most, run.control)?;
    let first = |count: usize| {
        let mut first = Cover::new(instance.costs.clone());
        pairs.iter().take(instance.forced.len() + count).for_each(|(row, demand)| first.push(row, demand));
        first
    };
    Ok(if counted { (pairs.clone(), first(3 * FIRST_PAIRS)) } else { (first(FIRST_PAIRS), pairs) })
}

/// Adds the pairs that a panel fails. False if there are none.
fn learn(run: &Run, pairs: &mut Cover, panel: &[usize]) -> bool {
    let failed = run.instance.failed_pairs(panel, PAIRS_A_ROUND.max(pairs.len() / 20));
    failed.iter().for_each(|(row, demand)| pairs.add(row, *demand));
    !failed.is_empty()
}

pub fn run(run: &Run) -> Result<()> {
    run.offer(greedy::panel(run)?);
    if run.is_over() {
        return Ok(());
    }
    let Ok((mut pairs, local_pairs)) = first_pairs(run) else { return Ok(()) };
    let local = Mutex::new(LocalSearch::new(run, local_pairs));
    let take_turn = || local.try_lock().into_iter().for_each(|mut local| local.take_turn());
    let (mut first, counted) = (true, Signatures::apply_to(run.instance));
    while !run.is_over() {
        take_turn();
        let mut tests = pairs.undominated_tests();
        let lower = run.board.read().lower_bound;
        let best = run.best_cost();
        // With equal costs, refuting one size at a time costs little more and raises the bound on the way.
        let limit = AtomicI64::new(if run.instance.is_unweighted() { lower } else { best - 1 });
        // Where all pairs are in play the relaxation is weak and slow, and only serves a search that was cut short.
        if !counted {
            let relaxation =
                pairs.restricted(&tests).relax(best, if std::mem::take(&mut first) { 1000 } else { 300 }, run.control);
            run.raise_bound(relaxation.bound());
            tests = (0..tests.len())
                .filter(|&place| relaxation.admits(place, limit.load(Relaxed)))
                .map(|place| tests[place])
                .collect();
        }
        let failed = Shared::new(None);
        let on_panel = |panel: Vec<usize>| {
            let (cost, mut failed) = (run.instance.cost(&panel), failed.read());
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
    if counted && !run.board.read().is_settled() && !run.control.stopped() {
        run.bound_by_relaxation()?;
    }
    Ok(())
}

/// Lists other panels that cost as much as the best and have no spare test.
pub fn find_alternatives(run: &Run, wanted: usize) -> Result<()> {
    /// Where there are few, showing that there are no more can take far longer than the proof of the best.
    const SECONDS: f64 = 10.0;
    let Some((cost, best)) = run.board.read().best.clone().filter(|_| wanted > 0) else { return Ok(()) };
    let run = &Run { control: run.control.untimed().within(SECONDS.min(run.control.remaining().max(1.0))), ..*run };
    let Ok((mut pairs, local_pairs)) = first_pairs(run) else { return Ok(()) };
    let record = |mut panel: Vec<usize>| {
        panel.sort_unstable();
        let is_spare = |place: usize| {
            run.instance.costs[panel[place]] == 0
                && run.instance.accepts(&[&panel[..place], &panel[place + 1..]].concat())
        };
        if run.instance.cost(&panel) == cost && panel != best && !(0..panel.len()).any(is_spare) {
            let mut board = run.board.write();
            if board.alternatives.len() < wanted && !board.alternatives.contains(&panel) {
                board.alternatives.push(panel);
            }
        }
    };
    let enough = || {
        let found = run.board.read().alternatives.len();
        found >= wanted || run.control.expired()
    };
    let (mut local, tests) = (LocalSearch::new(run, local_pairs), Vec::from_iter(0..run.instance.costs.len()));
    while !enough() {
        local.search(cost, 300, &mut |panel| {
            record(panel);
            cost
        });
        let (limit, failed) = (AtomicI64::new(cost), Shared::new(None));
        let on_panel = |panel: Vec<usize>| {
            if run.instance.accepts(&panel) {
                record(panel)
            } else {
                *failed.read() = Some(panel)
            }
            if failed.read().is_some() || enough() {
                limit.store(-1, Relaxed);
            }
        };
        let finished = Tree::search(run, &pairs, &tests, &limit, &on_panel, &enough);
        if !failed.into_inner().is_some_and(|panel| learn(run, &mut pairs, &panel)) {
            run.board.write().no_other_alternatives = finished && limit.load(Relaxed) == cost;
            break;
        }
    }
    run.board.write().alternatives.sort_unstable();
    Ok(())
}
