//! Builds solutions one decision at a time, without dead ends.
//!
//! Invariant: the witness is a solution that agrees with everything assumed.

use fastrand::Rng;
use input::{Error, Result};

use super::{Assignment, Control, Engine, Guide, Lit, LitSet, Sat, Var, assignment};

/// Random repairs to try. Before a call of the SAT solver, which costs far more, a few more pay.
const REPAIRS_FOR_A_WISH: usize = 2;
const REPAIRS_BEFORE_SAT: usize = 4;
/// For one question without which there is no answer, unless the time limit is longer.
const PATIENCE_SECONDS: usize = 2;
/// Many clauses take time to load, however easy they are.
const CLAUSES_A_SECOND: usize = 100_000;

pub struct Walker<'a> {
    pub engine: Engine,
    pub witness: Assignment,
    pub rng: Rng,
    clauses: &'a [Vec<Lit>],
    variables: usize,
    /// Made when first needed: repairs answer most questions.
    sat: Option<Sat<'a>>,
    /// The level below which the trail holds only facts.
    ground: usize,
    changes: Vec<Lit>,
    control: Control<'a>,
}

impl<'a> Walker<'a> {
    pub fn new(
        engine: Engine,
        variables: usize,
        clauses: &'a [Vec<Lit>],
        witness: Assignment,
        control: Control<'a>,
    ) -> Self {
        let ground = engine.level();
        Self {
            engine,
            witness,
            rng: control.rng(0),
            clauses,
            variables,
            sat: None,
            ground,
            changes: Vec::new(),
            control,
        }
    }

    /// `None` where the clauses have no solution.
    pub fn solve(variables: usize, clauses: &'a [Vec<Lit>], control: Control<'a>) -> Result<Option<Self>> {
        let Some(engine) = Engine::new(variables, clauses) else { return Ok(None) };
        let mut walker = Self::new(engine, variables, clauses, Vec::new(), control);
        Ok(walker.patiently(Self::ask_sat)?.then_some(walker))
    }

    pub fn was_stopped(&self) -> bool {
        self.control.stopped()
    }

    pub fn witnessed(&self, var: Var) -> Lit {
        var.lit(self.witness.has(var.positive()))
    }

    /// Drops all assumptions.
    pub fn reset(&mut self) {
        self.engine.undo(self.ground);
    }

    /// Drops all assumptions and adds a consequence of the clauses.
    pub fn learn(&mut self, clause: &[Lit]) {
        debug_assert!(clause.iter().any(|&lit| self.witness.has(lit)), "a solution breaks the learned clause");
        self.reset();
        self.engine.learn(clause);
        self.ground = self.engine.level();
    }

    fn ask_sat(&mut self) -> Option<bool> {
        let sat = self.sat.get_or_insert_with(|| Sat::with_clauses(self.variables, self.clauses, self.control));
        sat.obey(self.control);
        let found = sat.solve(self.engine.since(self.ground))?;
        if found {
            self.witness = assignment(self.variables, |var| sat.value(var));
            debug_assert!(self.witness_agrees_since(0));
        }
        Some(found)
    }

    fn witness_agrees_since(&self, level: usize) -> bool {
        self.engine.since(level).iter().all(|&lit| self.witness.has(lit))
    }

    fn mend_witness(&mut self, level: usize, tries: usize) -> bool {
        for _ in 0..tries {
            if self.engine.repair(&self.witness, level, Guide::Chance(&mut self.rng), usize::MAX, &mut self.changes) {
                self.witness.apply(&self.changes);
                debug_assert!(self.witness_agrees_since(level));
                return true;
            }
        }
        false
    }

    /// Assumes the literals if a quick repair shows that they fit.
    pub fn prefer(&mut self, lits: &[Lit]) -> bool {
        let level = self.engine.level();
        let fits = self.engine.assume_all(lits) && self.mend_witness(level, REPAIRS_FOR_A_WISH);
        if !fits {
            self.engine.undo(level);
        }
        fits
    }

    /// Assumes the literals exactly if some solution has them too. `None` where the control expired.
    pub fn require(&mut self, lits: &[Lit]) -> Option<bool> {
        let level = self.engine.level();
        if !self.engine.assume_all(lits) {
            return Some(false);
        }
        let fits = if self.mend_witness(level, REPAIRS_BEFORE_SAT) { Some(true) } else { self.ask_sat() };
        if fits != Some(true) {
            self.engine.undo(level);
        }
        fits
    }

    /// Like `require`, but refuses rules that make the question too hard.
    pub fn decide(&mut self, lits: &[Lit]) -> Result<bool> {
        self.patiently(|walker| walker.require(lits))
    }

    /// Like `is_possible`, but refuses rules that make the question too hard.
    pub fn allows(&mut self, lits: &[Lit]) -> Result<bool> {
        self.patiently(|walker| walker.is_possible(lits))
    }

    fn patiently(&mut self, ask: impl FnOnce(&mut Self) -> Option<bool>) -> Result<bool> {
        let control = self.control;
        let seconds = control.limit.max((PATIENCE_SECONDS + self.clauses.len() / CLAUSES_A_SECOND) as f64);
        self.control = control.within(seconds);
        let verdict = ask(self);
        self.control = control;
        match verdict {
            Some(verdict) => Ok(verdict),
            None if !control.expired() => Err(Error::input(format!(
                "the rules are too hard: after {seconds} s it is still unknown whether some choice can meet them; a longer time limit waits longer"
            ))),
            None => Err(Error::stopped()),
        }
    }

    pub fn is_possible(&mut self, lits: &[Lit]) -> Option<bool> {
        let level = self.engine.level();
        let fits = self.require(lits);
        self.engine.undo(level);
        fits
    }

    /// A solution with as many of the wishes as fit, granted in order.
    pub fn granting(&mut self, wishes: impl IntoIterator<Item = Lit>) -> Assignment {
        for wish in wishes {
            self.prefer(&[wish]);
        }
        self.reset();
        self.witness.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::TickingClock;

    #[test]
    fn rules_that_are_too_hard_are_refused() {
        let sits = |pigeon: usize, hole: usize| Var::new(12 * pigeon + hole).positive();
        let mut clauses: Vec<Vec<Lit>> =
            (0..13).map(|pigeon| (0..12).map(|hole| sits(pigeon, hole)).collect()).collect();
        for (a, b) in (0..13).flat_map(|b| (0..b).map(move |a| (a, b))) {
            clauses.extend((0..12).map(|hole| vec![!sits(a, hole), !sits(b, hole)]));
        }
        let clock = TickingClock::new(10.0);
        for (limit, waited) in [(1.0, "after 2 s"), (90.0, "after 90 s")] {
            let control = Control::for_test(1).ticking(&clock).restarted(Some(limit)).untimed();
            let error = Walker::solve(13 * 12, &clauses, control).err().unwrap();
            assert!(error.cause.contains(waited), "{error}");
        }
    }
}
