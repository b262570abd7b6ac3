//! The dual simplex method: the constraint that the vertex breaks most gets a rising price, until another's price is
//! used up and leaves the basis. Anchors that are passed on the way change sides (the long step).
//!
//! Each step takes one pass over the core, however many clashes are tight.

use super::basis::{Basis, activity, add_constraint, dot};
use super::core::Core;
use super::domain::Domain;
use super::forest::NONE;

/// A constraint counts as met within this share of its largest factor.
const FEASIBLE: f64 = 1e-9;
/// Smaller pivots are rounding noise.
const LEAST_PIVOT: f64 = 1e-9;
/// Added to each price in the ratio test, so that of two that end together the larger pivot leaves.
const PIVOT_BONUS: f64 = 1e-12;
/// Up to this many anchors are passed by looking for the next each time; more are sorted.
const FEW_ANCHORS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Optimal,
    /// The prices now bound the relaxation below the floor, or rounding broke the basis. Only its prices are of use.
    Ended,
    OutOfSteps,
}

#[derive(Clone, Copy)]
enum Subject {
    Constraint(usize),
    /// A variable that must come back to this value.
    Range {
        variable: usize,
        value: f64,
    },
}

#[derive(Clone, Copy)]
struct Entering {
    subject: Subject,
    /// Scales the constraint so that its largest factor is 1. Negative where its price falls or it is a lower limit.
    scale: f64,
    excess: f64,
}

#[derive(Clone, Copy)]
enum Leaving {
    /// A place in `tight`.
    Tight(usize),
    /// A variable's tie or anchor.
    Hold(usize),
    /// The entering constraint's own price is used up.
    Itself,
}

#[derive(Clone, Copy)]
struct Breakpoint {
    length: f64,
    leaving: Leaving,
}

#[derive(Clone, Copy)]
struct Anchor {
    length: f64,
    variable: usize,
}

/// Space that one step after another reuses.
#[derive(Default)]
pub struct Simplex {
    pub steps: u64,
    /// The entering constraint as a sum of the basis: a share for each tight constraint, and for each tie and anchor.
    tight_shares: Vec<f64>,
    shares: Vec<f64>,
    anchors: Vec<Anchor>,
    /// When the leaving constraint gives way: how the variables that it held move, and the rows, and the floating roots.
    freed: Vec<f64>,
    pushed: Vec<f64>,
    moves: Vec<f64>,
    spare: Vec<f64>,
    spare_order: Vec<u32>,
}

fn zeroed(numbers: &mut Vec<f64>, count: usize) {
    numbers.clear();
    numbers.resize(count, 0.0);
}

fn largest_factor(core: &Core, constraint: usize) -> f64 {
    core.rows.get(constraint).map_or(1.0, |row| row.largest as f64)
}

fn most_broken(core: &Core, domain: &Domain, basis: &Basis) -> Option<Entering> {
    let mut worst = Entering { subject: Subject::Constraint(0), scale: 0.0, excess: FEASIBLE };
    let mut consider = |subject: Subject, scale: f64, excess: f64| {
        if excess * scale > worst.excess {
            worst = Entering { subject, scale, excess: excess * scale };
        }
    };
    for (index, row) in core.rows.iter().enumerate() {
        consider(Subject::Constraint(index), 1.0 / row.largest as f64, basis.used[index] - row.limit as f64);
    }
    for (index, clash) in core.clashes.iter().enumerate() {
        let [one, other] = clash.map(|lit| {
            let value = basis.x[lit.var().index()];
            if lit.is_positive() { value } else { 1.0 - value }
        });
        consider(Subject::Constraint(core.rows.len() + index), 1.0, one + other - 1.0);
    }
    for &constraint in &basis.loose {
        let scale = -1.0 / largest_factor(core, constraint);
        consider(Subject::Constraint(constraint), scale, basis.excess(core, constraint));
    }
    for variable in basis.floating.iter().copied().chain(basis.forest.order.iter().map(|&child| child as usize)) {
        let now = basis.x[variable];
        let value = domain.values[variable].map_or(now.clamp(0.0, 1.0), f64::from);
        if value != now {
            consider(Subject::Range { variable, value }, (now - value).signum(), now - value);
        }
    }
    (worst.scale != 0.0).then_some(worst)
}

