//! Local search for a smaller suite: drop a product, then move its tuples into the others.
//!
//! A move forces one uncovered tuple into the product where that does least harm. Tuples that stay uncovered gain
//! weight, which drives the search out of local optima.

use fastrand::Rng;

use super::tally::Tally;
use crate::pairwise::methods::Run;
use crate::pairwise::methods::board::Products;
use crate::pairwise::space::tuples::{Tuple, Tuples, covers};
use crate::search::{Control, Engine, Guide, Lit, bits, opposites, pick};

/// In a larger suite, a move tries only the products that need the fewest changes.
const TRIED_PRODUCTS: usize = 32;

/// In a suite this large, the dropped product may well be one that no suite can do without.
const LARGE_SUITE: usize = 100;
/// For each lane, the steps after which it tries to do without another product instead.
const PATIENCE: [u64; 4] = [2000, 40, 120, 20_000];

pub struct Shrinker<'a> {
    run: &'a Run<'a>,
    engine: Engine,
    rng: Rng,
    /// The complete suite that the search began from. It has a witness for every tuple.
    complete: Products,
    tally: Tally<'a>,
    /// Recently covered tuples, each with its product and the step until which it stays there.
    frozen: Vec<(Tuple, usize, u64)>,
    step: u64,
    dropped_at: u64,
    patience: u64,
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
            frozen: Vec::new(),
            step: 0,
            dropped_at: 0,
            patience: PATIENCE[lane % PATIENCE.len()],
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
                return;
            }
            // Lanes that lag a little keep going: rebuilding costs more than a product or two.
            if self.complete.is_empty() || self.tally.len() >= best.len() + best.len() / 200 {
                self.tally.load(&best);
                self.complete = best;
            }
            for _ in 0..16 {
                match self.tally.random_uncovered(&mut self.rng) {
                    Some(tuple) if self.is_stuck() => self.replace_a_product(tuple),
                    Some(tuple) => self.cover(tuple),
                    None => {
                        self.complete = self.tally.products().to_vec().into();
                        if self.complete.len() < self.run.board.read().size() {
                            self.run.board.write().offer(self.complete.to_vec());
                        }
                        if self.tally.len() == self.run.fixed.len() {
                            return;
                        }
                        self.tally.drop_least_needed(self.run.fixed.len(), &mut self.rng);
                        self.frozen.clear();
                        self.dropped_at = self.step;
                        break;
                    }
                }
            }
        }
    }

    fn is_stuck(&self) -> bool {
        self.tally.len() >= LARGE_SUITE + self.run.fixed.len()
            && self.step - self.dropped_at > self.patience
            && self.tally.uncovered_at_most(3)
    }

    /// Puts a product for the tuple in the place of one that is little needed, which moves the gap elsewhere.
    fn replace_a_product(&mut self, tuple: Tuple) {
        self.dropped_at = self.step;
        let first = self.run.fixed.len();
        let sample = std::iter::repeat_with(|| first + pick(&mut self.rng, self.tally.len() - first)).take(3);
        let product = sample.min_by_key(|&product| self.tally.needs.total(product));
        if let Some((product, witness)) = product.zip(self.complete.iter().find(|product| covers(product, tuple))) {
            let changes: Vec<Lit> = bits::difference(witness, &self.tally.products()[product]).collect();
            self.tally.change(product, &changes);
        }
    }

    /// The products that need the fewest harmful changes come first, with some chance in it.
    fn choose_candidates(&mut self) {
        let forced = self.run.space.visible(self.engine.truths());
        self.candidates.clear();
        for (place, product) in self.tally.products().iter().enumerate() {
            let is_ruled_out =
                |fixed: &Vec<u64>| fixed.iter().zip(&forced).any(|(&fixed, &forced)| fixed & opposites(forced) != 0);
            if self.run.fixed.get(place).is_some_and(is_ruled_out) {
                continue;
            }
            let (harmful, all) = self.tally.needs.flips(place, product, &forced);
            self.candidates.push(((16 * harmful + all) * (256 + u32::from(self.rng.u8(..))), place));
        }
        if self.candidates.len() > TRIED_PRODUCTS {
            self.candidates.select_nth_unstable(TRIED_PRODUCTS);
            self.candidates.truncate(TRIED_PRODUCTS);
        }
        self.candidates.sort_unstable();
    }

    fn cover(&mut self, tuple: Tuple) {
        self.step += 1;
        self.frozen.retain(|frozen| frozen.2 > self.step);
        let level = self.engine.level();
        let witness = self.complete.iter().position(|product| covers(product, tuple));
        let (Some(witness), true) = (witness, self.engine.assume_all(&tuple)) else { return };
        self.choose_candidates();
        let mut best = Move { score: i64::MIN, product: 0, changes: Vec::new() };
        for &(_, product) in &self.candidates {
            let is_frozen = |lit: &Lit| {
                self.frozen.iter().any(|frozen| frozen.1 == product && frozen.0.contains(&(lit ^ 1)))
                    || self.run.fixed.get(product).is_some_and(|fixed| bits::has(fixed, lit ^ 1))
            };
            if tuple.iter().any(is_frozen) {
                continue;
            }
            // A repair far larger than the best so far hardly ever scores better, and takes long.
            let (solution, first) = (&self.tally.products()[product], best.score == i64::MIN);
            let most = if first { usize::MAX } else { 2 * best.changes.len() + 12 };
            let repaired = self.engine.repair(solution, level, Guide::Chance(&mut self.rng), most, &mut self.changes)
                || (self.changes.len() <= most
                    && self.engine.repair(
                        solution,
                        level,
                        Guide::Witness(&self.complete[witness]),
                        most,
                        &mut self.changes,
                    ));
            if repaired
                && !self.changes.iter().any(is_frozen)
                && let Some(score) = self.tally.score_above(best.score, product, &self.changes)
            {
                (best.score, best.product) = (score, product);
                std::mem::swap(&mut best.changes, &mut self.changes);
            }
        }
        self.engine.undo(level);
        if best.score > i64::MIN {
            self.tally.change(best.product, &best.changes);
            self.frozen.push((tuple, best.product, self.step + 2 + pick(&mut self.rng, 3) as u64));
        }
        if best.score <= 0 {
            self.tally.stress(tuple);
        }
    }
}
