//! One node of the tree: its decisions, its relaxation, and the work of bounding it.

use std::sync::Arc;

use super::bound::Bound;
use super::branching::Decision;
use super::core::Core;
use super::domain::Domain;
use super::rounding::round;
use super::simplex::{Dual, Primal};
use super::{Ilp, IlpSolution};
use crate::Control;

/// A node gets a core of its own once at most this share of its variables is free. The simplex must then start
/// afresh, but every step below is quicker.
const SHRINK_AT: f64 = 0.5;

/// The best solution so far.
#[derive(Clone)]
pub struct Incumbent {
    pub best: Option<IlpSolution>,
    /// Only solutions that are worth more are looked for.
    pub cutoff: i64,
}

impl Incumbent {
    pub fn none(ilp: &Ilp) -> Self {
        Self { best: None, cutoff: ilp.objective.iter().map(|&gain| gain.min(0)).sum::<i64>() - 1 }
    }

    /// Returns whether the solution is the new best.
    pub fn offer(&mut self, solution: IlpSolution) -> bool {
        let better = solution.worth > self.cutoff;
        if better {
            self.cutoff = solution.worth;
            self.best = Some(solution);
        }
        better
    }
}

#[derive(Clone)]
pub struct Node {
    pub core: Arc<Core>,
    pub domain: Domain,
    primal: Option<Primal>,
    dual: Option<Dual>,
}

/// What bounding found out about a node that may hold a better solution.
pub struct Relaxed {
    pub bound: Bound,
    pub point: Option<Vec<f64>>,
}

impl Node {
    /// `None` where the rows contradict one another outright.
    pub fn of(core: Core) -> Option<Self> {
        Some(Self { domain: Domain::new(&core)?, core: Arc::new(core), primal: None, dual: None })
    }

    /// Roughly what the two simplex states take.
    pub fn bytes(&self) -> usize {
        let terms: usize = self.core.rows.iter().map(|row| row.terms.len()).sum();
        8_000 + 1_200 * self.core.len() + 600 * self.core.rows.len() + 100 * terms
    }

    /// `None` where the decision breaks a row.
    pub fn deciding(mut self, decision: Decision, control: Control) -> Option<Self> {
        if !self.domain.decide(&self.core, decision.variable, decision.on) {
            return None;
        }
        if !self.is_shrunken() {
            self.fix_in_dual(decision.variable, control);
        }
        Some(self)
    }

    fn is_shrunken(&self) -> bool {
        self.domain.free_count() as f64 <= SHRINK_AT * self.core.len() as f64
    }

    fn fix_in_dual(&mut self, variable: usize, control: Control) {
        let on = self.domain.value(variable) == Some(true);
        self.dual = self.dual.take().and_then(|dual| dual.fixed(variable, on, control));
    }

    /// Bounds the node and narrows it, until neither moves. `None` where it holds nothing better than the incumbent,
    /// which gets the solutions found on the way. Otherwise a variable is still free.
    pub fn relax(&mut self, incumbent: &mut Incumbent, control: Control) -> Option<Relaxed> {
        let mut is_fresh = false;
        loop {
            if self.domain.free_count() == 0 {
                incumbent.offer(self.core.solution(&self.domain));
                return None;
            }
            if self.is_shrunken() || (!is_fresh && (self.primal.is_none() || self.dual.is_none())) {
                *self = Self::of(self.core.restricted(&self.domain))?;
                self.dual = Dual::solve(&self.core, control);
                is_fresh = true;
            }
            let bound = self.bound();
            if !bound.narrow(&self.core, &mut self.domain, incumbent.cutoff) {
                return None;
            } else if self.is_shrunken() || self.follow_domain(control) {
                continue;
            }
            let point = self.primal.as_ref().map(Primal::point);
            let rounded = point.as_ref().and_then(|point| round(&self.core, &self.domain, point, &bound));
            if !rounded.is_some_and(|solution| incumbent.offer(solution)) {
                return Some(Relaxed { bound, point });
            }
        }
    }

    fn bound(&self) -> Bound {
        let plain = Bound::new(&self.core, &self.domain, &[]);
        let Some(dual) = &self.dual else { return plain };
        let priced = Bound::new(&self.core, &self.domain, &dual.prices(&self.core));
        if priced.worth() <= plain.worth() { priced } else { plain }
    }

    /// Brings the relaxation's point into the domain. Returns whether the prices changed with it.
    fn follow_domain(&mut self, control: Control) -> bool {
        let mut primal = self.primal.take().or_else(|| Primal::solve(&self.core, control));
        let mut changed = false;
        while let Some(variable) = primal.as_ref().and_then(|primal| primal.disagreement(&self.domain)) {
            let on = self.domain.value(variable) == Some(true);
            primal = primal.and_then(|primal| primal.fixed(variable, on, control));
            if self.dual.as_ref().is_some_and(|dual| !dual.has_fixed(variable)) {
                self.fix_in_dual(variable, control);
                changed = true;
            }
        }
        self.primal = primal;
        changed
    }
}