impl Simplex {
    /// Takes at most `steps` steps. `floor` leaves out the core's offset.
    pub fn solve(&mut self, core: &Core, domain: &Domain, basis: &mut Basis, floor: f64, steps: u64) -> Outcome {
        let mut bound = basis.anchor(core, domain);
        for _ in 0..steps {
            if bound < floor {
                return Outcome::Ended;
            }
            basis.settle(core, &mut self.spare);
            let Some(entering) = most_broken(core, domain, basis) else { return Outcome::Optimal };
            self.steps += 1;
            self.express(core, basis, entering);
            let first = self.first_breakpoint(core, domain, basis, entering);
            let Some(Breakpoint { length, leaving }) = self.pass_anchors(core, basis, entering, first, &mut bound)
            else {
                // Nothing ends the step, so the relaxation has no solution, and a long enough step proves it.
                let longest = self.anchors.iter().fold(0.0, |longest: f64, anchor| longest.max(anchor.length));
                let slope = entering.excess - self.anchors.iter().map(|at| self.shares[at.variable].abs()).sum::<f64>();
                self.reprice(basis, entering, longest + 2.0 * (bound - floor + 1.0).abs() / slope.max(FEASIBLE));
                return Outcome::Ended;
            };
            self.reprice(basis, entering, length);
            if bound < floor || !self.exchange(core, basis, entering, leaving) {
                return Outcome::Ended;
            }
        }
        basis.settle(core, &mut self.spare);
        Outcome::OutOfSteps
    }

    /// Finds the shares.
    fn express(&mut self, core: &Core, basis: &Basis, entering: Entering) {
        zeroed(&mut self.shares, core.len());
        match entering.subject {
            Subject::Constraint(constraint) => add_constraint(core, constraint, entering.scale, &mut self.shares),
            Subject::Range { variable, .. } => self.shares[variable] = entering.scale,
        }
        let by_tree = &mut self.spare;
        by_tree.clear();
        by_tree.extend(basis.floating.iter().map(|&root| self.shares[root]));
        for &variable in &basis.forest.order {
            let share = self.shares[variable as usize];
            let place = &basis.forest.places[variable as usize];
            if share != 0.0
                && let Some(sum) = by_tree.get_mut(basis.slots[place.root as usize] as usize)
            {
                *sum += share * f64::from(place.sign);
            }
        }
        let width = basis.tight.len();
        zeroed(&mut self.tight_shares, width);
        for (slot, &sum) in by_tree.iter().enumerate().filter(|(_, sum)| **sum != 0.0) {
            for (share, entry) in self.tight_shares.iter_mut().zip(&basis.inverse[slot * width..]) {
                *share += sum * entry;
            }
        }
        for (&constraint, &share) in basis.tight.iter().zip(&self.tight_shares) {
            if share != 0.0 {
                add_constraint(core, constraint, -share, &mut self.shares);
            }
        }
        for &variable in basis.forest.order.iter().rev() {
            let place = &basis.forest.places[variable as usize];
            self.shares[place.parent as usize] += f64::from(place.step) * self.shares[variable as usize];
        }
    }

    /// The first price to be used up. Lists the anchors that change sides before that.
    fn first_breakpoint(&mut self, core: &Core, domain: &Domain, basis: &Basis, entering: Entering) -> Breakpoint {
        let mut first = Breakpoint { length: f64::INFINITY, leaving: Leaving::Itself };
        if let Subject::Constraint(constraint) = entering.subject
            && entering.scale < 0.0
        {
            first.length = basis.prices[constraint] / -entering.scale;
        }
        let mut consider = |price: f64, share: f64, leaving: Leaving| {
            if share > LEAST_PIVOT && price + PIVOT_BONUS < first.length * share {
                first = Breakpoint { length: (price + PIVOT_BONUS) / share, leaving };
            }
        };
        for (place, (&constraint, &share)) in basis.tight.iter().zip(&self.tight_shares).enumerate() {
            let size = largest_factor(core, constraint);
            consider(basis.prices[constraint] * size, share * size, Leaving::Tight(place));
        }
        for variable in basis.forest.order.iter().map(|&child| child as usize) {
            let place = &basis.forest.places[variable];
            let share = self.shares[variable] * f64::from(place.factor);
            consider(basis.prices[place.tie as usize], share, Leaving::Hold(variable));
        }
        self.anchors.clear();
        for (variable, &share) in self.shares.iter().enumerate() {
            let side = 2.0 * basis.x[variable] - 1.0;
            let gain = (side * basis.reduced[variable]).max(0.0) + PIVOT_BONUS;
            if side * share > LEAST_PIVOT
                && gain < first.length * side * share
                && domain.values[variable].is_none()
                && basis.is_anchor(variable)
            {
                self.anchors.push(Anchor { length: gain / (side * share), variable });
            }
        }
        first
    }

