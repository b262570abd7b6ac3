//! Bagnall's simulated annealing (section 3.3.2), with geometric and Lundy-Mees cooling.

use input::{Error, Result};
use search::Parameter;

use super::Run;
use super::walk::{PENALTY, PlanSearch, RESTARTS};

const START: Parameter = Parameter::number("temperature", "100", 1e-9..=1e15, "Starting temperature, in value");
const END: Parameter = Parameter::number("final-temperature", "0.5", 1e-9..=1e15, "The run ends at this temperature");

pub const GEOMETRIC: &[Parameter] = &[
    START,
    END,
    Parameter::number("alpha", "0.9995", 0.01..=0.999_999_9, "Factor by which each stage cools"),
    Parameter::number("stage", "250", 1.0..=1e9, "Moves at each temperature"),
    RESTARTS,
    PENALTY,
];
pub const LUNDY_MEES: &[Parameter] = &[
    START,
    END,
    Parameter::number("beta", "5e-7", 1e-12..=1.0, "Each move cools t to t / (1 + beta t)"),
    RESTARTS,
    PENALTY,
];

const MOVES_A_POLL: u64 = 800;
/// The chance of a move with a lower exponent than this is not worth a random number.
const HOPELESS: f64 = -20.0;

#[derive(Clone, Copy)]
enum Cooling {
    /// A power is slow to work out, so the last one is kept.
    Geometric {
        alpha: f64,
        stage: f64,
        last_stage: f64,
        factor: f64,
    },
    LundyMees {
        beta: f64,
    },
}

#[derive(Clone, Copy)]
struct Schedule {
    start: f64,
    cooling: Cooling,
}

impl Schedule {
    fn temperature_after(&mut self, moves: f64) -> f64 {
        match &mut self.cooling {
            Cooling::Geometric { alpha, stage, last_stage, factor } => {
                let stages = (moves / *stage).floor();
                if stages != *last_stage {
                    *last_stage = stages;
                    *factor = alpha.powf(stages);
                }
                self.start * *factor
            }
            Cooling::LundyMees { beta } => self.start / (1.0 + moves * *beta * self.start),
        }
    }

    fn moves_to(&self, end: f64) -> f64 {
        match self.cooling {
            Cooling::Geometric { alpha, stage, .. } => stage * ((end / self.start).ln() / alpha.ln()).ceil(),
            Cooling::LundyMees { beta } => (1.0 / end - 1.0 / self.start) / beta,
        }
    }
}

pub fn geometric(run: &Run) -> Result<()> {
    let alpha = run.parameters.number("alpha");
    let stage = run.parameters.number("stage").floor();
    anneal(run, Cooling::Geometric { alpha, stage, last_stage: 0.0, factor: 1.0 })
}

pub fn lundy_mees(run: &Run) -> Result<()> {
    anneal(run, Cooling::LundyMees { beta: run.parameters.number("beta") })
}

/// With a time limit, each thread makes one run whose schedule is stretched or squeezed to end with the limit.
fn anneal(run: &Run, cooling: Cooling) -> Result<()> {
    let schedule = Schedule { start: run.parameters.number("temperature"), cooling };
    let end = run.parameters.number("final-temperature");
    if end >= schedule.start {
        return Err(Error::input("final-temperature must be below temperature"));
    }
    let moves = schedule.moves_to(end);
    let is_timed = run.control.remaining().is_finite();
    let runs = if is_timed { run.control.threads } else { run.parameters.count("restarts") };
    PlanSearch::restart(run, runs, |search| {
        let mut schedule = schedule;
        let span = run.control.remaining();
        // In the schedule's moves: how far the run is, and what one move counts for.
        let mut progress = 0.0;
        let mut stride = if is_timed { 0.0 } else { 1.0 };
        for made in 0u64.. {
            if made % MOVES_A_POLL == 0 {
                if search.expired() {
                    return;
                } else if is_timed && made > 0 {
                    progress = moves * (1.0 - run.control.remaining() / span);
                    stride = progress / made as f64;
                }
            }
            if progress >= moves {
                return;
            }
            let goal = search.random_goal();
            let odds = search.benefit(goal) * run.value_unit / schedule.temperature_after(progress);
            if odds > 0.0 || (odds > HOPELESS && search.rng.f64() < odds.exp()) {
                search.flip(goal);
            }
            progress += stride;
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schedules_follow_the_papers_recurrences_move_by_move() {
        let mut lundy_mees = Schedule { start: 100.0, cooling: Cooling::LundyMees { beta: 1e-3 } };
        let cooling = Cooling::Geometric { alpha: 0.9, stage: 7.0, last_stage: 0.0, factor: 1.0 };
        let mut geometric = Schedule { start: 100.0, cooling };
        let mut each_move = 100.0;
        let mut each_stage = 100.0;
        for moves in 0..200 {
            assert!((lundy_mees.temperature_after(f64::from(moves)) - each_move).abs() < 1e-9);
            assert!((geometric.temperature_after(f64::from(moves)) - each_stage).abs() < 1e-9);
            each_move /= 1.0 + 1e-3 * each_move;
            if moves % 7 == 6 {
                each_stage *= 0.9;
            }
        }
        assert!((lundy_mees.moves_to(each_move) - 200.0).abs() < 1e-6);
    }
}
