//! A vertex of a core's relaxation, with prices that bound the relaxation from above.
//!
//! Active conflicts join variables into trees, in which all move with the root. A root is *nonbasic*, at 0 or 1, or
//! *basic*. As many further constraints are `active` as roots are basic, so only that small matrix is ever inverted.
//!
//! Invariant, up to rounding: gains = prices · constraints + reduced gains; no price is negative; only nonbasic roots
//! have a reduced gain, and a free one sits at the bound that its gain favours. A constraint with a price is an edge of
//! the forest, `active` or `priced_inactive`.

use super::core::{Core, conflict_limit, sign};
use super::domain::Domain;
use super::forest::{Forest, NONE};
use super::lists::Lists;

/// Gains are perturbed by this share of their size, so that ties do not make the simplex cycle.
const PERTURBATION: f64 = 1e-7;
/// All perturbations together stay below this, far less than a unit of worth.
const MOST_PERTURBATION: f64 = 1e-2;

#[derive(Clone)]
pub struct Basis {
    pub forest: Forest,
    pub x: Vec<f64>,
    /// What each row comes to at `x`.
    pub activities: Vec<f64>,
    /// One for each constraint.
    pub prices: Vec<f64>,
    pub reduced: Vec<f64>,
    /// Constraints outside the forest that are met exactly.
    pub active: Vec<usize>,
    /// Constraints that have a price but need not be met exactly. With these, any prices make a start.
    pub priced_inactive: Vec<usize>,
    pub basic_roots: Vec<usize>,
    /// Each variable's place in `basic_roots`, or `NONE`.
    pub slots: Vec<u32>,
    /// A line for each basic root: how far it moves when one of the `active` constraints rises by 1.
    pub inverse: Vec<f64>,
}

/// A fixed number from 0 to 1 for each variable.
fn scatter(variable: usize) -> f64 {
    f64::from((variable as u32 + 1).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX)
}

impl Basis {
    /// Keeps the rows' prices, and as much of the conflicts' as it can. `prices` has one for each constraint.
    pub fn from_prices(core: &Core, prices: Vec<f64>) -> Self {
        let most = MOST_PERTURBATION / core.len() as f64;
        let mut reduced = Vec::with_capacity(core.len());
        for (variable, &gain) in core.gains.iter().enumerate() {
            let size = (PERTURBATION * (1.0 + gain.abs() as f64)).min(most);
            reduced.push(gain as f64 - size * scatter(variable));
        }
        let mut basis = Self {
            forest: Forest::new(core.len()),
            x: vec![0.0; core.len()],
            activities: vec![0.0; core.rows.len()],
            prices,
            reduced,
            active: Vec::new(),
            priced_inactive: Vec::new(),
            basic_roots: Vec::new(),
            slots: vec![NONE; core.len()],
            inverse: Vec::new(),
        };
        for constraint in 0..core.constraints() {
            let price = &mut basis.prices[constraint];
            if price.is_finite() && *price > 0.0 {
                add_constraint(core, constraint, -*price, &mut basis.reduced);
                basis.priced_inactive.push(constraint);
            } else {
                *price = 0.0;
            }
        }
        basis.build_forest(core);
        basis.gather_at_roots();
        basis
    }

    /// Makes trees of the priced conflicts, each rooted where its largest reduced gain is.
    fn build_forest(&mut self, core: &Core) {
        let priced = Lists::new(core.len(), 0, |add| {
            for &constraint in &self.priced_inactive {
                for lit in core.conflict(constraint).into_iter().flatten() {
                    add(lit.var().index(), constraint);
                }
            }
        });
        let mut is_reached = vec![false; core.len()];
        let mut is_edge = vec![false; core.constraints()];
        for start in 0..core.len() {
            if priced.get(start).is_empty() || std::mem::replace(&mut is_reached[start], true) {
                continue;
            }
            let mut next = self.forest.order.len();
            let mut heaviest = start;
            let mut variable = start;
            loop {
                if self.reduced[variable].abs() > self.reduced[heaviest].abs() {
                    heaviest = variable;
                }
                for &constraint in priced.get(variable) {
                    let [one, other] = core.conflicts[constraint - core.rows.len()];
                    let conflict = if one.var().index() == variable { [other, one] } else { [one, other] };
                    if !std::mem::replace(&mut is_reached[conflict[0].var().index()], true) {
                        self.forest.link(conflict, constraint);
                        is_edge[constraint] = true;
                    }
                }
                let Some(&child) = self.forest.order.get(next) else { break };
                variable = child as usize;
                next += 1;
            }
            self.forest.reroot(heaviest);
        }
        self.priced_inactive.retain(|&constraint| !is_edge[constraint]);
        self.forest.reorder(&mut Vec::new());
    }

