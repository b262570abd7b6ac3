//! A first plan at once: down the ranking by value for cost, each row is taken with all that it needs if that fits.

use std::cmp::Reverse;

use ordered_float::OrderedFloat;
use search::bits;

use crate::methods::Run;
use crate::methods::board::Candidate;
use crate::methods::reduced::{Reduced, Selection};

/// Rows that do not fit may walk this many links in all. Only long chains and dense prerequisites reach it.
const MOST_STEPS: usize = 20_000_000;
/// A front gets this many of the plans on the way.
const SKETCHED_POINTS: i64 = 64;

struct Planner<'a> {
    reduced: &'a Reduced,
    rivals: Vec<Vec<usize>>,
    selection: Selection,
    /// What is left of the budget, and then of each further resource.
    room: Vec<i64>,
    steps: usize,
}

pub fn offer(run: &Run) {
    let reduced = run.reduced;
    let graph = &reduced.graph;
    let costs = graph.least_costs();
    let mut ranking: Vec<usize> =
        (0..graph.len()).filter(|&node| graph.nodes[node].value > 0 && costs[node] <= run.room).collect();
    ranking.sort_by_cached_key(|&node| Reverse(OrderedFloat(graph.nodes[node].value as f64 / costs[node] as f64)));
    let mut planner = Planner::new(reduced, run.room);
    let mut plans = Vec::new();
    for node in ranking {
        planner.take(node);
        if planner.steps > MOST_STEPS {
            break;
        } else if run.front && run.room - planner.room[0] > (run.room / SKETCHED_POINTS + 1) * plans.len() as i64 {
            plans.push(Candidate::of(planner.selection.clone(), reduced));
        }
    }
    plans.push(Candidate::of(planner.selection, reduced));
    run.offer_all(plans);
}

impl<'a> Planner<'a> {
    fn new(reduced: &'a Reduced, budget: i64) -> Self {
        let room = [budget].into_iter().chain(reduced.resources.iter().map(|capacity| capacity.limit)).collect();
        Self { reduced, rivals: reduced.graph.rivals(), selection: reduced.nothing(), room, steps: 0 }
    }

    /// Takes a node with all that it needs, or changes nothing.
    fn take(&mut self, goal: usize) {
        let graph = &self.reduced.graph;
        let mut taken = Vec::new();
        let mut pending = vec![goal];
        while let Some(node) = pending.pop() {
            if bits::has(&self.selection, node) {
                continue;
            }
            self.flip(node);
            taken.push(node);
            let clashes = self.rivals[node].iter().any(|&rival| bits::has(&self.selection, rival));
            if clashes || self.room.iter().any(|&room| room < 0) {
                for node in taken {
                    self.flip(node);
                }
                return;
            }
            self.steps += self.room.len() + self.rivals[node].len() + graph.needs(node).len();
            pending.extend(graph.needs(node));
        }
    }

    fn flip(&mut self, node: usize) {
        let sign = if bits::has(&self.selection, node) { 1 } else { -1 };
        self.selection[node / 64] ^= 1 << (node % 64);
        let uses = self.reduced.resources.iter().map(|capacity| capacity.uses[node]);
        for (room, amount) in self.room.iter_mut().zip([self.reduced.graph.nodes[node].cost].into_iter().chain(uses)) {
            *room += sign * amount;
        }
    }
}
