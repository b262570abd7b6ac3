//! Where to branch: on the variable whose two decisions have lowered the bound most so far (pseudo-costs).

use super::node::{NEARLY_WHOLE, Node};
use search::{Lit, Var};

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
pub struct History {
    losses: Vec<Mean>,
    sum: f64,
    count: f64,
}

impl History {
    pub fn new(variables: usize) -> Self {
        Self { losses: vec![Mean::default(); 2 * variables], sum: 1.0, count: 1.0 }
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
        let usual = self.sum / self.count;
        let mut chosen = 0;
        let mut best_score = f64::NEG_INFINITY;
        for (variable, &value) in node.basis.x.iter().enumerate() {
            if node.domain.values[variable].is_some() {
                continue;
            }
            let score = if (NEARLY_WHOLE..1.0 - NEARLY_WHOLE).contains(&value) {
                let loss = |lit: Lit, distance: f64| {
                    let Mean { sum, count } = self.losses[lit.index()];
                    let rate = if count > 0.0 { f64::from(sum / count) } else { usual };
                    (rate * distance).max(LEAST_LOSS * usual)
                };
                let origin = node.core.origins[variable];
                loss(origin, 1.0 - value) * loss(!origin, value)
            } else if best_score < 0.0 {
                // Only rounding leaves a whole point open. Large numbers are its cause, so they go first.
                let largest = node.core.columns.get(variable).iter().map(|entry| entry.factor.abs()).max();
                -1.0 / (1.0 + largest.unwrap_or(0) as f64 + node.core.gains[variable].abs() as f64)
            } else {
                continue;
            };
            if score > best_score {
                best_score = score;
                chosen = variable;
            }
        }
        let value = node.basis.x[chosen].clamp(0.0, 1.0);
        let on = Decision { lit: Var::new(chosen).positive(), distance: 1.0 - value };
        let off = Decision { lit: Var::new(chosen).negative(), distance: value };
        if value >= 0.5 { [on, off] } else { [off, on] }
    }
}
