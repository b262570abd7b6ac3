//! Large neighbourhood search: free some variables that the relaxation is least sure of, and search those exactly.

use std::sync::Arc;

use fastrand::Rng;
use ordered_float::OrderedFloat;

use super::core::Solution;
use super::dive::{Branch, Dive};
use super::node::{Incumbent, Node};
use super::shrink::shrink;
use crate::{Control, Var, pick};

/// The work that one neighbourhood gets.
const WORK: u64 = 600_000;
const FIRST_SIZE: f64 = 40.0;
const SMALLEST: f64 = 12.0;
/// A neighbourhood that was searched to its end makes the next larger by this factor, and any other smaller.
const GROWTH: f64 = 1.08;
/// Neighbourhoods span one, two or all stages.
const SPANS: [usize; 3] = [1, 2, usize::MAX];

pub struct NeighbourhoodSearch {
    rng: Rng,
    dive: Dive,
    /// How many variables to free, for each span.
    sizes: [f64; SPANS.len()],
}

/// What all threads' neighbourhoods are cut from.
pub struct RootRelaxation<'a> {
    pub root: &'a Node,
    pub losses: &'a [f64],
    pub stages: usize,
}

impl NeighbourhoodSearch {
    pub fn new(rng: Rng, dive: Dive) -> Self {
        Self { rng, dive, sizes: [FIRST_SIZE; SPANS.len()] }
    }

    pub fn improve(
        &mut self,
        relaxation: &RootRelaxation,
        mut best: Solution,
        work: u64,
        control: Control,
    ) -> Solution {
        let end = self.dive.solver.work + work;
        while self.dive.solver.work < end && !control.expired() {
            let kind = pick(&mut self.rng, SPANS.len());
            self.dive.solver.work += 3 * relaxation.root.core.pass_work() + 1000;
            self.dive.incumbent = Incumbent { best: None, cutoff: best.worth };
            if let Some(node) = self.around(relaxation, &best, kind) {
                self.dive.open.push(Branch::root(Arc::new(node), i64::MAX));
                self.dive.run(WORK + relaxation.root.core.pass_work(), control);
            }
            let size = &mut self.sizes[kind];
            *size = if self.dive.open.is_empty() { *size * GROWTH } else { *size / GROWTH };
            *size = size.min(best.x.len() as f64).max(SMALLEST);
            self.dive.open.clear();
            best = self.dive.incumbent.best.take().filter(|found| found.worth > best.worth).unwrap_or(best);
        }
        best
    }

    fn around(&mut self, relaxation: &RootRelaxation, best: &Solution, kind: usize) -> Option<Node> {
        let root = relaxation.root;
        let run = root.core.len() / relaxation.stages;
        let span = SPANS[kind].min(relaxation.stages);
        let first = pick(&mut self.rng, relaxation.stages - span + 1) * run;
        // The variables of a small tree mostly move together, so half of the time a tree shares its luck.
        let is_by_tree = self.rng.bool();
        let luck: Vec<f32> = (0..root.core.len()).map(|_| self.rng.f32()).collect();
        let is_free = |&variable: &usize| root.domain.values[variable].is_none();
        let mut open: Vec<usize> = (first..first + span * run).filter(is_free).collect();
        let usual = usual_loss(relaxation.losses, &open, self.sizes[kind] as usize);
        open.sort_by_cached_key(|&variable| {
            let agrees = (root.basis.x[variable] - f64::from(best.x[variable])).abs() < 0.5;
            let owner = if is_by_tree { root.basis.forest.places[variable].root as usize } else { variable };
            let luck = f64::from(luck[owner]);
            OrderedFloat((if agrees { relaxation.losses[variable] } else { 0.0 } + 0.2 * usual) * luck)
        });
        let mut is_freed = vec![false; root.core.len()];
        for &variable in open.iter().take(self.sizes[kind] as usize) {
            is_freed[variable] = true;
        }
        let kept = Var::below(root.core.len()).filter(|variable| !is_freed[variable.index()]);
        let mut pending = kept.map(|variable| variable.lit(best.x[variable.index()])).collect();
        let mut domain = root.domain.clone();
        if !domain.decide(&root.core, &mut pending) {
            return None;
        }
        Node::of(shrink(&root.core, &domain, &root.basis, &[]))
    }
}

/// About the loss below which `count` of the variables lie.
fn usual_loss(losses: &[f64], variables: &[usize], count: usize) -> f64 {
    let mean = variables.iter().map(|&variable| losses[variable]).sum::<f64>() / variables.len() as f64;
    2.0 * mean * (count as f64 / variables.len() as f64).min(1.0) + f64::MIN_POSITIVE
}
