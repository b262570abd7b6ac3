//! The basic-stakeholder formulation that the heuristics move in: a plan is a set of goals, the nodes with a value.
//!
//! A move adds or drops one goal, and is evaluated from that goal's closure alone.

use fastrand::Rng;
use input::Result;
use search::{Parameter, bits};

use super::closure::Totals;
use super::reduced::{Reduced, Selection};
use super::{Found, Run};

pub const RESTARTS: Parameter =
    Parameter::number("restarts", "10", 1.0..=1e6, "Independent runs, of which the best is kept");
pub const PENALTY: Parameter =
    Parameter::number("penalty", "2", 0.0..=1e6, "Cost of overspending, as a multiple of the average value per cost");

pub struct Goals<'a> {
    reduced: &'a Reduced,
    pub closures: Vec<Vec<u32>>,
    costs: Vec<i64>,
    values: Vec<i64>,
}

impl<'a> Goals<'a> {
    pub fn new(reduced: &'a Reduced) -> Result<Self> {
        let closures = reduced.closures()?;
        let values = closures.iter().map(|closure| reduced.graph.nodes[closure[0] as usize].value).collect();
        Ok(Self { reduced, closures, costs: reduced.graph.nodes.iter().map(|node| node.cost).collect(), values })
    }

    pub fn len(&self) -> usize {
        self.closures.len()
    }

    pub fn value(&self, goal: usize) -> i64 {
        self.values[goal]
    }

    pub fn selection(&self, chosen: &[bool]) -> Selection {
        let closures = self.closures.iter().zip(chosen).filter(|(_, chosen)| **chosen);
        bits::collect(self.costs.len(), closures.flat_map(|(closure, _)| closure).map(|&node| node as usize))
    }

    pub fn takes(&self, goal: usize, node: u32) -> bool {
        self.closures[goal].contains(&node)
    }

    /// Whether anything but the budget limits a plan.
    pub fn constrained(&self) -> bool {
        !self.reduced.graph.conflicts.is_empty() || !self.reduced.resources.is_empty()
    }
}

pub struct Walk<'a> {
    pub goals: &'a Goals<'a>,
    pub chosen: Vec<bool>,
    /// For each node, how many chosen goals take it.
    takers: Vec<u32>,
    pub cost: i64,
    pub value: i64,
}

impl<'a> Walk<'a> {
    pub fn new(goals: &'a Goals) -> Self {
        Self { goals, chosen: vec![false; goals.len()], takers: vec![0; goals.costs.len()], cost: 0, value: 0 }
    }

    pub fn takes(&self, node: usize) -> bool {
        self.takers[node] > 0
    }

    /// The change in cost from adding or dropping a goal.
    pub fn cost_change(&self, goal: usize) -> i64 {
        let alone = u32::from(self.chosen[goal]);
        let own = |&node: &u32| self.goals.costs[node as usize] * i64::from(self.takers[node as usize] == alone);
        let cost: i64 = self.goals.closures[goal].iter().map(own).sum();
        if self.chosen[goal] { -cost } else { cost }
    }

    pub fn value_change(&self, goal: usize) -> i64 {
        if self.chosen[goal] { -self.goals.values[goal] } else { self.goals.values[goal] }
    }

    /// Exclusions and further resources are never broken, not even for a penalty.
    pub fn may_flip(&self, goal: usize) -> bool {
        self.chosen[goal] || !self.goals.constrained() || {
            let taken = (0..self.takers.len()).filter(|&node| self.takes(node));
            let added = self.goals.closures[goal].iter().map(|&node| node as usize);
            self.goals.reduced.allows(&bits::collect(self.takers.len(), taken.chain(added)))
        }
    }

    pub fn flip(&mut self, goal: usize) {
        self.cost += self.cost_change(goal);
        self.value += self.value_change(goal);
        self.chosen[goal] ^= true;
        let change = if self.chosen[goal] { 1 } else { -1 };
        for &node in &self.goals.closures[goal] {
            self.takers[node as usize] = self.takers[node as usize].wrapping_add_signed(change);
        }
    }
}

/// A local search on Bagnall's objective, value less a penalty for overspending, that keeps its best plan in budget.
pub struct PlanSearch<'a> {
    pub walk: Walk<'a>,
    pub rng: Rng,
    run: &'a Run<'a>,
    penalty: f64,
    best_value: i64,
    best: Vec<bool>,
    best_seconds: f64,
    posted: i64,
}

impl PlanSearch<'_> {
    /// Starts `count` searches from random plans within the budget, and offers the best.
    pub fn restart(run: &Run, count: usize, search: impl Fn(&mut PlanSearch) + Sync) -> Result<()> {
        run.bound_by_hull();
        let goals = Goals::new(run.reduced)?;
        if goals.len() == 0 {
            return Ok(());
        }
        let Totals { cost, value } = run.reduced.graph.totals();
        let penalty = run.parameters.number("penalty") * value as f64 / cost.max(1) as f64;
        let earlier = run.board.lock().plans();
        let bests = run.control.map(count, |restart| {
            if restart > 0 && run.control.expired() {
                return None;
            }
            let rng = run.control.rng(restart as u64);
            let mut state = PlanSearch {
                walk: Walk::new(&goals),
                rng,
                run,
                penalty,
                best_value: 0,
                best: Vec::new(),
                best_seconds: 0.0,
                posted: 0,
            };
            let mut order: Vec<usize> = (0..goals.len()).collect();
            state.rng.shuffle(&mut order);
            for goal in order {
                if state.rng.bool()
                    && state.walk.cost + state.walk.cost_change(goal) <= run.room
                    && state.walk.may_flip(goal)
                {
                    state.flip(goal);
                }
            }
            search(&mut state);
            Some(Found { selection: goals.selection(&state.best), seconds: state.best_seconds })
        });
        // Plans posted on the way depend on timing; the answer must not.
        run.board.update().go_back_to(earlier);
        for best in bests.into_iter().flatten() {
            run.offer_found(best);
        }
        Ok(())
    }

    pub fn random_goal(&mut self) -> usize {
        // A 32-bit draw gives the same stream in the browser as natively.
        self.rng.u32(..self.walk.goals.len() as u32) as usize
    }

    /// The gain in the objective, in the graph's units of value.
    pub fn benefit(&self, goal: usize) -> f64 {
        let excess = |cost: i64| (cost - self.run.room).max(0);
        let overspent = excess(self.walk.cost + self.walk.cost_change(goal)) - excess(self.walk.cost);
        if self.walk.may_flip(goal) {
            self.walk.value_change(goal) as f64 - self.penalty * overspent as f64
        } else {
            f64::NEG_INFINITY
        }
    }

    pub fn flip(&mut self, goal: usize) {
        self.walk.flip(goal);
        if self.walk.cost <= self.run.room && self.walk.value > self.best_value {
            self.best_value = self.walk.value;
            self.best.clone_from(&self.walk.chosen);
            self.best_seconds = self.run.control.elapsed();
        }
    }

    /// Also shows the best plan so far.
    pub fn expired(&mut self) -> bool {
        if std::mem::replace(&mut self.posted, self.best_value) < self.best_value {
            self.run.offer(self.walk.goals.selection(&self.best));
        }
        self.run.control.expired()
    }
}
