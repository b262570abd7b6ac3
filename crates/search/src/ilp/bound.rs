//! An upper bound in integers from any prices (Neumaier and Shcherbina, 2004).
//!
//! For prices `y ≥ 0` and any solution `x`, `c·x ≤ y·b + (c − yA)·x`. The right side is greatest where each free
//! variable follows the sign of its reduced cost, and falls by that cost's size for each one that does not.

use super::core::Core;
use super::domain::Domain;

/// Scaled sums stay below 2 to this power, which leaves `i128` room for the rounding in their estimate.
const BITS: i32 = 120;

pub struct Bound {
    /// This and `reduced` are multiplied by 2^`shift`, and leave out `offset`.
    scaled: i128,
    reduced: Vec<i128>,
    shift: i32,
    offset: i64,
}

impl Bound {
    /// `prices` has one for each row, or none. Those that are not positive count as 0.
    pub fn new(core: &Core, domain: &Domain, prices: &[f64]) -> Self {
        let priced = || core.rows.iter().zip(prices).filter(|(_, price)| **price > 0.0);
        let mut magnitude = 1.0 + core.objective.iter().map(|gain| gain.abs() as f64).sum::<f64>();
        for (row, price) in priced() {
            let size: i64 = row.terms.iter().map(|term| term.factor.abs()).sum();
            magnitude += price * (size as f64 + row.limit.abs() as f64);
        }
        if magnitude >= 2f64.powi(BITS) {
            return Self::new(core, domain, &[]);
        }
        let shift = BITS - magnitude.log2().ceil() as i32;
        let mut reduced: Vec<i128> = core.objective.iter().map(|&gain| i128::from(gain) << shift).collect();
        let mut scaled = 0;
        let scale = 2f64.powi(shift);
        for (row, price) in priced() {
            let price = (price * scale) as i128;
            scaled += price * i128::from(row.limit);
            for term in &row.terms {
                reduced[term.variable] -= price * i128::from(term.factor);
            }
        }
        for (variable, &cost) in reduced.iter().enumerate() {
            if domain.value(variable).unwrap_or(cost > 0) {
                scaled += cost;
            }
        }
        Self { scaled, reduced, shift, offset: core.offset }
    }

    fn floored(&self, scaled: i128) -> i64 {
        ((scaled >> self.shift) + i128::from(self.offset)).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// No solution in the domain is worth more.
    pub fn worth(&self) -> i64 {
        self.floored(self.scaled)
    }

    /// By how much the bound lies above `worth` before rounding, to compare nodes by.
    pub fn above(&self, worth: i64) -> f64 {
        let fraction = self.scaled - (self.scaled >> self.shift << self.shift);
        self.worth().saturating_sub(worth) as f64 + fraction as f64 / 2f64.powi(self.shift)
    }

    pub fn reduced_cost(&self, variable: usize) -> f64 {
        self.reduced[variable] as f64 / 2f64.powi(self.shift)
    }

    /// Decides the variables whose other value leaves nothing worth more than `cutoff`. `domain` must be the one that
    /// the bound was made for. False where nothing is worth more at all.
    #[must_use]
    pub fn narrow(&self, core: &Core, domain: &mut Domain, cutoff: i64) -> bool {
        if self.worth() <= cutoff {
            return false;
        }
        let is_forced = |&variable: &usize| self.floored(self.scaled - self.reduced[variable].abs()) <= cutoff;
        let forced: Vec<usize> = domain.free_variables().filter(is_forced).collect();
        forced.into_iter().all(|variable| domain.decide(core, variable, self.reduced[variable] > 0))
    }
}
