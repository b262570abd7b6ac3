//! An upper bound in integers from any prices (Neumaier and Shcherbina, 2004), and what it decides.
//!
//! For prices `y ≥ 0`, a solution's worth is `y·b + (c − yA)·x − y·(b − Ax)`. So it falls short of the bound by the
//! reduced gain of each free variable that does not follow its sign, and by the price of each conflict that is not tight.

use super::core::{Core, conflict_limit};
use super::domain::Domain;
use super::forest::Forest;
use crate::{Lit, Var};

/// Scaled sums stay below 2 to this power, which leaves `i128` room for the rounding in their estimate.
const BITS: i32 = 120;

/// All but `offset` is multiplied by 2^`shift`.
#[derive(Default)]
pub struct Bound {
    scaled: i128,
    reduced: Vec<i128>,
    /// One for each constraint.
    prices: Vec<i128>,
    shift: i32,
    offset: i64,
}

/// `price · 2^shift`, rounded down. A cast would do, but is a slow library call.
#[inline]
fn shifted(price: f64, shift: i32) -> i128 {
    const FRACTION_BITS: i32 = 52;
    const EXPONENT_BIAS: i32 = 1023;
    let bits = price.to_bits();
    let whole = i128::from(bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS);
    let exponent = (bits >> FRACTION_BITS) as i32 - EXPONENT_BIAS - FRACTION_BITS + shift;
    if exponent >= 0 { whole << exponent } else { whole >> (-exponent).min(FRACTION_BITS + 1) }
}

impl Bound {
    /// Prices that are not positive count as 0.
    pub fn evaluate(&mut self, core: &Core, domain: &Domain, mut prices: &[f64]) {
        let plain = 1.0 + core.gains.iter().map(|gain| gain.abs()).sum::<i64>() as f64;
        let mut magnitude = plain;
        for (constraint, price) in prices.iter().enumerate().filter(|(_, price)| **price > 0.0) {
            magnitude +=
                price * core.rows.get(constraint).map_or(3.0, |row| row.size as f64 + row.limit.abs() as f64 + 1.0);
        }
        if magnitude >= 2f64.powi(BITS) {
            prices = &[];
            magnitude = plain;
        }
        self.shift = BITS - 1 - libm::ilogb(magnitude);
        debug_assert!((0..BITS).contains(&self.shift), "the gains add up to too much");
        self.offset = core.offset;
        self.scaled = 0;
        self.reduced.clear();
        self.reduced.extend(core.gains.iter().map(|&gain| i128::from(gain) << self.shift));
        self.prices.clear();
        self.prices.resize(core.constraints(), 0);
        for (constraint, &price) in prices.iter().enumerate().filter(|(_, price)| **price > 0.0) {
            let price = shifted(price, self.shift);
            self.prices[constraint] = price;
            if let Some(conflict) = core.conflict(constraint) {
                self.scaled += price * i128::from(conflict_limit(conflict));
                for lit in conflict {
                    self.reduced[lit.var().index()] -= if lit.is_positive() { price } else { -price };
                }
            } else {
                self.scaled += price * i128::from(core.rows[constraint].limit);
                for term in &core.rows[constraint].terms {
                    self.reduced[term.variable] -= price * i128::from(term.factor);
                }
            }
        }
        for (&reduced, value) in self.reduced.iter().zip(&domain.values) {
            if value.unwrap_or(reduced > 0) {
                self.scaled += reduced;
            }
        }
    }

    /// No solution in the domain is worth more.
    pub fn worth(&self) -> i64 {
        ((self.scaled >> self.shift) + i128::from(self.offset)).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The most that a solution can fall short and still be worth more than `cutoff`, which `worth` must be.
    fn slack(&self, cutoff: i64) -> i128 {
        debug_assert!(self.worth() > cutoff);
        let above_cutoff = (i128::from(self.worth()) - i128::from(cutoff) - 1).min(1 << (BITS + 2 - self.shift));
        (above_cutoff << self.shift) + (self.scaled & ((1 << self.shift) - 1))
    }

    /// By how much the bound lies above the least worth that beats `cutoff`.
    pub fn headroom(&self, cutoff: i64) -> f64 {
        let fraction = (self.scaled & ((1 << self.shift) - 1)) >> (self.shift - 20).max(0);
        self.worth().saturating_sub(cutoff) as f64 - 1.0
            + f64::from(fraction as u32) / f64::from(1 << self.shift.min(20))
    }

    /// For each variable, whether its edge is tight in all solutions that beat `cutoff`.
    pub fn forced_edges(&self, forest: &Forest, cutoff: i64) -> Vec<bool> {
        let slack = self.slack(cutoff);
        forest
            .places
            .iter()
            .map(|place| self.prices.get(place.edge as usize).is_some_and(|&price| price > slack))
            .collect()
    }

    /// Decides what all solutions that beat `cutoff` agree on. `domain` must be the one that was evaluated, and `worth`
    /// above `cutoff`. False where there is no such solution.
    #[must_use]
    pub fn narrow(
        &self,
        core: &Core,
        forest: &Forest,
        domain: &mut Domain,
        cutoff: i64,
        pending: &mut Vec<Lit>,
    ) -> bool {
        let slack = self.slack(cutoff);
        pending.clear();
        for (variable, &reduced) in self.reduced.iter().enumerate() {
            if domain.values[variable].is_none() && reduced.abs() > slack {
                pending.push(Var::new(variable).lit(reduced > 0));
            }
        }
        loop {
            if !pending.is_empty() && !domain.decide(core, pending) {
                return false;
            }
            for &variable in &forest.order {
                let place = &forest.places[variable as usize];
                if domain.values[variable as usize].is_none()
                    && let Some(on) = domain.values[place.parent as usize]
                    && self.prices[place.edge as usize] > slack
                {
                    pending.push(Var::new(variable as usize).lit(on == (place.step > 0.0)));
                }
            }
            if pending.is_empty() {
                return true;
            }
        }
    }
}
