//! Finds how far the entering constraint's price can rise, and what leaves the active set then.
//!
//! A nonbasic variable whose reduced gain changes sign on the way need not end the step. It flips to its other bound,
//! for as long as the entering constraint stays violated.

use super::FEASIBILITY_TOLERANCE;
use super::entering::{Entering, Violated};
use super::pivot_row::PivotRow;
use crate::ilp::basis::Basis;
use crate::ilp::core::Core;
use crate::ilp::domain::Domain;

/// Smaller pivots are rounding noise.
const LEAST_PIVOT: f64 = 1e-9;
/// Added to each price, so that of two that reach 0 together the larger pivot leaves.
const PIVOT_BONUS: f64 = 1e-12;
/// Up to this many flips are found by looking for the next each time; for more, the rest are sorted.
const FLIPS_BEFORE_SORTING: usize = 8;

#[derive(Clone, Copy)]
pub enum Leaving {
    /// A place in `Basis::active`.
    Active(usize),
    /// A variable's edge in the forest, or its bound where it is a nonbasic root.
    EdgeOrBound(usize),
    /// The entering constraint's own price has fallen to 0.
    Itself,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub length: f64,
    pub leaving: Leaving,
}

/// The length of step at which a nonbasic variable flips.
#[derive(Clone, Copy)]
struct Breakpoint {
    length: f64,
    variable: usize,
}

#[derive(Default)]
pub struct RatioTest {
    breakpoints: Vec<Breakpoint>,
}

impl Step {
    #[inline]
    fn keep_shorter(&mut self, price: f64, pivot: f64, leaving: Leaving) {
        if pivot > LEAST_PIVOT && price + PIVOT_BONUS < self.length * pivot {
            *self = Self { length: (price + PIVOT_BONUS) / pivot, leaving };
        }
    }
}

/// Up to where the first price of a constraint reaches 0. It may be infinite.
fn longest_step(core: &Core, basis: &Basis, entering: Entering, row: &PivotRow) -> Step {
    let mut step = Step { length: f64::INFINITY, leaving: Leaving::Itself };
    if let Violated::Constraint(constraint) = entering.violated
        && entering.scale < 0.0
    {
        step.length = basis.prices[constraint] / -entering.scale;
    }
    for (place, (&constraint, &multiple)) in basis.active.iter().zip(&row.of_active).enumerate() {
        let size = core.largest_factor(constraint);
        step.keep_shorter(basis.prices[constraint] * size, multiple * size, Leaving::Active(place));
    }
    for variable in basis.forest.children() {
        let place = &basis.forest.places[variable];
        let pivot = row.of_variables[variable] * f64::from(place.factor);
        step.keep_shorter(basis.prices[place.edge as usize], pivot, Leaving::EdgeOrBound(variable));
    }
    step
}

impl RatioTest {
    /// Makes the flips, and lowers `bound` by what the step gains. `None` where nothing ends it.
    pub fn run(
        &mut self,
        core: &Core,
        domain: &Domain,
        basis: &mut Basis,
        entering: Entering,
        row: &PivotRow,
        bound: &mut f64,
    ) -> Option<Step> {
        let mut step = longest_step(core, basis, entering, row);
        self.list_breakpoints(domain, basis, row, step.length);
        let mut slope = entering.violation;
        let mut reached = 0.0;
        for flips in 0..self.breakpoints.len() {
            let Breakpoint { length, variable } = self.next_breakpoint(flips);
            let pivot = row.of_variables[variable].abs();
            if pivot >= slope - FEASIBILITY_TOLERANCE {
                step = Step { length, leaving: Leaving::EdgeOrBound(variable) };
                break;
            }
            *bound -= slope * (length - reached);
            reached = length;
            slope -= pivot;
            basis.set(core, variable, 1.0 - basis.x[variable]);
        }
        if step.length == f64::INFINITY {
            return None;
        }
        *bound -= slope * (step.length - reached);
        Some(step)
    }

    fn list_breakpoints(&mut self, domain: &Domain, basis: &Basis, row: &PivotRow, longest: f64) {
        self.breakpoints.clear();
        for (variable, &multiple) in row.of_variables.iter().enumerate() {
            let side = 2.0 * basis.x[variable] - 1.0;
            let gain = (side * basis.reduced[variable]).max(0.0) + PIVOT_BONUS;
            if side * multiple > LEAST_PIVOT
                && gain < longest * side * multiple
                && domain.values[variable].is_none()
                && basis.is_nonbasic(variable)
            {
                self.breakpoints.push(Breakpoint { length: gain / (side * multiple), variable });
            }
        }
    }

    /// The nearest of those after the first `passed`.
    fn next_breakpoint(&mut self, passed: usize) -> Breakpoint {
        let rest = &mut self.breakpoints[passed..];
        if passed < FLIPS_BEFORE_SORTING {
            let mut nearest = 0;
            for place in 1..rest.len() {
                if rest[place].length < rest[nearest].length {
                    nearest = place;
                }
            }
            rest.swap(0, nearest);
        } else if passed == FLIPS_BEFORE_SORTING {
            rest.sort_by(|a, b| a.length.total_cmp(&b.length));
        }
        rest[0]
    }

    /// Where nothing ended the step: a length that lowers the bound by more than `amount`.
    pub fn length_to_lower(&self, amount: f64, entering: Entering, row: &PivotRow) -> f64 {
        let last_flip = self.breakpoints.iter().map(|breakpoint| breakpoint.length).fold(0.0, f64::max);
        let flipped: f64 = self.breakpoints.iter().map(|breakpoint| row.of_variables[breakpoint.variable].abs()).sum();
        last_flip + 2.0 * amount.abs() / (entering.violation - flipped).max(FEASIBILITY_TOLERANCE)
    }
}
