//! Unit propagation with an undo trail, and small repairs of known solutions.
//!
//! Product searches make millions of tiny changes to valid assignments, which a SAT solver's interface cannot do in
//! time proportional to the change.
//!
//! Invariant: the trail is closed under propagation, and holds no conflict.

use fastrand::Rng;

use super::{Lit, LitSet, bits, pick};

/// One repair in this many does not try the hidden variables first, so that no choice is ruled out.
const EVEN_HANDED_ONE_IN: u8 = 4;

/// Where a clause of three or more literals lies in the arena.
#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    length: u32,
}

impl Clause {
    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.length) as usize
    }
}

#[derive(Clone, Copy)]
struct Watch {
    clause: Clause,
    /// Another of the clause's literals. While it is true, the clause need not be read.
    blocker: Lit,
}

#[derive(Clone)]
pub struct Engine {
    /// What each literal implies through binary clauses.
    implied: Vec<Vec<Lit>>,
    /// The literals of all longer clauses. The first two of each are watched.
    arena: Vec<Lit>,
    watches: Vec<Vec<Watch>>,
    occurrences: Vec<Vec<Clause>>,
    truths: Vec<u64>,
    trail: Vec<Lit>,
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
        for clause in clauses.iter().filter(|clause| clause.len() > 1) {
            engine.attach(clause);
        }
        for clause in clauses.iter().filter(|clause| clause.len() < 2) {
            if !engine.assume(*clause.first()?) {
                return None;
            }
        }
        Some(engine)
    }

    fn attach(&mut self, lits: &[Lit]) {
        if let [a, b] = *lits {
            self.implied[(!a).index()].push(b);
            self.implied[(!b).index()].push(a);
            return;
        }
        let clause = Clause { start: self.arena.len() as u32, length: lits.len() as u32 };
        self.arena.extend(lits);
        self.watches[lits[0].index()].push(Watch { clause, blocker: lits[1] });
        self.watches[lits[1].index()].push(Watch { clause, blocker: lits[0] });
        for lit in lits {
            self.occurrences[lit.index()].push(clause);
        }
    }

    /// Adds a consequence of the clauses. Nothing may be assumed at the time.
    pub fn learn(&mut self, clause: &[Lit]) {
        if self.satisfies(clause) {
            return;
        }
        let open: Vec<Lit> = clause.iter().copied().filter(|&lit| self.is_open(lit)).collect();
        match open[..] {
            [] => {}
            [fact] => _ = self.assume(fact),
            _ => self.attach(&open),
        }
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.truths.has(lit)
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        let first = lit.var().negative().index();
        self.truths[first / 64] >> (first % 64) & 0b11 == 0
    }

    #[inline]
    pub fn satisfies(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|&lit| self.is_true(lit))
    }

    pub fn truths(&self) -> &[u64] {
        &self.truths
    }

    pub fn level(&self) -> usize {
        self.trail.len()
    }

    /// The literals made true since `level`.
    pub fn since(&self, level: usize) -> &[Lit] {
        &self.trail[level..]
    }

    pub fn undo(&mut self, level: usize) {
        for &lit in &self.trail[level..] {
            self.truths.exclude(lit);
        }
        self.trail.truncate(level);
        debug_assert!(self.trail.last().is_none_or(|&lit| self.is_true(lit)));
    }

    /// Makes a literal true, with its consequences. On a conflict nothing changes.
    #[must_use]
    pub fn assume(&mut self, lit: Lit) -> bool {
        if !self.is_open(lit) {
            return self.is_true(lit);
        }
        let level = self.level();
        self.truths.include(lit);
        debug_assert!(!self.is_true(!lit));
        self.trail.push(lit);
        let mut next = level;
        while let Some(&lit) = self.trail.get(next) {
            next += 1;
            if !(self.follow_binaries(lit) && self.follow_watches(!lit)) {
                self.undo(level);
                return false;
            }
        }
        true
    }

    #[must_use]
    pub fn assume_all(&mut self, lits: &[Lit]) -> bool {
        let level = self.level();
        for &lit in lits {
            if !self.assume(lit) {
                self.undo(level);
                return false;
            }
        }
        true
    }

    #[inline]
    fn follow_binaries(&mut self, lit: Lit) -> bool {
        for &other in &self.implied[lit.index()] {
            if !self.truths.has(other) {
                if self.truths.has(!other) {
                    return false;
                }
                self.truths.include(other);
                self.trail.push(other);
            }
        }
        true
    }

    #[inline]
    fn follow_watches(&mut self, falsified: Lit) -> bool {
        let mut place = 0;
        while let Some(&Watch { clause, blocker }) = self.watches[falsified.index()].get(place) {
            if !self.truths.has(blocker) {
                let lits = &mut self.arena[clause.range()];
                if lits[0] == falsified {
                    lits.swap(0, 1);
                }
                let other = lits[0];
                if self.truths.has(other) {
                    self.watches[falsified.index()][place].blocker = other;
                } else if let Some(spare) = (2..lits.len()).find(|&spare| !self.truths.has(!lits[spare])) {
                    lits.swap(1, spare);
                    self.watches[lits[1].index()].push(Watch { clause, blocker: other });
                    self.watches[falsified.index()].swap_remove(place);
                    continue;
                } else if self.truths.has(!other) {
                    return false;
                } else {
                    self.truths.include(other);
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
        let start = self.level();
        let mut next = level;
        changes.clear();
        while let Some(&lit) = self.trail.get(next) {
            next += 1;
            if solution.has(lit) {
                continue;
            }
            changes.push(lit);
            if changes.len() > most {
                self.undo(start);
                return false;
            }
            for place in 0..self.occurrences[(!lit).index()].len() {
                let clause = self.occurrences[(!lit).index()][place];
                let holds = |&lit: &Lit| self.is_true(lit) || (solution.has(lit) && !self.is_true(!lit));
                if !self.arena[clause.range()].iter().any(holds) && !self.mend(clause, &mut guide) {
                    self.undo(start);
                    return false;
                }
            }
        }
        self.undo(start);
        true
    }

    fn mend(&mut self, clause: Clause, guide: &mut Guide) -> bool {
        match guide {
            Guide::Witness(witness) => match self.arena[clause.range()].iter().find(|&&lit| witness.has(lit)) {
                Some(&lit) => self.assume(lit),
                None => false,
            },
            Guide::Chance(rng) => {
                let first = pick(rng, clause.length as usize);
                let hidden_first = rng.u8(..EVEN_HANDED_ONE_IN) > 0;
                (hidden_first && self.assume_one(clause, first, self.first_hidden)) || self.assume_one(clause, first, 0)
            }
        }
    }

    /// Assumes the first literal that fits, going round the clause from `first`, of the variables from `lowest` on.
    fn assume_one(&mut self, clause: Clause, first: usize, lowest: usize) -> bool {
        for place in (first..clause.length as usize).chain(0..first) {
            let lit = self.arena[clause.start as usize + place];
            if lit.var().index() >= lowest && self.assume(lit) {
                return true;
            }
        }
        false
    }
}
