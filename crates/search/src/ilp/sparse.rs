//! A core's linear relaxation on microlp. Either half may fail, and then has no advice to give.
//!
//! microlp does not tell its prices, so they come from a second program: the dual, whose variables they are.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOptions, SolveOutcome, Variable};

use super::Relaxation;
use super::core::{Core, Row};
use super::domain::Domain;
use crate::Control;

/// Our own simplex inverts a dense matrix, which may get as wide as the fewer of the rows and the variables.
const WIDEST_DENSE_INVERSE: usize = if cfg!(test) { 5 } else { 300 };
/// How long microlp runs between looks at the control. It has no callback.
const SLICE: Duration = Duration::from_millis(40);
/// microlp's tolerances are absolute, so the largest gain is scaled to this, and each row's largest factor to 1.
const LARGEST_GAIN: f64 = 1e3;
/// The highest price, and the reward that holds a decided variable at its value. With these the dual always has an
/// optimum, which is very low where the relaxation has no solution.
const PENALTY: f64 = 1e7;
/// Scaled numbers below this are taken as 0: they would unsettle the simplex and hardly move its answer.
const NEGLIGIBLE: f64 = 1e-9;
/// microlp's values are this exact.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone)]
pub struct SparseRelaxation {
    primal: Option<Primal>,
    dual: Option<Dual>,
}

impl SparseRelaxation {
    pub fn suits(core: &Core) -> bool {
        core.has_many_rows && core.rows.len().min(core.len()) > WIDEST_DENSE_INVERSE
    }

    pub fn solve(core: &Core, control: Control) -> Self {
        let rows = core.constraints_as_rows();
        let dual = Dual::solve(&core.gains, &rows, control);
        Self { primal: dual.as_ref().and_then(|_| Primal::solve(&core.gains, &rows, control)), dual }
    }

    pub fn is_whole(&self) -> bool {
        self.primal.is_some() && self.dual.is_some()
    }

    /// Fixes the decided variables that the point disagrees with. Most agree by themselves. Returns their number.
    pub fn follow(&mut self, domain: &Domain, control: Control) -> u64 {
        let mut fixed = 0;
        while let Some(variable) = self.primal.as_ref().and_then(|primal| primal.disagreement(domain)) {
            let on = domain.values[variable] == Some(true);
            self.dual = self.dual.take().and_then(|dual| dual.fixed(variable, on, control));
            self.primal = self.primal.take().and_then(|primal| primal.fixed(variable, on, control));
            fixed += 1;
        }
        fixed
    }

    pub fn advice(&self) -> Option<Relaxation> {
        Some(Relaxation { prices: self.dual.as_ref()?.prices(), point: self.primal.as_ref().map(Primal::point) })
    }
}

fn gain_scale(gains: &[i64]) -> f64 {
    LARGEST_GAIN / gains.iter().map(|gain| gain.abs()).fold(1, i64::max) as f64
}

fn row_scale(row: &Row) -> f64 {
    1.0 / row.largest as f64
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
struct Primal {
    solution: Solution,
    variables: Vec<Variable>,
    is_fixed: Vec<bool>,
}

impl Primal {
    fn solve(gains: &[i64], rows: &[Row], control: Control) -> Option<Self> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let scale = gain_scale(gains);
        let variables: Vec<Variable> =
            gains.iter().map(|&gain| problem.add_var(scaled(gain, scale).unwrap_or(0.0), (0.0, 1.0))).collect();
        for row in rows {
            let scale = row_scale(row);
            let terms =
                row.terms.iter().filter_map(|term| Some((variables[term.variable], scaled(term.factor, scale)?)));
            problem.add_constraint(terms, ComparisonOp::Le, row.limit as f64 * scale);
        }
        Some(Self { solution: solve(&problem, control)?, variables, is_fixed: vec![false; gains.len()] })
    }

    fn value(&self, variable: usize) -> f64 {
        let value = self.solution.var_value(self.variables[variable]);
        if (value - value.round()).abs() < TOLERANCE { value.round() } else { value }
    }

    fn point(&self) -> Vec<f64> {
        (0..self.variables.len()).map(|variable| self.value(variable)).collect()
    }

    fn disagreement(&self, domain: &Domain) -> Option<usize> {
        (0..self.variables.len()).find(|&variable| {
            domain.values[variable].is_some_and(|on| !self.is_fixed[variable] && self.value(variable) != f64::from(on))
        })
    }

    fn fixed(mut self, variable: usize, on: bool, control: Control) -> Option<Self> {
        self.is_fixed[variable] = true;
        let solution = finish(self.solution.fix_var(self.variables[variable], on.into()), control)?;
        Some(Self { solution, ..self })
    }
}

/// Minimises `y·b + Σ surplus` subject to `(yA)ⱼ + surplusⱼ ≥ cⱼ`.
#[derive(Clone)]
struct Dual {
    solution: Solution,
    prices: Vec<Price>,
    /// One for each variable of the primal.
    penalties: Vec<Penalties>,
}

#[derive(Clone, Copy)]
struct Price {
    variable: Variable,
    /// What one unit of it is in the core's numbers.
    unit: f64,
}

/// Changes to a variable's gain that hold it at 0 or at 1.
#[derive(Clone, Copy)]
struct Penalties {
    off: Variable,
    on: Variable,
}

impl Dual {
    fn solve(gains: &[i64], rows: &[Row], control: Control) -> Option<Self> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let scale = gain_scale(gains);
        let mut prices = Vec::new();
        let mut columns = vec![Vec::new(); gains.len()];
        for row in rows {
            let variable = problem.add_var(row.limit as f64 * row_scale(row), (0.0, PENALTY));
            prices.push(Price { variable, unit: row_scale(row) / scale });
            for term in &row.terms {
                columns[term.variable].extend(scaled(term.factor, row_scale(row)).map(|factor| (variable, factor)));
            }
        }
        let mut penalties = Vec::new();
        for (mut terms, &gain) in columns.into_iter().zip(gains) {
            let surplus = problem.add_var(1.0, (0.0, f64::INFINITY));
            // Each costs more than it could save, so it stays at 0 until it is fixed.
            let own = Penalties { off: problem.add_var(2.0, (0.0, PENALTY)), on: problem.add_var(1.0, (0.0, PENALTY)) };
            terms.extend([(surplus, 1.0), (own.off, 1.0), (own.on, -1.0)]);
            problem.add_constraint(terms, ComparisonOp::Ge, scaled(gain, scale).unwrap_or(0.0));
            penalties.push(own);
        }
        Some(Self { solution: solve(&problem, control)?, prices, penalties })
    }

    fn prices(&self) -> Vec<f64> {
        self.prices.iter().map(|price| self.solution.var_value(price.variable) * price.unit).collect()
    }

    fn fixed(self, variable: usize, on: bool, control: Control) -> Option<Self> {
        let penalties = self.penalties[variable];
        let solution = finish(self.solution.fix_var(if on { penalties.on } else { penalties.off }, PENALTY), control)?;
        Some(Self { solution, ..self })
    }
}
