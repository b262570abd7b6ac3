//! Exchanges the leaving constraint for the entering one, in the forest and in the inverse.

use super::entering::{Entering, Violated};
use super::fill_with_zeros;
use super::pivot_row::PivotRow;
use super::ratio_test::Leaving;
use crate::ilp::basis::{Basis, activity, dot};
use crate::ilp::core::Core;
use crate::ilp::forest::NONE;

#[derive(Default)]
pub struct BasisUpdate {
    /// The pivot column: how far each basic root moves when the leaving constraint gives way by 1.
    root_changes: Vec<f64>,
    /// Where an edge or a bound leaves: how the subtree that it held moves the variables, the rows and the active set.
    variable_changes: Vec<f64>,
    row_changes: Vec<f64>,
    active_changes: Vec<f64>,
    next_inverse: Vec<f64>,
    previous_order: Vec<u32>,
}

/// What became of the entering constraint.
struct Entered {
    /// The slot of the root that is no longer basic. `None` where the constraint has joined `Basis::active`.
    fixed_root: Option<usize>,
    changes_forest: bool,
}

impl BasisUpdate {
    /// False where the two constraints cannot change places, which only rounding brings about.
    pub fn exchange(
        &mut self,
        core: &Core,
        basis: &mut Basis,
        entering: Entering,
        leaving: Leaving,
        row: &PivotRow,
    ) -> bool {
        if let Violated::Constraint(constraint) = entering.violated {
            basis.priced_inactive.retain(|&priced| priced != constraint);
        }
        let width = basis.active.len();
        let mut dropped_column = None;
        let mut cuts_edge = false;
        self.root_changes.clear();
        let pivot = match leaving {
            Leaving::Itself => return true,
            Leaving::Active(column) => {
                self.root_changes.extend((0..width).map(|slot| basis.inverse[slot * width + column]));
                basis.prices[basis.active.remove(column)] = 0.0;
                dropped_column = Some(column);
                row.of_active[column]
            }
            Leaving::EdgeOrBound(variable) => {
                cuts_edge = !basis.forest.is_root(variable);
                self.move_subtree(core, basis, variable);
                self.make_basic(basis, variable);
                row.of_variables[variable]
            }
        };
        let Some(Entered { fixed_root, changes_forest }) = enter(core, basis, entering) else { return false };
        if cuts_edge || changes_forest {
            basis.forest.reorder(&mut self.previous_order);
        }

        // One step of Gauss-Jordan elimination on the pivot.
        self.next_inverse.clear();
        for (slot, change) in self.root_changes.iter().enumerate().filter(|(slot, _)| Some(*slot) != fixed_root) {
            let times = change / pivot;
            let first = self.next_inverse.len();
            let line = basis.inverse[slot * width..].iter().zip(&row.of_active);
            self.next_inverse.extend(line.map(|(entry, multiple)| entry - times * multiple));
            if let Some(column) = dropped_column {
                self.next_inverse.remove(first + column);
            }
            if fixed_root.is_none() {
                self.next_inverse.push(times * entering.scale);
            }
        }
        std::mem::swap(&mut basis.inverse, &mut self.next_inverse);
        if let Some(slot) = fixed_root {
            basis.remove_basic_root(slot);
        }
        true
    }

    /// Finds how the basic roots must move to keep the active set met, when a variable rises by 1 with its subtree.
    fn move_subtree(&mut self, core: &Core, basis: &Basis, variable: usize) {
        fill_with_zeros(&mut self.variable_changes, core.len());
        fill_with_zeros(&mut self.row_changes, core.rows.len());
        self.move_variable(core, variable, 1.0);
        for child in basis.forest.children() {
            let place = &basis.forest.places[child];
            let change = self.variable_changes[place.parent as usize];
            if change != 0.0 {
                self.move_variable(core, child, change * f64::from(place.step));
            }
        }
        self.active_changes.clear();
        for &constraint in &basis.active {
            self.active_changes.push(activity(core, constraint, &self.variable_changes, &self.row_changes));
        }
        let width = basis.active.len();
        self.root_changes.extend((0..width).map(|slot| -dot(&basis.inverse[slot * width..], &self.active_changes)));
    }

    #[inline]
    fn move_variable(&mut self, core: &Core, variable: usize, change: f64) {
        self.variable_changes[variable] = change;
        for entry in core.columns.get(variable) {
            self.row_changes[entry.row] += change * entry.factor as f64;
        }
    }

    /// Cuts a variable off as the root of a basic tree. Its line of the inverse starts as that of its old tree.
    fn make_basic(&mut self, basis: &mut Basis, variable: usize) {
        let width = basis.active.len();
        let place = basis.forest.places[variable];
        let old_slot = basis.slot_of(place.root as usize);
        for column in 0..width {
            let entry = old_slot.map_or(0.0, |slot| basis.inverse[slot * width + column]);
            basis.inverse.push(f64::from(place.sign) * entry);
        }
        self.root_changes.push(1.0 + old_slot.map_or(0.0, |slot| f64::from(place.sign) * self.root_changes[slot]));
        basis.slots[variable] = width as u32;
        basis.basic_roots.push(variable);
        if place.parent != NONE {
            basis.prices[place.edge as usize] = 0.0;
            basis.forest.cut(variable);
        }
    }
}

/// Puts the entering constraint into the forest where it can be, and into `Basis::active` otherwise.
fn enter(core: &Core, basis: &mut Basis, entering: Entering) -> Option<Entered> {
    let constraint = match entering.violated {
        Violated::Constraint(constraint) => constraint,
        Violated::Bound { variable, value } => {
            let root = basis.forest.find_root(variable);
            let slot = basis.slot_of(root)?;
            basis.forest.reroot(variable);
            basis.set(core, variable, value);
            return Some(Entered { fixed_root: Some(slot), changes_forest: root != variable });
        }
    };
    if let Some([one, other]) = core.conflict(constraint) {
        let roots = [one, other].map(|lit| basis.forest.find_root(lit.var().index()));
        if roots[0] != roots[1] {
            let (slot, conflict) = match basis.slot_of(roots[0]) {
                Some(slot) => (slot, [one, other]),
                None => (basis.slot_of(roots[1])?, [other, one]),
            };
            basis.forest.reroot(conflict[0].var().index());
            basis.forest.link(conflict, constraint);
            return Some(Entered { fixed_root: Some(slot), changes_forest: true });
        }
    }
    basis.active.push(constraint);
    Some(Entered { fixed_root: None, changes_forest: false })
}
