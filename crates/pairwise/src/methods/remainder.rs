//! What is left for a method to cover, once the user's own products are counted.

use input::Result;
use search::bits;

use super::prepared::Prepared;
use crate::space::open;
use crate::space::tuples::Tuples;
use crate::space::weights::Weights;
use crate::{Options, Problem};

/// `Run` describes these fields.
pub struct Remainder {
    pub required: Tuples,
    pub weights: Option<Weights>,
    pub target: i64,
    pub fixed: Vec<Vec<u64>>,
}

impl Remainder {
    /// `counts_coverage` says that coverage short of complete matters, even without priorities.
    pub fn of(problem: &Problem, options: &Options, prepared: &Prepared, counts_coverage: bool) -> Result<Self> {
        let Prepared { space, survey, known, priorities, .. } = prepared;
        let fixed = if prepared.fills_kept { open::fixed_literals(problem, space) } else { Vec::new() };
        let mut required = wanted_tuples(prepared);
        let needs_weights = counts_coverage || priorities.is_some();
        let mut weights =
            needs_weights.then(|| Weights::new(space, &survey.valid, priorities.as_deref())).transpose()?;
        let total = weights.as_ref().map_or(0, Weights::total);
        let mut target = if options.level < 100.0 { least_reaching(total, prepared.level()) } else { total };
        open::remove_certain(&mut required, space, &fixed);
        for product in known {
            if fixed.is_empty() {
                required.put_product(&space.visible(product), false);
            }
            target -= weights.as_mut().map_or(0, |weights| weights.take(product));
        }
        Ok(Self { required, weights, target, fixed })
    }

    pub fn is_empty(&self) -> bool {
        if self.weights.is_some() { self.target <= 0 } else { bits::is_empty(self.required.words()) }
    }
}

/// Those of the prioritised products, or else all that are valid.
fn wanted_tuples(prepared: &Prepared) -> Tuples {
    let Some(priorities) = &prepared.priorities else { return prepared.survey.valid.clone() };
    let mut wanted = prepared.survey.valid.emptied();
    for priority in priorities {
        wanted.put_product(&prepared.space.visible(&priority.product), true);
    }
    wanted
}

/// The least weight whose share of `total` is at least `level`, as the coverage curve computes it.
fn least_reaching(total: i64, level: f64) -> i64 {
    let mut low = 0;
    let mut high = total;
    while low < high {
        let middle = low + (high - low) / 2;
        if middle as f64 / total as f64 >= level {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}
