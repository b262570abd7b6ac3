//! A first solution: stage by stage, switch on what the relaxation likes best, with all that it needs, if it fits.

use ordered_float::OrderedFloat;

use super::core::{Core, Solution};
use super::node::Node;
use crate::{Control, Var};

/// Tries that fail may look at this many variables for each one of the program, all together.
const EFFORT: usize = 200;
/// Once the time has run out, a stage counts as full after so many.
const LATE_FAILURES: usize = 50;

struct Filling<'a> {
    core: &'a Core,
    x: Vec<bool>,
    barred: Vec<bool>,
    /// Each row's limit less its sum.
    slacks: Vec<i64>,
    /// The variables of the present try.
    added: Vec<usize>,
}

/// `root` must be a node of the whole program.
pub fn round(root: &Node, stages: usize, control: Control) -> Option<Solution> {
    let core = &*root.core;
    let mut filling = Filling {
        core,
        x: vec![false; core.len()],
        barred: root.domain.values.iter().map(|&value| value == Some(false)).collect(),
        slacks: core.rows.iter().map(|row| row.limit).collect(),
        added: Vec::new(),
    };
    for variable in (0..core.len()).filter(|&variable| root.domain.values[variable] == Some(true)) {
        filling.switch(variable, true);
    }
    let losses = root.losses();
    let mut effort = EFFORT * core.len();
    let run = core.len() / stages;
    for stage in 0..stages {
        let mut failures_left = if stage > 0 && control.expired() { LATE_FAILURES } else { usize::MAX };
        let is_wanted = |&variable: &usize| core.gains[variable] > 0 || root.basis.x[variable] > 0.5;
        let mut order: Vec<usize> = (stage * run..(stage + 1) * run).filter(is_wanted).collect();
        order.sort_by_cached_key(|&variable| {
            let value = root.basis.x[variable];
            OrderedFloat(-value - losses[variable] * (value - 0.5))
        });
        for variable in order {
            if effort > 0 && failures_left > 0 && !filling.try_adding(variable) {
                effort = effort.saturating_sub(filling.added.len());
                failures_left -= usize::from(!filling.added.is_empty());
            }
        }
    }
    core.solution(filling.x)
}

impl Filling<'_> {
    fn switch(&mut self, variable: usize, on: bool) {
        self.x[variable] = on;
        for entry in self.core.columns.get(variable) {
            self.slacks[entry.row] -= if on { entry.factor } else { -entry.factor };
        }
    }

    fn try_adding(&mut self, start: usize) -> bool {
        self.added.clear();
        if self.x[start] || self.barred[start] {
            return false;
        }
        let before = self.slacks.clone();
        self.added.push(start);
        self.switch(start, true);
        let mut fits = true;
        let mut next = 0;
        while fits && let Some(&variable) = self.added.get(next) {
            next += 1;
            for excluded in self.core.conflicting.get(Var::new(variable).positive().index()) {
                let other = excluded.var().index();
                if excluded.is_positive() {
                    fits &= !self.x[other];
                } else if !self.x[other] {
                    fits &= !self.barred[other];
                    self.added.push(other);
                    self.switch(other, true);
                }
            }
        }
        // Deadlines may overfill a late release at first. Such a row must only get no worse.
        fits &= self.slacks.iter().zip(before).all(|(&slack, before)| slack >= before.min(0));
        if !fits {
            for place in 0..self.added.len() {
                self.switch(self.added[place], false);
            }
        }
        fits
    }
}
