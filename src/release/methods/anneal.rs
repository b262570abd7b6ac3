//! Bagnall's simulated annealing (section 3.3.2), with geometric and Lundy-Mees cooling.

use super::Run;
use super::walk::{PENALTY, RESTARTS, Search};
use crate::input::{Error, Result};
use crate::search::Parameter;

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

/// Moves at one temperature, which is slow to work out, and batches between looks at the clock.
const BATCH: usize = 50;
const BATCHES_A_POLL: u64 = 16;
/// The chance of a move with a lower exponent than this is not worth a random number.
const HOPELESS: f64 = -20.0;

struct Temperatures {
    start: f64,
    end: f64,
}

fn temperatures(run: &Run) -> Result<Temperatures> {
    let start = run.parameters.number("temperature");
    let end = run.parameters.number("final-temperature");
    if end >= start {
        return Err(Error::input("final-temperature must be below temperature"));
    }
    Ok(Temperatures { start, end })
}

pub fn geometric(run: &Run) -> Result<()> {
    let Temperatures { start, end } = temperatures(run)?;
    let alpha = run.parameters.number("alpha");
    let stage = run.parameters.number("stage").floor();
    let stages = ((end / start).ln() / alpha.ln()).ceil();
    anneal(run, stages * stage, |moves| start * alpha.powf((moves / stage).floor()))
}

pub fn lundy_mees(run: &Run) -> Result<()> {
    let Temperatures { start, end } = temperatures(run)?;
    let beta = run.parameters.number("beta");
    anneal(run, (1.0 / end - 1.0 / start) / beta, |moves| start / (1.0 + moves * beta * start))
}

/// With a time limit, each thread makes one run whose schedule is stretched or squeezed to end with the limit.
fn anneal(run: &Run, moves: f64, temperature_after: impl Fn(f64) -> f64 + Sync) -> Result<()> {
    let timed = run.control.remaining().is_finite();
    Search::restart(run, if timed { run.control.threads } else { run.parameters.count("restarts") }, |search| {
        let span = run.control.remaining();
        let mut done = 0.0;
        let mut share = 0.0;
        for batch in 0u64.. {
            if batch % BATCHES_A_POLL == 0 {
                share = 1.0 - run.control.remaining() / span;
                if search.expired() {
                    return;
                }
            }
            let progress = if timed { share * moves } else { done };
            if progress >= moves {
                return;
            }
            let temperature = temperature_after(progress) / run.value_unit;
            for _ in 0..BATCH {
                let goal = search.random_goal();
                let odds = search.benefit(goal) / temperature;
                if odds > 0.0 || (odds > HOPELESS && search.rng.f64() < odds.exp()) {
                    search.flip(goal);
                }
            }
            done += BATCH as f64;
        }
    })
}
