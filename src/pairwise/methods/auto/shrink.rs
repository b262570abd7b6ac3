//! Local search for a smaller suite: drop a product, then move its tuples into the others.
//!
//! A move forces one uncovered tuple into the product where that does least harm. Tuples that stay uncovered gain
//! weight, which drives the search out of local optima.

use fastrand::Rng;

use super::tally::Tally;
use crate::pairwise::board::Products;
use crate::pairwise::methods::Run;
use crate::pairwise::tuples::{Tuple, Tuples, covers};
use crate::release::methods::auto::tune;
use crate::search::{Control, Engine, Guide, Lit, bits, pick, shuffle};

/// In a larger suite, a move tries only the products that need the fewest changes.
const TRIED_PRODUCTS: usize = 32;

pub struct Shrinker<'a> {
    run: &'a Run<'a>,
    engine: Engine,
    rng: Rng,
    /// The complete suite that the search began from. It has a witness for every tuple.
    complete: Products,
    tally: Tally<'a>,
    /// The step until which each variable of each product stays as it is.
    frozen_until: Vec<u32>,
    step: u32,
    candidates: Vec<(u32, usize)>,
    changes: Vec<Lit>,
}

struct Move {
    score: i64,
    product: usize,
    changes: Vec<Lit>,
}

impl<'a> Shrinker<'a> {
    pub fn new(run: &'a Run<'a>, essential: &'a Tuples, lane: usize) -> Self {
        Self {
            run,
            engine: run.survey.engine.clone(),
            rng: run.control.rng(lane as u64),
            complete: Products::default(),
            tally: Tally::new(run.space, essential),
            frozen_until: Vec::new(),
            step: 0,
            candidates: Vec::new(),
            changes: Vec::new(),
        }
    }

    pub fn search(&mut self, control: Control) {
        loop {
            let (best, settled) = {
                let board = self.run.board.read();
                (board.suite.clone().unwrap_or_default(), board.is_settled())
            };
            if settled || best.len() <= 1 || control.expired() {
                if tune("LOG", 0) > 1 { eprintln!("k {} steps {} open {}", self.tally.len(), self.step, self.tally.uncovered().len()); }
                return;
            }
            // Lanes that lag a little keep going: rebuilding costs more than a product or two.
            if self.complete.is_empty() || self.tally.len() >= best.len() + best.len() / 50 {
                self.tally.load(&best);
                self.complete = best;
            }
            for _ in 0..16 {
                match self.tally.random_uncovered(&mut self.rng) {
                    Some(tuple) => self.cover(tuple),
                    None => {
                        self.complete = self.tally.products().to_vec().into();
                        if self.complete.len() < self.run.board.read().size() {
                            self.run.board.write().offer(self.complete.to_vec());
                        }
                        self.tally.drop_least_needed(&mut self.rng);
                        self.frozen_until.clear();
                        self.frozen_until.resize(self.tally.len() * self.run.space.tracked, 0);
                        break;
                    }
                }
            }
        }
    }

    fn choose_candidates(&mut self) {
        self.candidates.clear();
        self.candidates.extend((0..self.tally.len()).map(|product| (0, product)));
        let tried = tune("TP", TRIED_PRODUCTS as i64) as usize;
        if self.candidates.len() > tried {
            let forced = self.run.space.visible(self.engine.truths());
            let size = bits::count(&forced);
            for (distance, product) in &mut self.candidates {
                let changes = size - bits::count_common(&forced, &self.tally.products()[*product]);
                *distance = changes as u32 * (256 + u32::from(self.rng.u8(..)));
            }
            self.candidates.select_nth_unstable(tried);
            self.candidates.truncate(tried);
        }
        shuffle(&mut self.candidates, &mut self.rng);
    }

    fn cover(&mut self, tuple: Tuple) {
        self.step += 1;
        let (level, tracked) = (self.engine.level(), self.run.space.tracked);
        let witness = self.complete.iter().position(|product| covers(product, tuple));
        let (Some(witness), true) = (witness, self.engine.assume_all(&tuple)) else { return };
        self.choose_candidates();
        let mut best = Move { score: i64::MIN, product: 0, changes: Vec::new() };
        for &(_, product) in &self.candidates {
            let frozen = |lit: &Lit| lit / 2 < tracked && self.frozen_until[product * tracked + lit / 2] > self.step;
            let solution = &self.tally.products()[product];
            if tuple.iter().any(|lit| frozen(lit) && !bits::has(solution, *lit)) {
                continue;
            }
            let repaired = self.engine.repair(solution, level, Guide::Chance(&mut self.rng), &mut self.changes)
                || self.engine.repair(solution, level, Guide::Witness(&self.complete[witness]), &mut self.changes);
            if repaired && !(tune("FA", 1) > 0 && self.changes.iter().any(frozen))
                && let Some(score) = self.tally.score_above(best.score, product, &self.changes)
            {
                (best.score, best.product) = (score, product);
                std::mem::swap(&mut best.changes, &mut self.changes);
            }
        }
        self.engine.undo(level);
        if best.score > i64::MIN && (tune("ACC", 0) == 0 || best.score >= 0 || (tune("ACC", 0) > 1 && self.rng.u32(..tune("ACC", 0) as u32) == 0)) {
            self.tally.change(best.product, &best.changes);
            let until = self.step + tune("TB", 2) as u32 + pick(&mut self.rng, 3) as u32;
            for &lit in tuple.iter() {
                self.frozen_until[best.product * tracked + lit / 2] = until;
            }
        }
        if best.score <= 0 {
            self.tally.stress(tuple);
        }
    }
}
