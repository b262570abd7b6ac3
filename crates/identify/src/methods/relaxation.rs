//! The Lagrangian bound of a cover, by subgradient ascent (Fahle and Tiemann, section 4.1.1).
//!
//! Floats choose the multipliers; integers judge them.

use search::{Control, bits};

use super::cover::Cover;

/// The ascent's step starts at Held and Karp's usual factor, halves after so many steps without gain, and ends at the least.
const FIRST_STEP: f64 = 2.0;
const PATIENCE: usize = 15;
const LEAST_STEP: f64 = 0.002;
/// Multipliers are judged as whole multiples of one over this. With `LARGEST_MULTIPLIER`, no sum overflows.
const MULTIPLIER_SCALE: i128 = 1 << 24;
const LARGEST_MULTIPLIER: f64 = 1e16;

#[derive(Clone, Copy)]
pub struct Ascent {
    pub most_steps: usize,
    /// Starts from the partial costs rather than from equation 11, and lets no row pull its multiplier below 0.
    pub is_quick: bool,
}

impl Ascent {
    /// With no steps, this gives the partial-cost bound.
    pub fn quick(most_steps: usize) -> Self {
        Self { most_steps, is_quick: true }
    }
}

/// Hears the tests that the relaxation takes whenever its bound rises, and may answer with a lower upper bound.
pub type Heuristic<'h> = &'h mut dyn FnMut(&[u64]) -> i64;

/// A Lagrangian bound and the reduced costs that go with it, all times `scale`.
pub struct Relaxation {
    value: i128,
    reduced: Vec<i128>,
    scale: i128,
}

impl Relaxation {
    pub fn bound(&self) -> i64 {
        (self.value + self.scale - 1).div_euclid(self.scale).clamp(0, i64::MAX.into()) as i64
    }

    /// Whether a panel with this test can cost at most `limit`.
    pub fn admits(&self, test: usize, limit: i64) -> bool {
        self.value + self.reduced[test].max(0) <= i128::from(limit) * self.scale
    }

    pub fn takes(&self, test: usize) -> bool {
        self.reduced[test] < 0
    }
}

impl Cover {
    /// `upper` is the cost of a known panel.
    pub fn relax(&self, upper: i64, steps: usize, control: Control) -> Relaxation {
        self.ascend(upper, Ascent::quick(steps), control, &mut |_| upper)
    }

    pub fn ascend(&self, mut upper: i64, ascent: Ascent, control: Control, heuristic: Heuristic) -> Relaxation {
        let rows: Vec<Vec<u32>> =
            self.iter().map(|pair| bits::members(pair.tests).map(|test| test as u32).collect()).collect();
        let mut multipliers = self.first_multipliers(&rows, upper, ascent);
        let mut best_value = f64::MIN;
        let mut best_multipliers = multipliers.clone();
        let mut step = FIRST_STEP;
        let mut stalled = 0;
        let mut gradient = vec![0.0; rows.len()];
        for _ in 0..ascent.most_steps {
            let mut reduced: Vec<f64> = self.costs.iter().map(|&cost| cost as f64).collect();
            let mut value = 0.0;
            for ((row, &multiplier), &demand) in
                rows.iter().zip(&multipliers).zip(&self.demands).filter(|((_, multiplier), _)| **multiplier > 0.0)
            {
                for &test in row.iter() {
                    reduced[test as usize] -= multiplier;
                }
                value += multiplier * f64::from(demand);
            }
            value += reduced.iter().map(|cost| cost.min(0.0)).sum::<f64>();
            let taken = bits::collect(reduced.len().max(1), (0..reduced.len()).filter(|&test| reduced[test] < 0.0));
            stalled = if value > best_value { 0 } else { stalled + 1 };
            if stalled == 0 {
                best_value = value;
                best_multipliers.clone_from(&multipliers);
                upper = upper.min(heuristic(&taken));
            } else if stalled % PATIENCE == 0 {
                step /= 2.0;
            }
            for ((slope, pair), &multiplier) in gradient.iter_mut().zip(self.iter()).zip(&multipliers) {
                let lack = pair.demand as f64 - bits::count_common(pair.tests, &taken) as f64;
                *slope = if multiplier > 0.0 || !ascent.is_quick { lack } else { lack.max(0.0) };
            }
            let norm: f64 = gradient.iter().map(|slope| slope * slope).sum();
            if norm == 0.0 || step < LEAST_STEP || best_value > upper as f64 - 0.99 || control.expired() {
                break;
            }
            let length = step * (upper as f64 - value) / norm;
            for (multiplier, slope) in multipliers.iter_mut().zip(&gradient) {
                *multiplier = (*multiplier + length * slope).max(0.0);
            }
        }
        self.judged(&rows, &best_multipliers)
    }

    /// For each row, the least or the greatest cost a row among its tests.
    fn first_multipliers(&self, rows: &[Vec<u32>], upper: i64, ascent: Ascent) -> Vec<f64> {
        let mut sizes = vec![0.0; self.costs.len()];
        for &test in rows.iter().flatten() {
            sizes[test as usize] += 1.0;
        }
        let share = |&test: &u32| self.costs[test as usize] as f64 / sizes[test as usize];
        let pick = if ascent.is_quick { f64::min } else { f64::max };
        rows.iter().map(|row| row.iter().map(share).reduce(pick).unwrap_or(upper as f64 + 1.0)).collect()
    }

    fn judged(&self, rows: &[Vec<u32>], multipliers: &[f64]) -> Relaxation {
        let scale = MULTIPLIER_SCALE;
        let mut relaxation =
            Relaxation { value: 0, reduced: self.costs.iter().map(|&cost| i128::from(cost) * scale).collect(), scale };
        for ((row, multiplier), &demand) in rows.iter().zip(multipliers).zip(&self.demands) {
            let multiplier = (multiplier.min(LARGEST_MULTIPLIER) * scale as f64) as i128;
            for &test in row.iter() {
                relaxation.reduced[test as usize] -= multiplier;
            }
            relaxation.value += multiplier * i128::from(demand);
        }
        relaxation.value += relaxation.reduced.iter().map(|&cost| cost.min(0)).sum::<i128>();
        relaxation
    }
}
