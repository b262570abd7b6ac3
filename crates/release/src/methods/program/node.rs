//! A node of the tree, and all that is done there short of branching.

use std::sync::Arc;

use super::basis::Basis;
use super::bound::Bound;
use super::core::{Core, Solution};
use super::domain::Domain;
use super::shrink::{Shrunk, shrink};
use super::simplex::{Outcome, Simplex};
use search::{Control, Lit};

/// A value this near to 0 or 1 counts as whole.
pub const NEARLY_WHOLE: f64 = 1e-7;
/// The simplex stops this far below the least worth of interest, so that the bound in integers agrees.
const MARGIN: f64 = 0.02;
const RELATIVE_MARGIN: f64 = 1e-11;
/// The simplex looks at the control after about this much work, and gives up after this many steps a constraint.
const SLICE_WORK: u64 = 2_000_000;
const STEPS_A_CONSTRAINT: u64 = 10;
/// A core is made anew once less than this share of it is free. The smallest are not worth it.
const SHRINK_SHARE: f64 = 0.5;
const SMALLEST_SHRUNK: usize = 24;

#[derive(Clone)]
pub struct Node {
    pub core: Arc<Core>,
    pub domain: Domain,
    pub basis: Basis,
}

/// The best solution, and the worth that a solution must beat to be of interest.
#[derive(Clone)]
pub struct Incumbent {
    pub best: Option<Solution>,
    pub cutoff: i64,
}

/// What one thread needs to visit nodes.
#[derive(Default)]
pub struct Workshop {
    simplex: Simplex,
    pub bound: Bound,
    pub pending: Vec<Lit>,
    /// Counted, not timed, so that a search takes the same course every time.
    pub work: u64,
}

impl Incumbent {
    pub fn offer(&mut self, solution: Solution) {
        self.cutoff = self.cutoff.max(solution.worth);
        if self.best.as_ref().is_none_or(|best| solution.worth > best.worth) {
            self.best = Some(solution);
        }
    }
}

impl Node {
    /// `None` where the core plainly has no solution.
    pub fn of(Shrunk { core, prices }: Shrunk) -> Option<Self> {
        let domain = Domain::of(&core)?;
        Some(Self { basis: Basis::from_prices(&core, prices), domain, core: Arc::new(core) })
    }

    /// Solves the relaxation, or stops once it is below `cutoff`. Leaves its bound in the workshop.
    pub fn solve(&mut self, cutoff: i64, shop: &mut Workshop, control: Control) -> Outcome {
        let core = &*self.core;
        let least = cutoff as f64 - core.offset as f64 + 1.0;
        let floor = least - MARGIN - RELATIVE_MARGIN * least.abs();
        let pass_work = core.pass_work() + (self.basis.tight.len() as u64).pow(2);
        let first_step = shop.simplex.steps;
        let last_step = first_step + STEPS_A_CONSTRAINT * (core.len() + core.constraints()) as u64;
        let mut outcome;
        loop {
            outcome =
                shop.simplex.solve(core, &self.domain, &mut self.basis, floor, 1 + SLICE_WORK / (pass_work + 1) / 2);
            if outcome != Outcome::OutOfSteps || shop.simplex.steps >= last_step || control.expired() {
                break;
            }
        }
        shop.work += (shop.simplex.steps - first_step + 2) * (pass_work + 50);
        shop.bound.evaluate(core, &self.domain, &self.basis.prices);
        outcome
    }

    /// Bounds the node and decides what can be decided. False where it holds nothing that beats the incumbent.
    pub fn relax(&mut self, incumbent: &mut Incumbent, shop: &mut Workshop, control: Control) -> bool {
        loop {
            let outcome = self.solve(incumbent.cutoff, shop, control);
            if shop.bound.worth() <= incumbent.cutoff {
                return false;
            }
            if outcome == Outcome::Ended {
                // The integers do not confirm what the floats found. The next node starts afresh.
                self.basis = Basis::from_prices(&self.core, vec![0.0; self.core.constraints()]);
                self.basis.anchor(&self.core, &self.domain);
            }
            if self.basis.x.iter().all(|value| (value - 0.5).abs() > 0.5 - NEARLY_WHOLE) {
                self.offer_point(incumbent);
            }
            let cutoff = incumbent.cutoff;
            let free = self.domain.free;
            if shop.bound.worth() <= cutoff
                || !shop.bound.narrow(&self.core, &self.basis.forest, &mut self.domain, cutoff, &mut shop.pending)
            {
                return false;
            }
            if self.domain.free == 0 {
                self.offer_point(incumbent);
                return false;
            }
            let size = self.core.len();
            if size >= SMALLEST_SHRUNK && (self.domain.free as f64) < SHRINK_SHARE * size as f64 {
                let firm = shop.bound.firm_ties(&self.basis.forest, cutoff);
                shop.work += 2 * self.core.pass_work();
                let Some(smaller) = Self::of(shrink(&self.core, &self.domain, &self.basis, &firm)) else {
                    return false;
                };
                *self = smaller;
            } else if self.domain.free == free || self.agrees_with_domain() {
                return true;
            }
        }
    }

    /// For each variable, about what the relaxation loses if it takes the other value.
    pub fn losses(&self) -> Vec<f64> {
        let mut losses: Vec<f64> = self.basis.reduced.iter().map(|reduced| reduced.abs()).collect();
        for &variable in &self.basis.forest.order {
            let place = &self.basis.forest.places[variable as usize];
            let parent = place.parent as usize;
            let price = self.basis.prices[place.tie as usize];
            losses[variable as usize] =
                if self.domain.values[parent].is_some() { price } else { price.min(losses[parent]) };
        }
        losses
    }

    fn agrees_with_domain(&self) -> bool {
        let agrees =
            |(value, x): (&Option<bool>, &f64)| value.is_none_or(|on| (f64::from(on) - x).abs() < NEARLY_WHOLE);
        self.domain.values.iter().zip(&self.basis.x).all(agrees)
    }

    fn offer_point(&self, incumbent: &mut Incumbent) {
        let x = self.domain.values.iter().zip(&self.basis.x).map(|(value, &x)| value.unwrap_or(x > 0.5)).collect();
        if let Some(solution) = self.core.solution(x) {
            incumbent.offer(solution);
        }
    }
}
