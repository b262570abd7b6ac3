//! A core's linear relaxation on microlp, for advice. Either half may fail, and then has none to give.
//!
//! microlp does not tell its prices, so they come from a second program: the dual, whose variables they are.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOptions, SolveOutcome, Variable};

use super::Row;
use super::core::Core;
use super::domain::Domain;
use crate::Control;

/// How long microlp runs between looks at the control. It has no callback.
const SLICE: Duration = Duration::from_millis(40);
/// microlp's tolerances are absolute, so the largest gain is scaled to this, and each row's largest factor to 1.
const LARGEST_GAIN: f64 = 1e3;
/// The highest price, and the reward that holds a decided variable at its value. With these the dual always has an
/// optimum, which is very low where the relaxation has no solution.
const PENALTY: f64 = 1e7;
/// Scaled numbers below this are taken as 0: they would unsettle the simplex and hardly move its answer.
const NEGLIGIBLE: f64 = 1e-9;
/// A value this near to 0 or 1 counts as whole.
pub const NEARLY_WHOLE: f64 = 1e-6;

fn gain_scale(core: &Core) -> f64 {
    LARGEST_GAIN / core.objective.iter().map(|gain| gain.abs()).fold(1, i64::max) as f64
}

fn row_scale(row: &Row) -> f64 {
    1.0 / row.terms.first().map_or(1, |largest| largest.factor.abs()) as f64
}

fn scaled(number: i64, scale: f64) -> Option<f64> {
    Some(number as f64 * scale).filter(|scaled| scaled.abs() >= NEGLIGIBLE)
}

fn finish(mut outcome: Result<SolveOutcome, microlp::Error>, control: Control) -> Option<Solution> {
    loop {
        match outcome.ok()? {
            SolveOutcome::Solution(solution) => return Some(solution),
            _ if control.expired() => return None,
            interrupted => outcome = interrupted.resume(),
        }
    }
}

fn solve(problem: &Problem, control: Control) -> Option<Solution> {
    let mut options = SolveOptions::default();
    options.time_limit = Some(SLICE);
    // A core is reduced already.
    options.presolve = false;
    finish(problem.solve_with(options), control)
}

/// The relaxation itself, whose point says where to branch.
#[derive(Clone)]
pub struct Primal {
    solution: Solution,
    variables: Vec<Variable>,
}

impl Primal {
    pub fn solve(core: &Core, control: Control) -> Option<Self> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let scale = gain_scale(core);
        let add = |&gain: &i64| problem.add_var(scaled(gain, scale).unwrap_or(0.0), (0.0, 1.0));
        let variables: Vec<Variable> = core.objective.iter().map(add).collect();
        for row in &core.rows {
            let scale = row_scale(row);
            let terms =
                row.terms.iter().filter_map(|term| Some((variables[term.variable], scaled(term.factor, scale)?)));
            problem.add_constraint(terms, ComparisonOp::Le, row.limit as f64 * scale);
        }
        Some(Self { solution: solve(&problem, control)?, variables })
    }

    pub fn point(&self) -> Vec<f64> {
        self.variables.iter().map(|&variable| self.solution.var_value(variable)).collect()
    }

    /// A decided variable that has another value here. Most agree by themselves, and so need never be fixed.
    pub fn disagreement(&self, domain: &Domain) -> Option<usize> {
        domain.decided().iter().copied().find(|&variable| {
            let wanted = f64::from(domain.value(variable) == Some(true));
            (self.solution.var_value(self.variables[variable]) - wanted).abs() > NEARLY_WHOLE
        })
    }

    pub fn fixed(self, variable: usize, on: bool, control: Control) -> Option<Self> {
        let solution = finish(self.solution.fix_var(self.variables[variable], on.into()), control)?;
        Some(Self { solution, ..self })
    }
}

/// Minimises `y·b + Σ surplus` subject to `(yA)ⱼ + surplusⱼ ≥ cⱼ`.
#[derive(Clone)]
pub struct Dual {
    solution: Solution,
    prices: Vec<Variable>,
    /// For each variable, a change to its gain that decides it. `None` once used.
    levers: Vec<Option<Lever>>,
}

#[derive(Clone, Copy)]
struct Lever {
    off: Variable,
    on: Variable,
}

impl Dual {
    pub fn solve(core: &Core, control: Control) -> Option<Self> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let scale = gain_scale(core);
        let add = |row: &Row| problem.add_var(row.limit as f64 * row_scale(row), (0.0, PENALTY));
        let prices: Vec<Variable> = core.rows.iter().map(add).collect();
        let mut levers = Vec::new();
        for (column, &gain) in core.columns.iter().zip(&core.objective) {
            let surplus = problem.add_var(1.0, (0.0, f64::INFINITY));
            // Each costs more than it could save, so it stays at 0 until it is fixed.
            let lever = Lever { off: problem.add_var(2.0, (0.0, PENALTY)), on: problem.add_var(1.0, (0.0, PENALTY)) };
            let mut terms = vec![(surplus, 1.0), (lever.off, 1.0), (lever.on, -1.0)];
            for entry in column {
                if let Some(factor) = scaled(entry.factor, row_scale(&core.rows[entry.row])) {
                    terms.push((prices[entry.row], factor));
                }
            }
            problem.add_constraint(terms, ComparisonOp::Ge, scaled(gain, scale).unwrap_or(0.0));
            levers.push(Some(lever));
        }
        Some(Self { solution: solve(&problem, control)?, prices, levers })
    }

    /// In the core's own units.
    pub fn prices(&self, core: &Core) -> Vec<f64> {
        let scale = gain_scale(core);
        let rows = self.prices.iter().zip(&core.rows);
        rows.map(|(&price, row)| self.solution.var_value(price) * row_scale(row) / scale).collect()
    }

    pub fn has_fixed(&self, variable: usize) -> bool {
        self.levers[variable].is_none()
    }

    pub fn fixed(mut self, variable: usize, on: bool, control: Control) -> Option<Self> {
        let Some(lever) = self.levers[variable].take() else { return Some(self) };
        let solution = finish(self.solution.fix_var(if on { lever.on } else { lever.off }, PENALTY), control)?;
        Some(Self { solution, ..self })
    }
}
