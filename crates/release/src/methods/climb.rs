//! Bagnall's hill climbers (section 3.3.1).

use input::Result;
use search::Parameter;

use super::Run;
use super::walk::{PENALTY, PlanSearch, RESTARTS};

pub const PURE: &[Parameter] = &[RESTARTS, PENALTY];
pub const SAMPLING: &[Parameter] = &[
    Parameter::number("sample", "25", 1.0..=1e6, "Moves drawn at each step"),
    Parameter::number("moves", "10000", 1.0..=1e9, "Steps in a run"),
    RESTARTS,
    PENALTY,
];

const STEPS_A_POLL: usize = 64;

struct Move {
    goal: usize,
    benefit: f64,
}

fn best_move(search: &PlanSearch, goals: impl Iterator<Item = usize>) -> Option<Move> {
    goals.map(|goal| Move { goal, benefit: search.benefit(goal) }).max_by(|a, b| a.benefit.total_cmp(&b.benefit))
}

fn climb(run: &Run, choose: fn(&mut PlanSearch) -> Option<usize>) -> Result<()> {
    PlanSearch::restart(run, run.parameters.count("restarts"), |search| {
        while let Some(goal) = choose(search).filter(|_| !search.expired()) {
            search.flip(goal);
        }
    })
}

pub fn first_found(run: &Run) -> Result<()> {
    climb(run, |search| {
        let start = search.random_goal();
        (start..search.walk.goals.len()).chain(0..start).find(|&goal| search.benefit(goal) > 0.0)
    })
}

pub fn steepest(run: &Run) -> Result<()> {
    climb(run, |search| {
        best_move(search, 0..search.walk.goals.len()).filter(|best| best.benefit > 0.0).map(|best| best.goal)
    })
}

/// Takes the best move of a sample even where it is for the worse.
pub fn sampling(run: &Run) -> Result<()> {
    PlanSearch::restart(run, run.parameters.count("restarts"), |search| {
        let mut sample = vec![0; run.parameters.count("sample")];
        for step in 0..run.parameters.count("moves") {
            if step % STEPS_A_POLL == 0 && search.expired() {
                return;
            }
            sample.fill_with(|| search.random_goal());
            if let Some(best) = best_move(search, sample.iter().copied())
                && best.benefit.is_finite()
            {
                search.flip(best.goal);
            }
        }
    })
}
