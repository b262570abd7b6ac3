//! A lower bound from tuples of which no two fit in one product, found by tabu search.

use fastrand::Rng;

use crate::pairwise::methods::Run;
use crate::pairwise::space::tuples::{Tuple, Tuples};
use crate::search::bits::{self, Matrix};
use crate::search::{Control, Engine, pick};

/// Each move looks at every candidate, so their number sets the speed.
const CANDIDATES: usize = 20_000;

/// A tuple, and the literals that no product with it can have.
#[derive(Clone)]
pub struct Member {
    pub tuple: Tuple,
    pub forbidden: Vec<u64>,
}

impl Member {
    #[inline]
    pub fn excludes(&self, tuple: Tuple) -> bool {
        tuple.iter().any(|&lit| bits::has(&self.forbidden, lit))
    }
}

pub struct CliqueSearch<'a> {
    run: &'a Run<'a>,
    essential: &'a Tuples,
    engine: Engine,
    rng: Rng,
    /// For each literal, how many literals it rules out.
    strengths: Vec<u32>,
    candidates: Vec<[u32; 3]>,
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
            strengths: (0..valid.literals)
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
                || (self.step.is_multiple_of(16) && (control.expired() || self.run.board.read().is_settled()))
            {
                return;
            }
            self.make_move();
            if self.members.len() > self.best.len() {
                self.best.clone_from(&self.members);
                self.run.raise_bound(self.best.len());
                self.stale_at = self.stale_at.max(self.step + 500);
            }
        }
    }

    /// A clique as large as a suite has one tuple from each product, which no other product covers. So the candidates
    /// are each product's rarest tuples, and those that fit with few members of the best clique so far.
    fn draw_candidates(&mut self) {
        self.round += 1;
        let suite = self.run.board.read().suite.clone().unwrap_or_default();
        let literals = self.essential.literals;
        let mut products = Matrix::new(0, literals);
        suite.iter().for_each(|product| products.push(&self.run.space.visible(product)));
        let holders = products.transposed(literals);
        self.members = if self.round.is_multiple_of(3) { Vec::new() } else { self.best.clone() };
        let mut forbidding = Matrix::new(0, literals);
        self.members.iter().for_each(|member| forbidding.push(&member.forbidden));
        let forbidding = forbidding.transposed(literals);

        let wanted = CANDIDATES.max(4 * suite.len());
        let mut rated: Vec<((usize, u32), [u32; 3])> = Vec::new();
        let total = bits::count(self.essential.words());
        let stride = 1 + total / 4_000_000;
        for [a, b, c] in self.essential.iter().skip(pick(&mut self.rng, stride)).step_by(stride) {
            let together = |matrix: &Matrix, join: fn(u64, u64) -> u64| -> usize {
                let words = matrix.row(a).iter().zip(matrix.row(b)).zip(matrix.row(c));
                words.map(|((&a, &b), &c)| join(join(a, b), c).count_ones() as usize).sum()
            };
            let fits = self.members.len() - together(&forbidding, |a, b| a | b);
            let strength = (self.strengths[a] + self.strengths[c]) * (8 + self.rng.u32(..8));
            rated.push((
                (fits.min(4) + 2 * together(&holders, |a, b| a & b), u32::MAX - strength),
                [a, b, c].map(|lit| lit as u32),
            ));
            if rated.len() == 2 * wanted {
                rated.select_nth_unstable(wanted);
                rated.truncate(wanted);
            }
        }
        rated.sort_unstable();
        self.candidates = rated.into_iter().take(wanted).map(|entry| entry.1).collect();
        self.fits = vec![0; self.candidates.len()];
        self.banned_until = vec![0; self.candidates.len()];
        std::mem::take(&mut self.members).into_iter().for_each(|member| self.add(member));
        self.stale_at = self.step + 2000 + 2 * suite.len() as u64;
    }

    fn count_fits(&mut self, member: &Member, change: i32) {
        let allowed: Vec<i32> = (0..self.essential.literals)
            .map(|lit| if bits::has(&member.forbidden, lit) { 0 } else { change })
            .collect();
        for (fits, &[a, b, c]) in self.fits.iter_mut().zip(&self.candidates) {
            *fits = fits.wrapping_add_signed(allowed[a as usize] & allowed[b as usize] & allowed[c as usize]);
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
        let free = |place: &usize| self.banned_until[*place] < self.step;
        let start = if self.rng.bool() { pick(&mut self.rng, count) } else { pick(&mut self.rng, count.div_ceil(16)) };
        let first_with =
            |fits: u32| (start..count).chain(0..start).filter(|&place| self.fits[place] == fits).find(free);
        let chosen = first_with(0).or_else(|| first_with(if self.rng.u8(..) < 8 { 2 } else { 1 })).unwrap_or(start);
        let tuple = self.candidates[chosen].map(|lit| lit as usize);
        while let Some(place) = self.members.iter().position(|member| !member.excludes(tuple)) {
            let evicted = self.members.swap_remove(place);
            self.count_fits(&evicted, -1);
        }
        self.banned_until[chosen] = self.step + 10 + pick(&mut self.rng, 10 + self.members.len()) as u64;
        let level = self.engine.level();
        let mut allowed = vec![u64::MAX; bits::words_for(self.essential.literals)];
        let implied = self.engine.assume_all(&tuple).then(|| self.engine.since(level)).into_iter().flatten();
        implied
            .filter(|&lit| lit < self.essential.literals)
            .for_each(|lit| bits::intersect(&mut allowed, self.run.survey.valid.partners(lit)));
        self.engine.undo(level);
        self.add(Member { tuple, forbidden: allowed.into_iter().map(|word| !word).collect() });
    }
}