    /// Passes reduced gains up the trees through the edges' prices. An edge whose price would turn negative is cut.
    fn gather_at_roots(&mut self) {
        for position in (0..self.forest.order.len()).rev() {
            let variable = self.forest.order[position] as usize;
            let place = self.forest.places[variable];
            let price = &mut self.prices[place.edge as usize];
            let wanted = self.reduced[variable] * f64::from(place.factor);
            let change = wanted.max(-*price);
            *price += change;
            self.reduced[variable] -= change * f64::from(place.factor);
            self.reduced[place.parent as usize] += change * f64::from(place.factor * place.step);
            if change > wanted {
                self.forest.cut(variable);
            }
        }
        self.forest.reorder(&mut Vec::new());
    }

    #[inline]
    pub fn is_nonbasic(&self, variable: usize) -> bool {
        self.forest.is_root(variable) && self.slots[variable] == NONE
    }

    #[inline]
    pub fn slot_of(&self, root: usize) -> Option<usize> {
        (self.slots[root] != NONE).then_some(self.slots[root] as usize)
    }

    pub fn remove_basic_root(&mut self, slot: usize) {
        self.slots[self.basic_roots.remove(slot)] = NONE;
        for (slot, &root) in self.basic_roots.iter().enumerate().skip(slot) {
            self.slots[root] = slot as u32;
        }
    }

    /// Whether the inverse is square, with a line for each basic root.
    pub fn is_consistent(&self) -> bool {
        let is_in_its_slot =
            |(slot, &root): (usize, &usize)| self.forest.is_root(root) && self.slot_of(root) == Some(slot);
        self.basic_roots.len() == self.active.len()
            && self.inverse.len() == self.active.len().pow(2)
            && self.basic_roots.iter().enumerate().all(is_in_its_slot)
    }

    #[inline]
    pub fn set(&mut self, core: &Core, variable: usize, value: f64) {
        let change = value - self.x[variable];
        if change != 0.0 {
            self.x[variable] = value;
            for entry in core.columns.get(variable) {
                self.activities[entry.row] += change * entry.factor as f64;
            }
        }
    }

    /// Puts each nonbasic root where the domain or its reduced gain wants it. Returns the bound that the prices give.
    pub fn put_at_bounds(&mut self, core: &Core, domain: &Domain) -> f64 {
        let mut bound = 0.0;
        for variable in 0..core.len() {
            if self.is_nonbasic(variable) {
                let reduced = self.reduced[variable];
                let by_gain = if reduced == 0.0 { self.x[variable] > 0.5 } else { reduced > 0.0 };
                let value = f64::from(domain.values[variable].unwrap_or(by_gain));
                self.set(core, variable, value);
                bound += reduced * value;
            }
        }
        for (row, price) in core.rows.iter().zip(&self.prices) {
            bound += price * row.limit as f64;
        }
        for (&conflict, price) in core.conflicts.iter().zip(&self.prices[core.rows.len()..]) {
            bound += price * conflict_limit(conflict) as f64;
        }
        bound
    }

    /// Moves the basic trees until the active constraints are met, and all variables with their roots.
    pub fn solve_primal(&mut self, core: &Core, residuals: &mut Vec<f64>) {
        self.follow_roots(core);
        if self.active.is_empty() {
            return;
        }
        residuals.clear();
        residuals.extend(self.active.iter().map(|&constraint| self.excess(core, constraint)));
        for slot in 0..self.basic_roots.len() {
            let line = &self.inverse[slot * residuals.len()..][..residuals.len()];
            let root = self.basic_roots[slot];
            self.set(core, root, self.x[root] - dot(line, residuals));
        }
        self.follow_roots(core);
    }

    fn follow_roots(&mut self, core: &Core) {
        for place in 0..self.forest.order.len() {
            let variable = self.forest.order[place] as usize;
            let place = self.forest.places[variable];
            let root = self.x[place.root as usize];
            self.set(core, variable, if place.sign > 0.0 { root } else { 1.0 - root });
        }
    }

    /// By how much `x` is over a constraint's limit.
    #[inline]
    pub fn excess(&self, core: &Core, constraint: usize) -> f64 {
        let limit = core.conflict(constraint).map_or_else(|| core.rows[constraint].limit, conflict_limit);
        activity(core, constraint, &self.x, &self.activities) - limit as f64
    }
}

/// What a constraint comes to at `x`, given what the rows come to.
#[inline]
pub fn activity(core: &Core, constraint: usize, x: &[f64], row_activities: &[f64]) -> f64 {
    match core.conflict(constraint) {
        Some([one, other]) => sign(one) * x[one.var().index()] + sign(other) * x[other.var().index()],
        None => row_activities[constraint],
    }
}

/// Adds a multiple of a constraint's factors to `sums`.
#[inline]
pub fn add_constraint(core: &Core, constraint: usize, times: f64, sums: &mut [f64]) {
    if let Some(conflict) = core.conflict(constraint) {
        for lit in conflict {
            sums[lit.var().index()] += times * sign(lit);
        }
        return;
    }
    for term in &core.rows[constraint].terms {
        sums[term.variable] += times * term.factor as f64;
    }
}

#[inline]
pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}
