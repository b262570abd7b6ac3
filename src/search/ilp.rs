//! 0/1 linear programs on microlp, with warm starts, threads, progress and stopping.
//!
//! microlp works in floats, so every solution is rounded and checked in integers before it counts.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::{Control, Shared};
use crate::input::SortByNumber;

/// Maximise `objective · x` subject to rows `terms · x ≤ limit`.
#[derive(Clone, Default)]
pub struct Ilp {
    pub objective: Vec<i64>,
    /// This many of the last variables are not branched on: they come out whole once the others do.
    pub implied: usize,
    rows: Vec<(Vec<(usize, i64)>, i64)>,
}

#[derive(Clone, Default)]
pub struct IlpProgress {
    pub best: Option<(i64, Vec<bool>)>,
    /// No solution is worth more. `i64::MIN` where there is none at all.
    pub bound: i64,
    pub nodes: u64,
}

/// The tree is shared among threads by fixing a few variables both ways; each combination is a cube.
struct Race {
    progress: IlpProgress,
    cube_bounds: Vec<i64>,
    /// Ties go to the earliest cube, so that the answer does not depend on timing.
    winner: Option<usize>,
}

/// How long microlp runs between looks at the control. It has no callback.
const SLICE: Duration = Duration::from_millis(40);

impl Ilp {
    pub fn new(objective: Vec<i64>) -> Self {
        Self { objective, implied: 0, rows: Vec::new() }
    }

