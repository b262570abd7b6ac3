//! Chooses the variable to branch on, by how far earlier branches on it lowered the bound (pseudo-costs).

use super::core::Core;
use super::domain::Domain;
use super::simplex::NEARLY_WHOLE;

#[derive(Clone, Copy)]
pub struct Decision {
    /// In the core of the node that is branched on.
    pub variable: usize,
    pub on: bool,
    /// How far this moves the variable from its relaxed value. 0 where that is unknown.
    pub distance: f64,
}

/// What one branch cost, for each unit of distance.
pub struct Observation {
    /// The program's number for the variable.
    pub origin: usize,
    pub on: bool,
    pub loss: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

#[derive(Clone)]
pub struct History {
    /// For each of the program's variables, off and on.
    losses: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    first_implied: usize,
}

impl History {
    pub fn new(variables: usize, implied: usize) -> Self {
        Self {
            losses: vec![Default::default(); variables],
            overall: Default::default(),
            first_implied: variables - implied,
        }
    }

    pub fn record(&mut self, observation: &Observation) {
        let side = usize::from(observation.on);
        for mean in [&mut self.losses[observation.origin][side], &mut self.overall[side]] {
            mean.sum += observation.loss;
            mean.count += 1.0;
        }
    }

    fn expected_loss(&self, origin: usize, on: bool) -> f64 {
        let side = usize::from(on);
        let known = [self.losses[origin][side], self.overall[side]].into_iter().find(|mean| mean.count > 0.0);
        known.map_or(1.0, |mean| mean.sum / mean.count).max(1e-9)
    }

    /// Both branches on one free variable, the more promising first.
    pub fn choose(&self, core: &Core, domain: &Domain, point: Option<&[f64]>) -> [Decision; 2] {
        if let Some(point) = point
            && let Some(variable) = self.best_fractional(core, domain, point)
        {
            let value = point[variable];
            let off = Decision { variable, on: false, distance: value };
            let on = Decision { variable, on: true, distance: 1.0 - value };
            return if value >= 0.5 { [on, off] } else { [off, on] };
        }
        // The point is whole or missing and still proves nothing, so floats cannot tell the solutions here apart.
        // They can once the largest numbers are out of the core.
        let size = |&variable: &usize| (core.objective[variable].abs(), core.columns[variable].len());
        let variable =
            domain.free_variables().max_by_key(size).expect("a node that is branched on has a free variable");
        let first = point.map_or(core.objective[variable] > 0, |point| point[variable] > 0.5);
        [first, !first].map(|on| Decision { variable, on, distance: 0.0 })
    }

    fn best_fractional(&self, core: &Core, domain: &Domain, point: &[f64]) -> Option<usize> {
        let is_fractional = |&variable: &usize| (NEARLY_WHOLE..1.0 - NEARLY_WHOLE).contains(&point[variable]);
        let merit = |&variable: &usize| {
            let origin = core.origins[variable];
            let value = point[variable];
            let both = value * self.expected_loss(origin, false) * (1.0 - value) * self.expected_loss(origin, true);
            (origin < self.first_implied, both.to_bits())
        };
        domain.free_variables().filter(is_fractional).max_by_key(merit)
    }
}
