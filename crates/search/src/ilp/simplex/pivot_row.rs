//! The entering constraint as a sum of multiples of the active ones. As its price rises by 1, each of theirs falls by
//! its multiple.

use super::entering::{Entering, Violated};
use super::fill_with_zeros;
use crate::ilp::basis::{Basis, add_constraint};
use crate::ilp::core::Core;

#[derive(Default)]
pub struct PivotRow {
    /// The multiple of each constraint in `Basis::active`.
    pub of_active: Vec<f64>,
    /// For each variable, the multiple of its edge in the forest, or of its bound where it is a nonbasic root.
    pub of_variables: Vec<f64>,
    /// For each basic root, how much the entering constraint rises when the root's tree does.
    tree_sums: Vec<f64>,
}

impl PivotRow {
    pub fn compute(&mut self, core: &Core, basis: &Basis, entering: Entering) {
        fill_with_zeros(&mut self.of_variables, core.len());
        match entering.violated {
            Violated::Constraint(constraint) => {
                add_constraint(core, constraint, entering.scale, &mut self.of_variables)
            }
            Violated::Bound { variable, .. } => self.of_variables[variable] = entering.scale,
        }
        self.sum_by_tree(basis);
        self.multiply_by_inverse(basis);
        for (&constraint, &multiple) in basis.active.iter().zip(&self.of_active) {
            if multiple != 0.0 {
                add_constraint(core, constraint, -multiple, &mut self.of_variables);
            }
        }
        // What the active constraints leave of it is carried from the leaves to the roots.
        for variable in basis.forest.children().rev() {
            let place = &basis.forest.places[variable];
            self.of_variables[place.parent as usize] += f64::from(place.step) * self.of_variables[variable];
        }
    }

    fn sum_by_tree(&mut self, basis: &Basis) {
        self.tree_sums.clear();
        self.tree_sums.extend(basis.basic_roots.iter().map(|&root| self.of_variables[root]));
        for variable in basis.forest.children() {
            let factor = self.of_variables[variable];
            let place = &basis.forest.places[variable];
            if factor != 0.0
                && let Some(sum) = self.tree_sums.get_mut(basis.slots[place.root as usize] as usize)
            {
                *sum += factor * f64::from(place.sign);
            }
        }
    }

    fn multiply_by_inverse(&mut self, basis: &Basis) {
        let width = basis.active.len();
        fill_with_zeros(&mut self.of_active, width);
        for (slot, &sum) in self.tree_sums.iter().enumerate().filter(|(_, sum)| **sum != 0.0) {
            for (multiple, entry) in self.of_active.iter_mut().zip(&basis.inverse[slot * width..]) {
                *multiple += sum * entry;
            }
        }
    }

    /// Raises the entering constraint's price by `length`.
    pub fn update_prices(&self, basis: &mut Basis, entering: Entering, length: f64) {
        for (&constraint, multiple) in basis.active.iter().zip(&self.of_active) {
            lower(&mut basis.prices[constraint], length * multiple);
        }
        for (reduced, multiple) in basis.reduced.iter_mut().zip(&self.of_variables) {
            *reduced -= length * multiple;
        }
        for variable in basis.forest.children() {
            let place = &basis.forest.places[variable];
            lower(
                &mut basis.prices[place.edge as usize],
                length * (self.of_variables[variable] * f64::from(place.factor)),
            );
            basis.reduced[variable] = 0.0;
        }
        match entering.violated {
            Violated::Constraint(constraint) => lower(&mut basis.prices[constraint], -length * entering.scale),
            Violated::Bound { variable, .. } => basis.reduced[variable] += length * entering.scale,
        }
    }
}

/// Rounding must not take a price below 0.
#[inline]
fn lower(price: &mut f64, amount: f64) {
    *price = (*price - amount).max(0.0);
}
