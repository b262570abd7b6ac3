//! Unit propagation with an undo trail, and small repairs of known solutions.
//!
//! Product searches make millions of tiny changes to valid assignments, which a SAT solver's interface cannot do in
//! time proportional to the change.

use fastrand::Rng;

use super::{Lit, bits, variable};

/// A full solution, as the set of its true literals.
pub type Assignment = Vec<u64>;

#[derive(Clone)]
pub struct Engine {
    /// What each literal implies through binary clauses.
    implied: Vec<Vec<u32>>,
    /// Longer clauses, each as its length and then its literals. The first two are watched.
    arena: Vec<u32>,
    /// For each literal, the clauses that watch it, each with another of its literals for a quick exit.
    watches: Vec<Vec<(u32, u32)>>,
    occurrences: Vec<Vec<u32>>,
    truths: Vec<u64>,
    trail: Vec<u32>,
    /// Variables from here on do not count for coverage, so repairs change them first.
    pub first_hidden: usize,
}

/// How a repair satisfies a clause that it broke.
pub enum Guide<'a> {
    Chance(&'a mut Rng),
    /// A solution that agrees with all assumptions. Such a repair cannot fail.
    Witness(&'a [u64]),
}

impl Engine {
    /// Clauses must be free of repeated variables. `None` where propagation alone refutes them.
    pub fn new(variables: usize, clauses: &[Vec<Lit>]) -> Option<Self> {
        let literals = 2 * variables;
        let mut engine = Self {
            implied: vec![Vec::new(); literals],
            arena: Vec::new(),
            watches: vec![Vec::new(); literals],
            occurrences: vec![Vec::new(); literals],
            truths: bits::empty(literals),
            trail: Vec::new(),
            first_hidden: variables,
        };
        clauses.iter().filter(|clause| clause.len() > 1).for_each(|clause| engine.attach(clause));
        let mut units = clauses.iter().filter(|clause| clause.len() < 2);
        units.all(|clause| clause.first().is_some_and(|&lit| engine.assume(lit))).then_some(engine)
    }

    fn attach(&mut self, clause: &[Lit]) {
        if let [a, b] = *clause {
            self.implied[a ^ 1].push(b as u32);
            self.implied[b ^ 1].push(a as u32);
            return;
        }
        let at = self.arena.len() as u32;
        self.arena.push(clause.len() as u32);
        self.arena.extend(clause.iter().map(|&lit| lit as u32));
        self.watches[clause[0]].push((at, clause[1] as u32));
        self.watches[clause[1]].push((at, clause[0] as u32));
        clause.iter().for_each(|&lit| self.occurrences[lit].push(at));
    }

    /// Adds a consequence of the clauses. Nothing may be assumed at the time.
    pub fn learn(&mut self, clause: &[Lit]) {
        if !clause.iter().any(|&lit| self.is_true(lit)) {
            match clause.iter().copied().filter(|&lit| self.is_open(lit)).collect::<Vec<_>>()[..] {
                [] => {}
                [fact] => _ = self.assume(fact),
                ref open => self.attach(open),
            }
        }
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        bits::has(&self.truths, lit)
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.truths[lit / 64] >> (lit & 62) & 3 == 0
    }

    pub fn truths(&self) -> &[u64] {
        &self.truths
    }

    pub fn level(&self) -> usize {
        self.trail.len()
    }

    /// The literals made true since `level`.
    pub fn since(&self, level: usize) -> impl Iterator<Item = Lit> + '_ {
        self.trail[level..].iter().map(|&lit| lit as Lit)
    }

    pub fn undo(&mut self, level: usize) {
        self.trail.drain(level..).for_each(|lit| bits::remove(&mut self.truths, lit as Lit));
    }

    /// Makes a literal true, with its consequences. On a conflict nothing changes.
    #[must_use]
    pub fn assume(&mut self, lit: Lit) -> bool {
        if !self.is_open(lit) {
            return self.is_true(lit);
        }
        let level = self.level();
        bits::insert(&mut self.truths, lit);
        self.trail.push(lit as u32);
        let mut next = level;
        while let Some(&lit) = self.trail.get(next) {
            next += 1;
            if !(self.follow_binaries(lit as Lit) && self.follow_watches(lit as Lit ^ 1)) {
                self.undo(level);
                return false;
            }
        }
        true
    }

    #[must_use]
    pub fn assume_all(&mut self, lits: &[Lit]) -> bool {
        let level = self.level();
        lits.iter().all(|&lit| self.assume(lit)) || {
            self.undo(level);
            false
        }
    }

    fn follow_binaries(&mut self, lit: Lit) -> bool {
        for &other in &self.implied[lit] {
            if !bits::has(&self.truths, other as Lit) {
                if bits::has(&self.truths, other as Lit ^ 1) {
                    return false;
                }
                bits::insert(&mut self.truths, other as Lit);
                self.trail.push(other);
            }
        }
        true
    }

    fn follow_watches(&mut self, falsified: Lit) -> bool {
        let mut place = 0;
        while let Some(&(at, blocker)) = self.watches[falsified].get(place) {
            if !bits::has(&self.truths, blocker as Lit) {
                let length = self.arena[at as usize] as usize;
                let clause = &mut self.arena[at as usize + 1..][..length];
                if clause[0] as Lit == falsified {
                    clause.swap(0, 1);
                }
                let other = clause[0];
                if bits::has(&self.truths, other as Lit) {
                    self.watches[falsified][place].1 = other;
                } else if let Some(spare) =
                    (2..length).find(|&spare| !bits::has(&self.truths, clause[spare] as Lit ^ 1))
                {
                    clause.swap(1, spare);
                    self.watches[clause[1] as Lit].push((at, other));
                    self.watches[falsified].swap_remove(place);
                    continue;
                } else if bits::has(&self.truths, other as Lit ^ 1) {
                    return false;
                } else {
                    bits::insert(&mut self.truths, other as Lit);
                    self.trail.push(other);
                }
            }
            place += 1;
        }
        true
    }

    /// Finds at most `most` `changes` (new true literals) that make `solution` agree with all that was assumed since `level`.
    /// It must already agree with what came before. Failure does not mean that there is no way.
    pub fn repair(
        &mut self,
        solution: &[u64],
        level: usize,
        mut guide: Guide,
        most: usize,
        changes: &mut Vec<Lit>,
    ) -> bool {
        let (start, mut next) = (self.level(), level);
        changes.clear();
        while let Some(lit) = self.trail.get(next).map(|&lit| lit as Lit) {
            next += 1;
            if bits::has(solution, lit) {
                continue;
            }
            changes.push(lit);
            if changes.len() > most {
                self.undo(start);
                return false;
            }
            for place in 0..self.occurrences[lit ^ 1].len() {
                let at = self.occurrences[lit ^ 1][place] as usize;
                let clause = &self.arena[at + 1..][..self.arena[at] as usize];
                let holds = |&lit: &u32| {
                    self.is_true(lit as Lit) || (bits::has(solution, lit as Lit) && !self.is_true(lit as Lit ^ 1))
                };
                if !clause.iter().any(holds) && !self.mend(at, &mut guide) {
                    self.undo(start);
                    return false;
                }
            }
        }
        self.undo(start);
        true
    }

    fn mend(&mut self, at: usize, guide: &mut Guide) -> bool {
        let length = self.arena[at] as usize;
        match guide {
            Guide::Witness(witness) => {
                let lit = self.arena[at + 1..][..length].iter().find(|&&lit| bits::has(witness, lit as Lit));
                lit.copied().is_some_and(|lit| self.assume(lit as Lit))
            }
            Guide::Chance(rng) => {
                let (first, hidden_first) = (rng.u32(..length as u32) as usize, rng.u8(..4) > 0);
                (usize::from(!hidden_first)..2).any(|round| {
                    (first..length).chain(0..first).any(|place| {
                        let lit = self.arena[at + 1 + place] as Lit;
                        (round == 1 || variable(lit) >= self.first_hidden) && self.assume(lit)
                    })
                })
            }
        }
    }
}

pub fn apply(solution: &mut [u64], changes: &[Lit]) {
    for &lit in changes {
        bits::remove(solution, lit ^ 1);
        bits::insert(solution, lit);
    }
}

/// The opposite of every literal in a word.
#[inline]
pub fn opposites(word: u64) -> u64 {
    const NEGATIVE: u64 = 0x5555_5555_5555_5555;
    (word & NEGATIVE) << 1 | (word >> 1) & NEGATIVE
}
