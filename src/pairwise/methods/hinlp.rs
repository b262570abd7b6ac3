//! HINLP (Ferrer et al., section 4.2): each product maximises the quadratic objective, here by branch and bound.

use super::Run;
use super::stepwise::{self, Step};
use crate::input::Result;
use crate::search::{Assignment, Lit, literal, stack};

pub fn run(run: &Run) -> Result<()> {
    stepwise::run(run, best_product)
}

pub fn best_product(step: &mut Step) -> (Assignment, bool) {
    let start = step.good_product(8);
    let open = step.open;
    let promise = |lit: Lit| {
        let best_partners = open.row(lit).as_chunks().0.iter().enumerate().filter(|(other, _)| *other != lit / 2);
        2 * open.row(lit)[lit] + best_partners.map(|(_, &[off, on])| off.max(on)).sum::<i64>()
    };
    let promises: Vec<i64> = (0..open.literals).map(promise).collect();
    let mut search = Search {
        best: (open.gain(&start) - open.constant, start),
        decided: vec![false; open.literals / 2],
        step,
        nodes: 0,
    };
    let finished = search.descend(promises, 0, 0);
    (search.best.1, finished)
}

struct Search<'s, 'a, 'w> {
    step: &'s mut Step<'a, 'w>,
    best: (i64, Assignment),
    decided: Vec<bool>,
    nodes: u64,
}

impl Search<'_, '_, '_> {
    /// A literal's promise is twice what it earns with decided literals, plus the most that it can earn with each open
    /// variable. Each open pair is promised from both ends, so half the sum of the best promises bounds the gain.
    fn descend(&mut self, mut promises: Vec<i64>, mut earned: i64, level: usize) -> bool {
        let (open, engine) = (self.step.open, &self.step.walker.engine);
        let news: Vec<Lit> = engine.since(level).filter(|&lit| lit < open.literals).collect();
        for &lit in &news {
            let (row, opposite) = (open.row(lit), open.row(lit ^ 1));
            self.decided[lit / 2] = true;
            let partners = (0..self.decided.len()).filter(|&other| self.decided[other]);
            earned += partners.map(|other| row[literal(other, engine.is_true(literal(other, true)))]).sum::<i64>();
            promises
                .iter_mut()
                .zip(row)
                .zip(opposite)
                .for_each(|((promise, &weight), &other)| *promise += 2 * weight - weight.max(other));
        }
        let finished = self.branch(&promises, earned);
        news.iter().for_each(|&lit| self.decided[lit / 2] = false);
        finished
    }

    fn branch(&mut self, promises: &[i64], earned: i64) -> bool {
        self.nodes += 1;
        let Some(_level) = stack::descend() else { return false };
        if self.nodes.is_multiple_of(64) && self.step.control.expired() {
            return false;
        }
        let choices = (0..self.decided.len()).filter(|&variable| !self.decided[variable]);
        let favoured = choices.map(|variable| literal(variable, promises[2 * variable + 1] > promises[2 * variable]));
        if earned + favoured.clone().map(|lit| promises[lit]).sum::<i64>() / 2 <= self.best.0 {
            return true;
        }
        let Some(lit) = favoured.max_by_key(|&lit| 2 * promises[lit] - promises[lit ^ 1]) else {
            self.best = (earned, self.step.walker.witness.clone());
            return true;
        };
        let level = self.step.walker.engine.level();
        [lit, lit ^ 1].into_iter().all(|lit| {
            let finished = self
                .step
                .walker
                .require(&[lit])
                .is_some_and(|fits| !fits || self.descend(promises.to_vec(), earned, level));
            self.step.walker.engine.undo(level);
            finished
        })
    }
}
