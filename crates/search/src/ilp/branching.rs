//! Where to branch: on the variable whose two decisions have lowered the bound most so far (pseudo-costs).

use super::node::{NEARLY_WHOLE, Node};
use crate::{Lit, Var};

/// Keeps one side's product from vanishing when the other loses nothing, as a share of the usual loss.
const LEAST_LOSS: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct Decision {
    pub lit: Lit,
    /// How far the variable has to move.
    pub distance: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f32,
    count: f32,
}

/// The bound's loss for each unit of distance, by literal of the whole program.
#[derive(Clone)]
pub struct PseudoCosts {
    losses: Vec<Mean>,
    sum: f64,
    count: f64,
    first_implied: usize,
}

impl PseudoCosts {
    pub fn new(variables: usize, implied: usize) -> Self {
        Self { losses: vec![Mean::default(); 2 * variables], sum: 1.0, count: 1.0, first_implied: variables - implied }
    }

    pub fn record(&mut self, origin: Lit, loss: f64) {
        let mean = &mut self.losses[origin.index()];
        mean.sum += loss as f32;
        mean.count += 1.0;
        self.sum += loss;
        self.count += 1.0;
    }

    /// The more promising decision first. The node must have a free variable.
    pub fn choose(&self, node: &Node) -> [Decision; 2] {
        debug_assert!(node.domain.free > 0);
        let chosen = self.best_fractional(node).unwrap_or_else(|| with_largest_numbers(node));
        let value = node.basis.x[chosen].clamp(0.0, 1.0);
        let on = Decision { lit: Var::new(chosen).positive(), distance: 1.0 - value };
        let off = Decision { lit: Var::new(chosen).negative(), distance: value };
        if value >= 0.5 { [on, off] } else { [off, on] }
    }

    fn best_fractional(&self, node: &Node) -> Option<usize> {
        let usual = self.sum / self.count;
        let mut chosen = None;
        let mut best_score = (false, f64::NEG_INFINITY);
        for (variable, &value) in node.basis.x.iter().enumerate() {
            if node.domain.values[variable].is_none() && (NEARLY_WHOLE..1.0 - NEARLY_WHOLE).contains(&value) {
                let origin = node.core.origins[variable];
                let product =
                    self.expected_loss(origin, 1.0 - value, usual) * self.expected_loss(!origin, value, usual);
                let score = (origin.var().index() < self.first_implied, product);
                if score > best_score {
                    best_score = score;
                    chosen = Some(variable);
                }
            }
        }
        chosen
    }

    fn expected_loss(&self, lit: Lit, distance: f64, usual: f64) -> f64 {
        let Mean { sum, count } = self.losses[lit.index()];
        let rate = if count > 0.0 { f64::from(sum / count) } else { usual };
        (rate * distance).max(LEAST_LOSS * usual)
    }
}

/// Only rounding leaves a whole point open. Large numbers are its cause, so they go first.
fn with_largest_numbers(node: &Node) -> usize {
    let size = |&variable: &usize| {
        let largest_factor = node.core.columns.get(variable).iter().map(|entry| entry.factor.abs()).max();
        largest_factor.unwrap_or(0) + node.core.gains[variable].abs()
    };
    let free = (0..node.core.len()).filter(|&variable| node.domain.values[variable].is_none());
    free.rev().max_by_key(size).expect("a node that is branched on has a free variable")
}
