//! Fills the staircase by walking up and down from its plans, one small change at a time. It proves nothing.
//!
//! The tree prunes against the staircase's lowest corners, so a gap between two good plans costs it far more than this.

use std::collections::VecDeque;
use std::rc::Rc;

use super::changer::Changer;
use crate::input::SortByNumber;
use crate::release::methods::Run;
use crate::release::methods::board::{Candidate, Line};
use crate::release::methods::closure::Totals;
use crate::search::Control;

/// A walk tries only so many additions and as many removals, and chooses them anew after so many steps.
const PROMISING: usize = 30;
const STEPS_A_CHOICE: usize = 30;
/// Walking may take as long as all work before it, and this much more.
const SPARE_SECONDS: f64 = 0.1;

#[derive(Default)]
pub struct Filler {
    /// The staircase after the last filling.
    known: Vec<Totals>,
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

impl Filler {
    /// Starts from the plans under the `open` lines that are new since the last time.
    pub fn fill(&mut self, run: &Run, open: &[Line]) {
        let mut plans = run.board.read().plans();
        plans.retain(|plan| {
            let place = self.known.partition_point(|known| known.cost < plan.cost);
            self.known.get(place) != Some(&plan.totals())
                && open.iter().any(|line| (line.from - 1..=line.to).contains(&plan.cost))
        });
        let control = run.control.within(run.control.elapsed() + SPARE_SECONDS);
        let shares: Vec<&[Candidate]> = plans.chunks(plans.len().div_ceil(control.threads.max(1)).max(1)).collect();
        control.map(shares.len(), |share| walk_from(run, shares[share], control));
        self.known = run.board.read().plans().iter().map(Candidate::totals).collect();
    }
}

fn walk_from(run: &Run, plans: &[Candidate], control: Control) {
    let graph = &run.reduced.graph;
    let mut changer = Changer::new(graph);
    let all: Rc<[usize]> = (0..graph.len()).collect();
    let start = |plan: &Candidate| Walk { plan: plan.clone(), promising: all.clone(), steps_left: 0 };
    let mut walks: VecDeque<Walk> = plans.iter().map(start).collect();
    while let Some(Walk { plan, mut promising, steps_left }) = walks.pop_front() {
        if run.board.read().best_within(plan.cost).totals() != plan.totals() {
            continue;
        } else if control.expired() {
            return;
        }
        changer.start_from(plan.selection(run.reduced));
        let nodes = if steps_left == 0 { &all } else { &promising };
        let rate = |&node: &usize| Some(Move { node, adds: !changer.has(node), change: changer.flip(node)? });
        let mut moves: Vec<Move> = nodes.iter().filter_map(rate).collect();
        if steps_left == 0 {
            promising = most_promising(&moves);
        }
        keep_news(run, plan.totals(), &mut moves);
        let best =
            [true, false].map(|adds| moves.iter().filter(|step| step.adds == adds).min_by_key(|step| step.rank()));
        let mut news = Vec::new();
        for step in &moves {
            let Some(selection) = changer.flipped(step.node).filter(|plan| run.reduced.allows(plan)) else { continue };
            let Totals { cost, value } = plan.totals() + step.change;
            let next = Candidate { cost, value, base: selection.into(), extra: [].into() };
            if best.iter().flatten().any(|best| best.node == step.node) {
                let steps_left = steps_left.checked_sub(1).unwrap_or(STEPS_A_CHOICE);
                walks.push_back(Walk { plan: next.clone(), promising: promising.clone(), steps_left });
            }
            news.push(next);
        }
        run.offer_all(news);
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
fn keep_news(run: &Run, from: Totals, moves: &mut Vec<Move>) {
    let board = run.board.read();
    moves.retain(|step| board.wants(from.cost + step.change.cost, from.value + step.change.value));
    drop(board);
    moves.sort_by_number(|step| -step.change.value);
    let mut cheapest = i64::MAX;
    moves.retain(|step| {
        let is_cheaper = step.change.cost < cheapest;
        cheapest = cheapest.min(step.change.cost);
        is_cheaper
    });
    moves.reverse();
}
