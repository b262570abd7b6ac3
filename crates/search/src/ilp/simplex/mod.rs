//! The dual simplex method, with the bound-flipping ratio test (Koberstein, 2005, chapter 3).
//!
//! In each step the constraint that the vertex violates most enters the active set. Its price rises, and with it the
//! bound falls, until the price of another reaches 0. That one leaves. A step takes one pass over the core, however
//! many conflicts are active, because `basis` keeps those in a forest.

mod entering;
mod pivot_row;
mod ratio_test;
mod update;

use entering::most_violated;
use pivot_row::PivotRow;
use ratio_test::RatioTest;
use update::BasisUpdate;

use super::basis::Basis;
use super::core::Core;
use super::domain::Domain;

/// A constraint counts as met within this share of its largest factor.
const FEASIBILITY_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Optimal,
    /// The prices now bound the relaxation below the floor, or rounding broke the basis. Only its prices are of use.
    Ended,
    OutOfSteps,
}

/// Each part keeps its vectors from one step to the next.
#[derive(Default)]
pub struct Simplex {
    pub steps: u64,
    residuals: Vec<f64>,
    pivot_row: PivotRow,
    ratio_test: RatioTest,
    update: BasisUpdate,
}

impl Simplex {
    /// Takes at most `steps` steps. `floor` leaves out the core's offset.
    pub fn solve(&mut self, core: &Core, domain: &Domain, basis: &mut Basis, floor: f64, steps: u64) -> Outcome {
        let mut bound = basis.put_at_bounds(core, domain);
        for _ in 0..steps {
            if bound < floor {
                return Outcome::Ended;
            }
            debug_assert!(basis.is_consistent());
            basis.solve_primal(core, &mut self.residuals);
            let Some(entering) = most_violated(core, domain, basis) else { return Outcome::Optimal };
            self.steps += 1;
            self.pivot_row.compute(core, basis, entering);
            let row = &self.pivot_row;
            let Some(step) = self.ratio_test.run(core, domain, basis, entering, row, &mut bound) else {
                // The dual is unbounded, so the relaxation has no solution, and a long enough step proves it.
                row.update_prices(basis, entering, self.ratio_test.length_to_lower(bound - floor + 1.0, entering, row));
                return Outcome::Ended;
            };
            row.update_prices(basis, entering, step.length);
            if bound < floor || !self.update.exchange(core, basis, entering, step.leaving, row) {
                return Outcome::Ended;
            }
        }
        basis.solve_primal(core, &mut self.residuals);
        Outcome::OutOfSteps
    }
}

fn fill_with_zeros(numbers: &mut Vec<f64>, count: usize) {
    numbers.clear();
    numbers.resize(count, 0.0);
}