    /// Each variable may occur once.
    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, limit: i64) {
        self.rows.push((terms.into_iter().filter(|term| term.1 != 0).collect(), limit));
    }

    pub fn at_least(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, least: i64) {
        self.at_most(terms.into_iter().map(|(variable, factor)| (variable, -factor)), -least);
    }

    fn worth(&self, x: &[bool]) -> Option<i64> {
        let holds = |(terms, limit): &(Vec<(usize, i64)>, i64)| {
            terms.iter().filter(|term| x[term.0]).map(|term| term.1).sum::<i64>() <= *limit
        };
        self.rows
            .iter()
            .all(holds)
            .then(|| self.objective.iter().zip(x).filter(|term| *term.1).map(|term| term.0).sum())
    }

    fn problem(&self, fixed: &[(usize, bool)], integer: bool) -> (Problem, Vec<Variable>) {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let add = |(index, &gain): (usize, &i64)| {
            let range = fixed.iter().find(|fix| fix.0 == index).map_or((0, 1), |fix| (fix.1.into(), fix.1.into()));
            if integer && index < self.objective.len() - self.implied {
                problem.add_integer_var(gain as f64, range)
            } else {
                problem.add_var(gain as f64, (range.0.into(), range.1.into()))
            }
        };
        let variables: Vec<Variable> = self.objective.iter().enumerate().map(add).collect();
        for (terms, limit) in &self.rows {
            let terms: Vec<_> = terms.iter().map(|&(index, factor)| (variables[index], factor as f64)).collect();
            problem.add_constraint(terms, ComparisonOp::Le, *limit as f64);
        }
        (problem, variables)
    }

    /// The variables to share the tree by: fractional in the relaxation, and in many rows.
    fn splitters(&self, control: Control) -> Vec<usize> {
        if control.threads == 1 {
            return Vec::new();
        }
        let (mut problem, variables) = self.problem(&[], false);
        problem.set_time_limit(SLICE);
        let mut outcome = problem.solve();
        while outcome.as_ref().is_ok_and(|outcome| !outcome.is_optimal()) && !control.expired() {
            outcome = outcome.and_then(|outcome| outcome.resume());
        }
        let Some(solution) = outcome.ok().and_then(|outcome| outcome.into_solution().ok()) else { return Vec::new() };
        let mut uses = vec![0; variables.len()];
        self.rows.iter().flat_map(|row| &row.0).for_each(|term| uses[term.0] += 1);
        let fractional = |index: &usize| (0.01..0.99).contains(&solution.var_value(variables[*index]));
        let mut candidates: Vec<usize> = (0..variables.len() - self.implied).filter(fractional).collect();
        candidates.sort_by_number(|&index| -uses[index]);
        candidates.truncate(control.threads.next_power_of_two().ilog2() as usize);
        candidates
    }

    /// Searches until the bound meets the best solution or the control expires. `report` hears of each step.
    pub fn maximise(
        &self,
        start: Option<Vec<bool>>,
        control: Control,
        report: &(dyn Fn(&IlpProgress) + Sync),
    ) -> IlpProgress {
        let bound = self.objective.iter().filter(|&&gain| gain > 0).sum();
        let start = start.or_else(|| self.objective.is_empty().then(Vec::new));
        let progress = IlpProgress { best: start.and_then(|x| Some((self.worth(&x)?, x))), bound, nodes: 0 };
        report(&progress);
        if self.objective.is_empty() {
            return progress;
        }
        let start = progress.best.clone().map(|best| best.1);
        let splitters = self.splitters(control);
        let race = Shared::new(Race { progress, cube_bounds: vec![bound; 1 << splitters.len()], winner: None });
        control.map(1 << splitters.len(), |cube| {
            let fixed: Vec<_> =
                splitters.iter().enumerate().map(|(bit, &index)| (index, cube >> bit & 1 == 0)).collect();
            self.search_cube(cube, &fixed, start.as_deref(), control, &race, report);
        });
        race.into_inner().progress
    }

    fn search_cube(
        &self,
        cube: usize,
        fixed: &[(usize, bool)],
        start: Option<&[bool]>,
        control: Control,
        race: &Shared<Race>,
        report: &(dyn Fn(&IlpProgress) + Sync),
    ) {
        if control.expired() {
            return;
        }
        let (problem, variables) = self.problem(fixed, true);
        let mut options = SolveOptions::default();
        options.time_limit = Some(SLICE);
        options.warm_start = start.map(|x| variables.iter().copied().zip(x.iter().map(|&on| f64::from(on))).collect());
        let (mut outcome, mut counted) = (problem.solve_with(options), 0);
        loop {
            let (found, bound, nodes) = match &outcome {
                Ok(outcome) => {
                    let x =
                        outcome.solution().map(|x| variables.iter().map(|&v| x.var_value(v) > 0.5).collect::<Vec<_>>());
                    let stats = outcome.stats();
                    let bound =
                        outcome.solution().filter(|_| outcome.is_optimal()).map(|x| x.objective()).or(stats.best_bound);
                    (x.and_then(|x| Some((self.worth(&x)?, x))), bound.map(safely_floored), stats.nodes_solved)
                }
                Err(microlp::Error::Infeasible) => (None, Some(i64::MIN), counted),
                // A numerical failure proves nothing: the cube keeps its bound.
                Err(_) => return,
            };
            let beaten = {
                let mut race = race.write();
                race.progress.nodes += nodes - std::mem::replace(&mut counted, nodes);
                let beaten = race.record(cube, found, bound);
                report(&race.progress);
                beaten
            };
            match outcome {
                Ok(open) if !open.is_optimal() && !beaten && !control.expired() => outcome = open.resume(),
                _ => return,
            }
        }
    }
}

impl Race {
    /// Returns whether the cube can no longer win.
    fn record(&mut self, cube: usize, found: Option<(i64, Vec<bool>)>, bound: Option<i64>) -> bool {
        let wins = |race: &Self, worth: i64| {
            race.progress
                .best
                .as_ref()
                .is_none_or(|best| worth > best.0 || (worth == best.0 && Some(cube) < race.winner))
        };
        if let Some(found) = found.filter(|found| wins(self, found.0)) {
            (self.progress.best, self.winner) = (Some(found), Some(cube));
        }
        self.cube_bounds[cube] = self.cube_bounds[cube].min(bound.unwrap_or(i64::MAX));
        let reached = self.progress.best.as_ref().map_or(i64::MIN, |best| best.0);
        self.progress.bound = self.cube_bounds.iter().copied().fold(reached, i64::max);
        !wins(self, self.cube_bounds[cube])
    }
}

impl IlpProgress {
    pub fn is_proven(&self) -> bool {
        self.bound == self.best.as_ref().map_or(i64::MIN, |best| best.0)
    }
}

/// Rounds a bound down to an integer, leaving room for the simplex method's error.
fn safely_floored(bound: f64) -> i64 {
    (bound + 1e-4 + bound.abs() * 1e-9).floor() as i64
}
