//! A node of the tree, and all that is done there short of branching.

use std::sync::Arc;

use super::Relaxation;
use super::basis::Basis;
use super::bound::Bound;
use super::core::{Core, Solution};
use super::domain::Domain;
use super::shrink::{Shrunk, shrink};
use super::simplex::{Outcome, Simplex};
use super::sparse::SparseRelaxation;
use crate::{Control, Lit};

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
/// microlp does not count its steps. Fixing one variable there takes about as long as this many of ours.
const STEPS_A_SPARSE_FIX: u64 = 20;
/// What a node takes for each variable, and microlp's two programs for each variable and constraint.
const BYTES_A_VARIABLE: usize = 80;
const SPARSE_BYTES_A_LINE: usize = 1200;

#[derive(Clone)]
pub struct Node {
    pub core: Arc<Core>,
    pub domain: Domain,
    pub basis: Basis,
    /// Where microlp solves the relaxation, its state. `basis` then only holds what it found.
    sparse: Option<Box<SparseRelaxation>>,
}

/// The best solution, and the worth that a solution must beat to be of interest.
#[derive(Clone)]
pub struct Incumbent {
    pub best: Option<Solution>,
    pub cutoff: i64,
}

/// What one thread needs to visit nodes.
#[derive(Default)]
pub struct NodeSolver {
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
        let basis = Basis::from_prices(&core, prices);
        Self::starting_from(Arc::new(core), basis)
    }

    pub fn starting_from(core: Arc<Core>, basis: Basis) -> Option<Self> {
        Some(Self { domain: Domain::of(&core)?, core, basis, sparse: None })
    }

    /// Roughly, without the core, which nodes share.
    pub fn bytes(&self) -> usize {
        let sparse = if self.sparse.is_some() { self.core.len() + self.core.constraints() } else { 0 };
        BYTES_A_VARIABLE * self.core.len() + size_of_val(&self.basis.inverse[..]) + SPARSE_BYTES_A_LINE * sparse
    }

    /// Solves the relaxation, or stops once it is below `cutoff`. Leaves its bound in the solver.
    pub fn solve(&mut self, cutoff: i64, solver: &mut NodeSolver, control: Control) -> Outcome {
        if SparseRelaxation::suits(&self.core) {
            self.solve_by_microlp(solver, control);
            return Outcome::Optimal;
        }
        let core = &*self.core;
        let least = cutoff as f64 - core.offset as f64 + 1.0;
        let floor = least - MARGIN - RELATIVE_MARGIN * least.abs();
        let pass_work = core.pass_work() + (self.basis.active.len() as u64).pow(2);
        let first_step = solver.simplex.steps;
        let last_step = first_step + STEPS_A_CONSTRAINT * (core.len() + core.constraints()) as u64;
        let mut outcome;
        loop {
            outcome =
                solver.simplex.solve(core, &self.domain, &mut self.basis, floor, 1 + SLICE_WORK / (pass_work + 1) / 2);
            if outcome != Outcome::OutOfSteps || solver.simplex.steps >= last_step || control.expired() {
                break;
            }
        }
        solver.work += (solver.simplex.steps - first_step + 2) * (pass_work + 50);
        solver.bound.evaluate(core, &self.domain, &self.basis.prices);
        outcome
    }

    fn solve_by_microlp(&mut self, solver: &mut NodeSolver, control: Control) {
        let core = &*self.core;
        let inherited = self.sparse.take().filter(|sparse| sparse.is_whole());
        let mut sparse = inherited.unwrap_or_else(|| Box::new(SparseRelaxation::solve(core, control)));
        solver.work += (1 + sparse.follow(&self.domain, control)) * STEPS_A_SPARSE_FIX * core.pass_work();
        let nothing = || Relaxation { prices: vec![0.0; core.constraints()], point: None };
        let Relaxation { prices, point } = sparse.advice().unwrap_or_else(nothing);
        solver.bound.evaluate(core, &self.domain, &prices);
        self.basis = Basis::from_prices(core, prices);
        self.basis.put_at_bounds(core, &self.domain);
        for (variable, value) in point.into_iter().flatten().enumerate() {
            self.basis.set(core, variable, value);
        }
        self.sparse = Some(sparse);
    }

    /// Bounds the node and decides what can be decided. False where it holds nothing that beats the incumbent.
    pub fn relax(&mut self, incumbent: &mut Incumbent, solver: &mut NodeSolver, control: Control) -> bool {
        loop {
            let outcome = self.solve(incumbent.cutoff, solver, control);
            if solver.bound.worth() <= incumbent.cutoff {
                return false;
            }
            if outcome == Outcome::Ended {
                // The integers do not confirm what the floats found. The next node starts afresh.
                self.basis = Basis::from_prices(&self.core, vec![0.0; self.core.constraints()]);
                self.basis.put_at_bounds(&self.core, &self.domain);
            }
            self.offer_point_if_whole(incumbent);
            let cutoff = incumbent.cutoff;
            let free = self.domain.free;
            if solver.bound.worth() <= cutoff
                || !solver.bound.narrow(&self.core, &self.basis.forest, &mut self.domain, cutoff, &mut solver.pending)
            {
                return false;
            }
            if self.domain.free == 0 {
                self.offer_point(incumbent);
                return false;
            }
            let size = self.core.len();
            if size >= SMALLEST_SHRUNK && (self.domain.free as f64) < SHRINK_SHARE * size as f64 {
                let forced = solver.bound.forced_edges(&self.basis.forest, cutoff);
                solver.work += 2 * self.core.pass_work();
                let Some(smaller) = Self::of(shrink(&self.core, &self.domain, &self.basis, &forced)) else {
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
            let price = self.basis.prices[place.edge as usize];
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

    pub fn offer_point_if_whole(&self, incumbent: &mut Incumbent) {
        if self.basis.x.iter().all(|value| (value - 0.5).abs() > 0.5 - NEARLY_WHOLE) {
            self.offer_point(incumbent);
        }
    }

    fn offer_point(&self, incumbent: &mut Incumbent) {
        let x = self.domain.values.iter().zip(&self.basis.x).map(|(value, &x)| value.unwrap_or(x > 0.5)).collect();
        if let Some(solution) = self.core.solution(x) {
            incumbent.offer(solution);
        }
    }
}
