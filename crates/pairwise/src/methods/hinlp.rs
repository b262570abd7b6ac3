//! HINLP (Ferrer et al., section 4.2): each product maximises the quadratic objective, here by branch and bound.
//!
//! Invariant: a literal's *promise* is twice what it earns with the decided literals, plus the most that it can earn with
//! each open variable. Each open pair is promised from both ends, so half the sum of the best promises bounds the gain.

use input::Result;
use search::{Assignment, Lit, Var, stack};

use super::Run;
use super::stepwise::{self, Chosen, Step, WARM_STARTS};
use crate::space::weights::Weights;

/// Nodes between two looks at the clock.
const POLL_EVERY: u64 = 64;

pub fn run(run: &Run) -> Result<()> {
    stepwise::run(&run.unseeded(), &mut best_product)
}

pub fn best_product(step: &mut Step) -> Chosen {
    let start = step.good_product(WARM_STARTS);
    let open = step.open;
    let promises = Lit::below(open.literals).map(|lit| first_promise(open, lit)).collect();
    let mut search = ProductSearch {
        best_gain: open.gain(&start) - open.constant,
        best: start,
        decided: vec![false; open.literals / 2],
        step,
        nodes: 0,
    };
    let finished = search.descend(promises, 0, 0);
    Chosen { product: search.best, finished }
}

fn first_promise(open: &Weights, lit: Lit) -> i64 {
    let mut promise = 2 * open.of(lit, lit);
    for other in Var::below(open.literals / 2).filter(|&other| other != lit.var()) {
        promise += open.of(lit, other.negative()).max(open.of(lit, other.positive()));
    }
    promise
}

struct ProductSearch<'s, 'a, 'w> {
    step: &'s mut Step<'a, 'w>,
    best: Assignment,
    best_gain: i64,
    decided: Vec<bool>,
    nodes: u64,
}

impl ProductSearch<'_, '_, '_> {
    /// Takes in what was assumed since `level`, and searches below it. False where the search was cut short.
    fn descend(&mut self, mut promises: Vec<i64>, mut earned: i64, level: usize) -> bool {
        let open = self.step.open;
        let engine = &self.step.walker.engine;
        let news: Vec<Lit> = engine.since(level).iter().copied().filter(|lit| lit.index() < open.literals).collect();
        for &lit in &news {
            let row = open.row(lit);
            self.decided[lit.var().index()] = true;
            for other in Var::below(self.decided.len()).filter(|other| self.decided[other.index()]) {
                earned += row[other.lit(engine.is_true(other.positive())).index()];
            }
            for ((promise, &weight), &opposite) in promises.iter_mut().zip(row).zip(open.row(!lit)) {
                *promise += 2 * weight - weight.max(opposite);
            }
        }
        let finished = self.branch(&promises, earned);
        for lit in news {
            self.decided[lit.var().index()] = false;
        }
        finished
    }

    fn branch(&mut self, promises: &[i64], earned: i64) -> bool {
        self.nodes += 1;
        let Some(_level) = stack::descend() else { return false };
        if self.nodes.is_multiple_of(POLL_EVERY) && self.step.control.expired() {
            return false;
        }
        let promise = |lit: Lit| promises[lit.index()];
        let open = Var::below(self.decided.len()).filter(|var| !self.decided[var.index()]);
        let favoured = open.map(|var| var.lit(promise(var.positive()) > promise(var.negative())));
        if earned + favoured.clone().map(promise).sum::<i64>() / 2 <= self.best_gain {
            return true;
        }
        let Some(lit) = favoured.max_by_key(|&lit| 2 * promise(lit) - promise(!lit)) else {
            debug_assert_eq!(earned, self.step.open.gain(&self.step.walker.witness) - self.step.open.constant);
            self.best_gain = earned;
            self.best.clone_from(&self.step.walker.witness);
            return true;
        };
        let level = self.step.walker.engine.level();
        for lit in [lit, !lit] {
            let finished = match self.step.walker.require(&[lit]) {
                Some(true) => self.descend(promises.to_vec(), earned, level),
                Some(false) => true,
                None => false,
            };
            self.step.walker.engine.undo(level);
            if !finished {
                return false;
            }
        }
        true
    }
}