    /// Turns anchors over while the entering constraint stays broken, and lowers the bound. `None` for an endless step.
    fn pass_anchors(
        &mut self,
        core: &Core,
        basis: &mut Basis,
        entering: Entering,
        mut end: Breakpoint,
        bound: &mut f64,
    ) -> Option<Breakpoint> {
        let mut slope = entering.excess;
        let mut reached = 0.0;
        for passed in 0..self.anchors.len() {
            let rest = &mut self.anchors[passed..];
            if passed < FEW_ANCHORS {
                let mut nearest = 0;
                for place in 1..rest.len() {
                    if rest[place].length < rest[nearest].length {
                        nearest = place;
                    }
                }
                rest.swap(0, nearest);
            } else if passed == FEW_ANCHORS {
                rest.sort_by(|a, b| a.length.total_cmp(&b.length));
            }
            let Anchor { length, variable } = rest[0];
            let share = self.shares[variable].abs();
            if share >= slope - FEASIBLE {
                end = Breakpoint { length, leaving: Leaving::Hold(variable) };
                break;
            }
            *bound -= slope * (length - reached);
            reached = length;
            slope -= share;
            basis.set(core, variable, 1.0 - basis.x[variable]);
        }
        if end.length == f64::INFINITY {
            return None;
        }
        *bound -= slope * (end.length - reached);
        Some(end)
    }

    fn reprice(&self, basis: &mut Basis, entering: Entering, length: f64) {
        let lower = |price: &mut f64, share: f64| *price = (*price - length * share).max(0.0);
        for (&constraint, &share) in basis.tight.iter().zip(&self.tight_shares) {
            lower(&mut basis.prices[constraint], share);
        }
        for (reduced, share) in basis.reduced.iter_mut().zip(&self.shares) {
            *reduced -= length * share;
        }
        for variable in basis.forest.order.iter().map(|&child| child as usize) {
            let place = &basis.forest.places[variable];
            lower(&mut basis.prices[place.tie as usize], self.shares[variable] * f64::from(place.factor));
            basis.reduced[variable] = 0.0;
        }
        match entering.subject {
            Subject::Constraint(constraint) => lower(&mut basis.prices[constraint], -entering.scale),
            Subject::Range { variable, .. } => basis.reduced[variable] += length * entering.scale,
        }
    }

    /// Takes the leaving constraint out of the forest, so that what it held floats. Finds `moves`.
    fn release(&mut self, core: &Core, basis: &mut Basis, variable: usize) {
        zeroed(&mut self.freed, core.len());
        zeroed(&mut self.pushed, core.rows.len());
        let mut free = |freed: &mut [f64], variable: usize, amount: f64| {
            freed[variable] = amount;
            for entry in core.columns.get(variable) {
                self.pushed[entry.row] += amount * entry.factor as f64;
            }
        };
        free(&mut self.freed, variable, 1.0);
        for &child in &basis.forest.order {
            let place = &basis.forest.places[child as usize];
            let amount = self.freed[place.parent as usize];
            if amount != 0.0 {
                free(&mut self.freed, child as usize, amount * f64::from(place.step));
            }
        }
        let pushes = &mut self.spare;
        pushes.clear();
        pushes.extend(basis.tight.iter().map(|&constraint| activity(core, constraint, &self.freed, &self.pushed)));
        let width = pushes.len();
        self.moves.extend((0..width).map(|slot| -dot(&basis.inverse[slot * width..], pushes)));

        // So far it moved with its old tree.
        let place = basis.forest.places[variable];
        let slot = basis.slots[place.root as usize];
        for column in 0..width {
            let entry = if slot == NONE { 0.0 } else { basis.inverse[slot as usize * width + column] };
            basis.inverse.push(f64::from(place.sign) * entry);
        }
        self.moves.push(1.0 + self.moves.get(slot as usize).map_or(0.0, |moved| f64::from(place.sign) * moved));
        basis.slots[variable] = width as u32;
        basis.floating.push(variable);
        if place.parent != NONE {
            basis.prices[place.tie as usize] = 0.0;
            basis.forest.cut(variable);
        }
    }

