//! The variables decided so far, with all that single rows then force.
//!
//! Invariant: no row's slack is negative, so a domain without free variables is a solution.

use super::core::Core;

#[derive(Clone)]
pub struct Domain {
    values: Vec<Option<bool>>,
    /// For each row, its limit less the least that its terms can still add up to.
    slacks: Vec<i64>,
    /// The decided variables, in order.
    trail: Vec<usize>,
}

/// How much of a row's slack a value takes up.
fn usage(factor: i64, on: bool) -> i64 {
    if on { factor.max(0) } else { (-factor).max(0) }
}

impl Domain {
    /// `None` where the rows contradict one another outright.
    pub fn new(core: &Core) -> Option<Self> {
        let mut domain = Self { values: vec![None; core.len()], slacks: Vec::new(), trail: Vec::new() };
        for row in &core.rows {
            domain.slacks.push(row.limit - row.terms.iter().map(|term| term.factor.min(0)).sum::<i64>());
        }
        let consistent = (0..core.rows.len()).all(|row| domain.enforce(core, row)) && domain.propagate(core, 0);
        consistent.then_some(domain)
    }

    pub fn value(&self, variable: usize) -> Option<bool> {
        self.values[variable]
    }

    pub fn slack(&self, row: usize) -> i64 {
        self.slacks[row]
    }

    pub fn free_count(&self) -> usize {
        self.values.len() - self.trail.len()
    }

    pub fn free_variables(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.values.len()).filter(|&variable| self.values[variable].is_none())
    }

    pub fn decided(&self) -> &[usize] {
        &self.trail
    }

    /// Gives a variable a value, with its consequences. On a conflict nothing changes.
    #[must_use]
    pub fn decide(&mut self, core: &Core, variable: usize, on: bool) -> bool {
        if let Some(value) = self.values[variable] {
            return value == on;
        }
        let level = self.trail.len();
        self.set(core, variable, on);
        let consistent = self.propagate(core, level);
        if !consistent {
            self.undo(core, level);
        }
        consistent
    }

    /// Frees all but the first `level` decided variables.
    pub fn undo(&mut self, core: &Core, level: usize) {
        for variable in self.trail.drain(level..) {
            let on = self.values[variable].take() == Some(true);
            for entry in &core.columns[variable] {
                self.slacks[entry.row] += usage(entry.factor, on);
            }
        }
    }

    fn set(&mut self, core: &Core, variable: usize, on: bool) {
        self.values[variable] = Some(on);
        self.trail.push(variable);
        for entry in &core.columns[variable] {
            self.slacks[entry.row] -= usage(entry.factor, on);
        }
    }

    fn propagate(&mut self, core: &Core, mut next: usize) -> bool {
        while let Some(&variable) = self.trail.get(next) {
            next += 1;
            let on = self.values[variable] == Some(true);
            for entry in &core.columns[variable] {
                if usage(entry.factor, on) > 0 && !self.enforce(core, entry.row) {
                    return false;
                }
            }
        }
        true
    }

    /// Spares the free terms that no longer fit in a row. False where the row is broken.
    fn enforce(&mut self, core: &Core, row: usize) -> bool {
        let slack = self.slacks[row];
        if slack < 0 {
            return false;
        }
        for term in core.rows[row].terms.iter().take_while(|term| term.factor.abs() > slack) {
            if self.values[term.variable].is_none() {
                self.set(core, term.variable, term.factor < 0);
            }
        }
        true
    }
}
