//! A vertex of a core's relaxation, with prices that bound the relaxation from above.
//!
//! Tight clashes tie variables into trees. A tree is *anchored*, with its root at 0 or 1, or it *floats*. As many
//! further constraints are `tight` as trees float, so only that small matrix is ever inverted.
//!
//! Invariant, up to rounding: gains = prices · constraints + reduced gains; no price is negative; only anchored roots
//! have a reduced gain, and a free one sits where that gain wants it. Constraints with a price are ties, tight or `loose`.

use super::core::{Core, clash_limit, sign};
use super::domain::Domain;
use super::forest::{Forest, NONE};
use super::lists::Lists;

/// Gains are disturbed by this share of their size, so that ties do not make the simplex circle.
const DISTURBANCE: f64 = 1e-7;
/// All disturbances together stay below this, far less than a unit of worth.
const MOST_DISTURBANCE: f64 = 1e-2;

#[derive(Clone)]
pub struct Basis {
    pub forest: Forest,
    pub x: Vec<f64>,
    /// What each row comes to at `x`.
    pub used: Vec<f64>,
    /// One for each constraint.
    pub prices: Vec<f64>,
    pub reduced: Vec<f64>,
    pub tight: Vec<usize>,
    /// Constraints that have a price but need not be met exactly. With these, any prices make a start.
    pub loose: Vec<usize>,
    /// The roots of the floating trees, and each variable's place in that list or `NONE`.
    pub floating: Vec<usize>,
    pub slots: Vec<u32>,
    /// A line for each floating root: how far it moves when one of the `tight` constraints rises by 1.
    pub inverse: Vec<f64>,
}

/// A fixed number from 0 to 1 for each variable.
fn scatter(variable: usize) -> f64 {
    f64::from((variable as u32 + 1).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX)
}

impl Basis {
    /// Keeps the rows' prices, and as much of the clashes' as it can. `prices` has one for each constraint.
    pub fn from_prices(core: &Core, prices: Vec<f64>) -> Self {
        let most = MOST_DISTURBANCE / core.len() as f64;
        let mut reduced = Vec::with_capacity(core.len());
        for (variable, &gain) in core.gains.iter().enumerate() {
            let size = (DISTURBANCE * (1.0 + gain.abs() as f64)).min(most);
            reduced.push(gain as f64 - size * scatter(variable));
        }
        let mut basis = Self {
            forest: Forest::new(core.len()),
            x: vec![0.0; core.len()],
            used: vec![0.0; core.rows.len()],
            prices,
            reduced,
            tight: Vec::new(),
            loose: Vec::new(),
            floating: Vec::new(),
            slots: vec![NONE; core.len()],
            inverse: Vec::new(),
        };
        for constraint in 0..core.constraints() {
            let price = &mut basis.prices[constraint];
            if price.is_finite() && *price > 0.0 {
                add_constraint(core, constraint, -*price, &mut basis.reduced);
                basis.loose.push(constraint);
            } else {
                *price = 0.0;
            }
        }
        basis.plant(core);
        basis.gather_at_roots();
        basis
    }

    /// Makes trees of the loose clashes, each rooted where its largest reduced gain is.
    fn plant(&mut self, core: &Core) {
        let priced = Lists::new(core.len(), 0, |add| {
            for &constraint in &self.loose {
                for lit in core.clash(constraint).into_iter().flatten() {
                    add(lit.var().index(), constraint);
                }
            }
        });
        let mut is_reached = vec![false; core.len()];
        let mut is_tie = vec![false; core.constraints()];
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
                    let [one, other] = core.clashes[constraint - core.rows.len()];
                    let clash = if one.var().index() == variable { [other, one] } else { [one, other] };
                    if !std::mem::replace(&mut is_reached[clash[0].var().index()], true) {
                        self.forest.hang(clash, constraint);
                        is_tie[constraint] = true;
                    }
                }
                let Some(&child) = self.forest.order.get(next) else { break };
                variable = child as usize;
                next += 1;
            }
            self.forest.turn_to(heaviest);
        }
        self.loose.retain(|&constraint| !is_tie[constraint]);
        self.forest.reorder(&mut Vec::new());
    }

    /// Passes reduced gains up the trees through the ties' prices. A tie whose price would turn negative is cut.
    fn gather_at_roots(&mut self) {
        for place in (0..self.forest.order.len()).rev() {
            let variable = self.forest.order[place] as usize;
            let tie = self.forest.places[variable];
            let price = &mut self.prices[tie.tie as usize];
            let wanted = self.reduced[variable] * f64::from(tie.factor);
            let change = wanted.max(-*price);
            *price += change;
            self.reduced[variable] -= change * f64::from(tie.factor);
            self.reduced[tie.parent as usize] += change * f64::from(tie.factor * tie.step);
            if change > wanted {
                self.forest.cut(variable);
            }
        }
        self.forest.reorder(&mut Vec::new());
    }

    #[inline]
    pub fn is_anchor(&self, variable: usize) -> bool {
        self.forest.is_root(variable) && self.slots[variable] == NONE
    }

    #[inline]
    pub fn set(&mut self, core: &Core, variable: usize, value: f64) {
        let change = value - self.x[variable];
        if change != 0.0 {
            self.x[variable] = value;
            for entry in core.columns.get(variable) {
                self.used[entry.row] += change * entry.factor as f64;
            }
        }
    }

    /// Puts each anchor where the domain or its reduced gain wants it. Returns the bound that the prices give.
    pub fn anchor(&mut self, core: &Core, domain: &Domain) -> f64 {
        let mut bound = 0.0;
        for variable in 0..core.len() {
            if self.is_anchor(variable) {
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
        for (&clash, price) in core.clashes.iter().zip(&self.prices[core.rows.len()..]) {
            bound += price * clash_limit(clash) as f64;
        }
        bound
    }

    /// Moves the floating trees until the tight constraints are met, and all variables with their roots.
    pub fn settle(&mut self, core: &Core, misses: &mut Vec<f64>) {
        self.follow_roots(core);
        if self.tight.is_empty() {
            return;
        }
        misses.clear();
        misses.extend(self.tight.iter().map(|&constraint| self.excess(core, constraint)));
        for slot in 0..self.floating.len() {
            let line = &self.inverse[slot * misses.len()..][..misses.len()];
            let root = self.floating[slot];
            self.set(core, root, self.x[root] - dot(line, misses));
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
        let limit = core.clash(constraint).map_or_else(|| core.rows[constraint].limit, clash_limit);
        activity(core, constraint, &self.x, &self.used) - limit as f64
    }
}

/// What a constraint comes to at `x`, given what the rows come to.
#[inline]
pub fn activity(core: &Core, constraint: usize, x: &[f64], used: &[f64]) -> f64 {
    match core.clash(constraint) {
        Some([one, other]) => sign(one) * x[one.var().index()] + sign(other) * x[other.var().index()],
        None => used[constraint],
    }
}

/// Adds a multiple of a constraint's factors to `sums`.
#[inline]
pub fn add_constraint(core: &Core, constraint: usize, times: f64, sums: &mut [f64]) {
    if let Some(clash) = core.clash(constraint) {
        for lit in clash {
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