    /// False where the two constraints cannot change places, which only rounding brings about.
    fn exchange(&mut self, core: &Core, basis: &mut Basis, entering: Entering, leaving: Leaving) -> bool {
        if let Subject::Constraint(constraint) = entering.subject {
            basis.loose.retain(|&loose| loose != constraint);
        }
        let width = basis.tight.len();
        let mut dropped_column = width;
        let mut is_reshaped = false;
        self.moves.clear();
        let pivot = match leaving {
            Leaving::Itself => return true,
            Leaving::Tight(column) => {
                self.moves.extend((0..width).map(|slot| basis.inverse[slot * width + column]));
                basis.prices[basis.tight.remove(column)] = 0.0;
                dropped_column = column;
                self.tight_shares[column]
            }
            Leaving::Hold(variable) => {
                is_reshaped = !basis.forest.is_root(variable);
                self.release(core, basis, variable);
                self.shares[variable]
            }
        };
        let Some(Joined { landed, reshapes }) = join(core, basis, entering) else { return false };
        if is_reshaped || reshapes {
            basis.forest.reorder(&mut self.spare_order);
        }

        let inverse = &mut self.spare;
        inverse.clear();
        for (slot, moved) in self.moves.iter().enumerate().filter(|(slot, _)| Some(*slot) != landed) {
            let times = moved / pivot;
            let first = inverse.len();
            let line = basis.inverse[slot * width..].iter().zip(&self.tight_shares);
            inverse.extend(line.map(|(entry, share)| entry - times * share));
            if dropped_column < width {
                inverse.remove(first + dropped_column);
            }
            if landed.is_none() {
                inverse.push(times * entering.scale);
            }
        }
        std::mem::swap(&mut basis.inverse, inverse);
        if let Some(landed) = landed {
            basis.slots[basis.floating.remove(landed)] = NONE;
            for (slot, &root) in basis.floating.iter().enumerate().skip(landed) {
                basis.slots[root] = slot as u32;
            }
        }
        true
    }
}

struct Joined {
    /// The slot of the tree that no longer floats. `None` where the constraint has become a tight one.
    landed: Option<usize>,
    reshapes: bool,
}

/// Puts the entering constraint into the forest where it can be, and among the tight ones otherwise.
fn join(core: &Core, basis: &mut Basis, entering: Entering) -> Option<Joined> {
    let slot = |basis: &Basis, root: usize| Some(basis.slots[root] as usize).filter(|&slot| slot != NONE as usize);
    let constraint = match entering.subject {
        Subject::Constraint(constraint) => constraint,
        Subject::Range { variable, value } => {
            let root = basis.forest.find_root(variable);
            let landed = slot(basis, root)?;
            basis.forest.turn_to(variable);
            basis.set(core, variable, value);
            return Some(Joined { landed: Some(landed), reshapes: root != variable });
        }
    };
    if let Some([one, other]) = core.clash(constraint) {
        let roots = [one, other].map(|lit| basis.forest.find_root(lit.var().index()));
        if roots[0] != roots[1] {
            let (landed, clash) = match slot(basis, roots[0]) {
                Some(landed) => (landed, [one, other]),
                None => (slot(basis, roots[1])?, [other, one]),
            };
            basis.forest.turn_to(clash[0].var().index());
            basis.forest.hang(clash, constraint);
            return Some(Joined { landed: Some(landed), reshapes: true });
        }
    }
    basis.tight.push(constraint);
    Some(Joined { landed: None, reshapes: false })
}
