//! A lower bound from tuples of which no two fit in one product, found by tabu search.
//!
//! Invariant: of any two members, one forbids a literal of the other. Each member is required, so each takes a product
//! of its own, and their number is a bound whatever the search does.

use fastrand::Rng;

use crate::input::sort_with;
use crate::pairwise::methods::Run;
use crate::pairwise::space::tuples::{Tuple, Tuples};
use crate::search::bits::{self, Matrix};
use crate::search::{Control, Engine, Lit, LitSet, pick};

/// Each move looks at every candidate, so their number sets the speed.
const CANDIDATES: usize = 20_000;
/// Of more tuples than this, only a sample is rated.
const MOST_RATED: usize = 4_000_000;
/// The steps for which candidates serve, and those that a new best clique adds.
const STEPS_A_ROUND: u64 = 2000;
const STEPS_AFTER_NEWS: u64 = 500;
/// Every so many rounds start from nothing, since the best clique may be a dead end.
const FRESH_START_EVERY: usize = 3;
/// Fitting with more members than this makes a candidate no worse.
const MOST_FITS_RATED: usize = 4;
/// The least number of steps for which a candidate is not chosen again.
const TABU_STEPS: usize = 10;
/// Out of 256 moves, those that evict two members, to leave a plateau.
const DOUBLE_SWAPS: u8 = 8;
/// Half of the moves start among this part of the candidates, the best rated.
const FAVOURED_PART: usize = 16;
const POLL_EVERY: u64 = 16;

/// Lower is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rated {
    commonness: usize,
    weakness: u32,
    tuple: Tuple,
}

/// A tuple, and the literals that no product with it can have.
#[derive(Clone)]
pub struct Member {
    pub tuple: Tuple,
    pub forbidden: Vec<u64>,
}

impl Member {
    #[inline]
    pub fn excludes(&self, tuple: Tuple) -> bool {
        tuple.iter().any(|&lit| self.forbidden.has(lit))
    }
}

pub struct CliqueSearch<'a> {
    run: &'a Run<'a>,
    essential: &'a Tuples,
    engine: Engine,
    rng: Rng,
    /// For each literal, how many literals it rules out.
    strengths: Vec<u32>,
    candidates: Vec<Tuple>,
    /// For each candidate, how many members it could share a product with.
    fits: Vec<u32>,
    banned_until: Vec<u64>,
    members: Vec<Member>,
    best: Vec<Member>,
    step: u64,
    /// The step at which the candidates are drawn anew.
    stale_at: u64,
    round: usize,
}

impl<'a> CliqueSearch<'a> {
    pub fn new(run: &'a Run<'a>, essential: &'a Tuples) -> Self {
        let valid = &run.survey.valid;
        Self {
            run,
            essential,
            engine: run.survey.engine.clone(),
            rng: run.control.rng(1000),
            strengths: Lit::below(valid.literals)
                .map(|lit| (valid.literals - bits::count(valid.partners(lit))) as u32)
                .collect(),
            candidates: Vec::new(),
            fits: Vec::new(),
            banned_until: Vec::new(),
            members: Vec::new(),
            best: Vec::new(),
            step: 0,
            stale_at: 0,
            round: 0,
        }
    }

    pub fn best(&self) -> &[Member] {
        &self.best
    }

    pub fn search(&mut self, control: Control, steps: usize) {
        for _ in 0..steps {
            if self.step >= self.stale_at {
                self.draw_candidates();
            }
            if self.candidates.is_empty()
                || (self.step.is_multiple_of(POLL_EVERY) && (control.expired() || self.run.board.read().is_settled()))
            {
                return;
            }
            self.make_move();
            if self.members.len() > self.best.len() {
                self.best.clone_from(&self.members);
                self.run.board.write().apart = self.best.iter().map(|member| member.tuple).collect();
                self.run.raise_bound(self.best.len());
                self.stale_at = self.stale_at.max(self.step + STEPS_AFTER_NEWS);
            }
        }
    }

