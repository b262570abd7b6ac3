//! Pareto local search: fills the staircase by small moves up and down from its plans. It proves nothing.
//!
//! The tree prunes against the staircase's lowest corners, so a gap between two good plans costs it far more than this.

use std::rc::Rc;

use search::{Control, Shared};

use super::moves::MoveEvaluator;
use crate::methods::Run;
use crate::methods::board::Candidate;
use crate::methods::closure::Totals;

/// A walk tries only so many additions and as many removals, and chooses them anew after so many steps.
const PROMISING: usize = 60;
const STEPS_A_CHOICE: usize = 30;
/// Walking may take this share of the threads' time so far, and these seconds more.
const SHARE_OF_TIME: f64 = 0.5;
const SPARE_SECONDS: f64 = 0.1;

pub struct ParetoLocalSearch {
    /// The seconds of all walks.
    spent: Shared<f64>,
}

struct Walk {
    plan: Candidate,
    promising: Rc<[usize]>,
    steps_left: usize,
}

#[derive(Clone, Copy)]
struct Move {
    node: usize,
    adds: bool,
    change: Totals,
}

impl Move {
    /// Lower is better: an addition should bring much value for its cost, and a removal lose little.
    fn rank(&self) -> i64 {
        let rate = self.change.value.abs() as f64 / (self.change.cost.abs() as f64 + 1e-9);
        // The bits of positive floats are in their order.
        if self.adds { -(rate.to_bits() as i64) } else { rate.to_bits() as i64 }
    }
}

impl ParetoLocalSearch {
    pub fn new() -> Self {
        Self { spent: Shared::new(0.0) }
    }

    pub fn improve(&self, run: &Run, starts: Vec<Candidate>) {
        let start = run.control.elapsed();
        let allowed = SHARE_OF_TIME * start * run.control.threads.max(1) as f64 + SPARE_SECONDS - *self.spent.lock();
        if run.front && !starts.is_empty() && allowed > 0.0 {
            walk_from(run, starts, run.control.within(allowed));
            *self.spent.lock() += run.control.elapsed() - start;
        }
    }
}

fn walk_from(run: &Run, starts: Vec<Candidate>, control: Control) {
    let graph = &run.reduced.graph;
    let mut evaluator = MoveEvaluator::new(graph);
    let all: Rc<[usize]> = (0..graph.len()).collect();
    let start = |plan: Candidate| Walk { plan, promising: all.clone(), steps_left: 0 };
    let mut walks: Vec<Walk> = starts.into_iter().map(start).collect();
    while let Some(Walk { plan, mut promising, steps_left }) = walks.pop() {
        if run.board.lock().best_within(plan.cost).totals() != plan.totals() {
            continue;
        } else if control.expired() {
            return;
        }
        evaluator.start_from(&plan.selection(run.reduced));
        let nodes = if steps_left == 0 { &all } else { &promising };
        let rate = |&node: &usize| Some(Move { node, adds: !evaluator.has(node), change: evaluator.flip(node)? });
        let mut moves: Vec<Move> = nodes.iter().filter_map(rate).collect();
        if steps_left == 0 {
            promising = most_promising(&moves);
        }
        keep_improving(run, plan.totals(), &mut moves);
        let best =
            [true, false].map(|adds| moves.iter().filter(|step| step.adds == adds).min_by_key(|step| step.rank()));
        let mut improving = Vec::new();
        for step in &moves {
            let Some(selection) = evaluator.flipped(step.node).filter(|plan| run.reduced.allows(plan)) else {
                continue;
            };
            let Totals { cost, value } = plan.totals() + step.change;
            let next = Candidate { cost, value, base: selection.into(), extra: [].into() };
            if best.iter().flatten().any(|best| best.node == step.node) {
                let steps_left = steps_left.checked_sub(1).unwrap_or(STEPS_A_CHOICE);
                walks.push(Walk { plan: next.clone(), promising: promising.clone(), steps_left });
            }
            improving.push(next);
        }
        run.offer_all(improving);
    }
}

fn most_promising(moves: &[Move]) -> Rc<[usize]> {
    let mut nodes = Vec::new();
    for adds in [true, false] {
        let mut ranked: Vec<(i64, usize)> =
            moves.iter().filter(|step| step.adds == adds).map(|step| (step.rank(), step.node)).collect();
        if ranked.len() > PROMISING {
            ranked.select_nth_unstable(PROMISING);
        }
        nodes.extend(ranked.iter().take(PROMISING).map(|&(_, node)| node));
    }
    nodes.into()
}

/// Keeps the moves that beat both the staircase and one another, by rising cost.
fn keep_improving(run: &Run, from: Totals, moves: &mut Vec<Move>) {
    let board = run.board.lock();
    moves.retain(|step| board.wants(from.cost + step.change.cost, from.value + step.change.value));
    drop(board);
    moves.sort_by_cached_key(|step| -step.change.value);
    let mut cheapest = i64::MAX;
    moves.retain(|step| {
        let is_cheaper = step.change.cost < cheapest;
        cheapest = cheapest.min(step.change.cost);
        is_cheaper
    });
    moves.reverse();
}