    /// A clique as large as a suite has one tuple from each product, which no other product covers. So the candidates
    /// are each product's rarest tuples, and those that fit with few members of the best clique so far.
    fn draw_candidates(&mut self) {
        self.round += 1;
        let suite = self.run.board.read().suite.clone().unwrap_or_default();
        let literals = self.essential.literals;
        let holders = self.run.space.holders(&suite);
        self.members = if self.round.is_multiple_of(FRESH_START_EVERY) { Vec::new() } else { self.best.clone() };
        let mut forbidding = Matrix::new(0, literals);
        for member in &self.members {
            forbidding.push(&member.forbidden);
        }
        let forbidding = forbidding.transposed(literals);

        let wanted = CANDIDATES.max(4 * suite.len());
        let mut rated: Vec<Rated> = Vec::new();
        let stride = 1 + bits::count(self.essential.words()) / MOST_RATED;
        for tuple in self.essential.iter().skip(pick(&mut self.rng, stride)).step_by(stride) {
            let fits = self.members.len() - count_joined(&forbidding, tuple, |a, b| a | b);
            let products = count_joined(&holders, tuple, |a, b| a & b);
            // Up to a factor of two by chance, so that rounds differ.
            let strength =
                (self.strengths[tuple[0].index()] + self.strengths[tuple[2].index()]) * (8 + self.rng.u32(..8));
            rated.push(Rated {
                commonness: fits.min(MOST_FITS_RATED) + 2 * products,
                weakness: u32::MAX - strength,
                tuple,
            });
            if rated.len() == 2 * wanted {
                rated.select_nth_unstable(wanted);
                rated.truncate(wanted);
            }
        }
        sort_with(&mut rated, Ord::cmp);
        self.candidates = rated.into_iter().take(wanted).map(|entry| entry.tuple).collect();
        self.fits = vec![0; self.candidates.len()];
        self.banned_until = vec![0; self.candidates.len()];
        for member in std::mem::take(&mut self.members) {
            self.add(member);
        }
        self.stale_at = self.step + STEPS_A_ROUND + 2 * suite.len() as u64;
    }

    fn count_fits(&mut self, member: &Member, change: i32) {
        let allowed: Vec<i32> =
            Lit::below(self.essential.literals).map(|lit| if member.forbidden.has(lit) { 0 } else { change }).collect();
        for (fits, &[a, b, c]) in self.fits.iter_mut().zip(&self.candidates) {
            *fits = fits.wrapping_add_signed(allowed[a.index()] & allowed[b.index()] & allowed[c.index()]);
        }
    }

    fn add(&mut self, member: Member) {
        self.count_fits(&member, 1);
        self.members.push(member);
    }

    /// Adds a candidate that excludes all members, or else swaps one in, or now and then forces one in.
    fn make_move(&mut self) {
        self.step += 1;
        let count = self.candidates.len();
        let among = if self.rng.bool() { count } else { count.div_ceil(FAVOURED_PART) };
        let start = pick(&mut self.rng, among);
        let first_with = |fits: u32| {
            (start..count)
                .chain(0..start)
                .find(|&place| self.fits[place] == fits && self.banned_until[place] < self.step)
        };
        let chosen =
            first_with(0).or_else(|| first_with(if self.rng.u8(..) < DOUBLE_SWAPS { 2 } else { 1 })).unwrap_or(start);
        let tuple = self.candidates[chosen];
        while let Some(place) = self.members.iter().position(|member| !member.excludes(tuple)) {
            let evicted = self.members.swap_remove(place);
            self.count_fits(&evicted, -1);
        }
        self.banned_until[chosen] =
            self.step + (TABU_STEPS + pick(&mut self.rng, TABU_STEPS + self.members.len())) as u64;
        let member = self.member(tuple);
        self.add(member);
    }

    /// A literal is forbidden if it makes no valid pair with something that the tuple implies.
    fn member(&mut self, tuple: Tuple) -> Member {
        let level = self.engine.level();
        let mut allowed = vec![u64::MAX; bits::words_for(self.essential.literals)];
        if self.engine.assume_all(&tuple) {
            for &lit in self.engine.since(level).iter().filter(|&&lit| self.run.space.tracks(lit)) {
                bits::intersect(&mut allowed, self.run.survey.valid.partners(lit));
            }
        }
        self.engine.undo(level);
        Member { tuple, forbidden: allowed.into_iter().map(|word| !word).collect() }
    }
}

/// Joins the rows of a tuple's literals, and counts the result.
#[inline]
fn count_joined(matrix: &Matrix, [a, b, c]: Tuple, join: impl Fn(u64, u64) -> u64) -> usize {
    let words = matrix.row(a.index()).iter().zip(matrix.row(b.index())).zip(matrix.row(c.index()));
    words.map(|((&a, &b), &c)| join(join(a, b), c).count_ones() as usize).sum()
}
