//! The runs on one file. Each has one thread and its own seed, so its result does not depend on the others.

use input::{Error, Result};
use search::{Control, Shared, Solved};

use super::entry::Entry;
use super::measures::{self, Effort, Measured};
use crate::compare::{Curve, Results, SECONDS, Trial, attained};
use crate::job::problem::Problem;
use crate::job::request::Comparison;
use crate::job::solve::{Attempt, solve};
use crate::job::verify::verify;
use crate::job::{Request, Settings};

/// Where times are matched, the first of these gets the mean time of the second.
pub const CUT_METHOD: &str = "dichotomic";
pub const PACING_METHOD: &str = "nsga2";

#[derive(Clone, Copy)]
pub struct Planned {
    round: usize,
    entrant: usize,
    /// Whether its time limit comes from the others' runs.
    is_paced: bool,
}

/// Round by round, so that a comparison that is stopped has something of every method.
pub fn plan(entries: &[Entry], comparison: &Comparison) -> Vec<Planned> {
    let mut plan = Vec::new();
    for round in 0..comparison.runs {
        for (entrant, entry) in entries.iter().enumerate() {
            if round == 0 || comparison.repeat_all || entry.is_random {
                let is_paced = comparison.match_time && entry.settings.method == CUT_METHOD;
                plan.push(Planned { round, entrant, is_paced });
            }
        }
    }
    plan
}

pub struct Trials<'a> {
    pub request: &'a Request,
    pub problem: &'a Problem,
    pub entries: &'a [Entry],
    pub plan: &'a [Planned],
    /// This file's are at `place`.
    pub all_results: &'a Shared<Vec<Results>>,
    pub place: usize,
    pub control: Control<'a>,
}

struct Finished {
    trial: Trial,
    curve: Curve,
}

/// What is known of one method.
#[derive(Default)]
struct Record {
    curves: Vec<Curve>,
    failure: Option<Error>,
}

impl Trials<'_> {
    /// Fails where no method could run. `watched` reports progress.
    pub fn run(&self, watched: Control) -> Result<()> {
        let mut results = self.all_results.lock()[self.place].clone();
        let reference = measures::reference(self.request, self.problem, self.control, &mut results);
        results.notes.extend(reference.as_ref().err().map(|error| format!("No method could run: {error}.")));
        self.all_results.update()[self.place] = results;
        let reference = reference?;
        let records: Vec<Shared<Record>> = self.entries.iter().map(|_| Shared::default()).collect();
        for is_paced in [false, true] {
            let runs: Vec<Planned> = self.plan.iter().copied().filter(|run| run.is_paced == is_paced).collect();
            let pace = if is_paced && !runs.is_empty() { self.pace() } else { None };
            watched.map(runs.len(), |place| {
                let entrant = runs[place].entrant;
                if watched.expired() || records[entrant].lock().failure.is_some() {
                    return;
                }
                match self.play(runs[place], pace, reference.as_ref()) {
                    _ if self.control.stopped() => {}
                    outcome => self.record(entrant, outcome, &mut records[entrant].lock()),
                }
                // This reports the run.
                watched.expired();
            });
        }
        for (entrant, record) in records.iter().enumerate().filter(|(_, record)| !record.lock().curves.is_empty()) {
            let surfaces = surfaces(&record.lock().curves);
            self.all_results.update()[self.place].entrants[entrant].surfaces = surfaces;
        }
        let failures: Option<Vec<Error>> = records.into_iter().map(|record| record.into_inner().failure).collect();
        failures.and_then(|errors| errors.into_iter().next()).map_or(Ok(()), Err)
    }

    fn pace(&self) -> Option<f64> {
        let results = &mut self.all_results.update()[self.place];
        let measure = results.measures.iter().position(|name| name == SECONDS)?;
        let entrant = self.entries.iter().position(|entry| entry.settings.method == PACING_METHOD)?;
        let times: Vec<f64> =
            results.entrants[entrant].trials.iter().filter_map(|trial| trial.values[measure]).collect();
        let mean = (!times.is_empty()).then(|| times.iter().sum::<f64>() / times.len() as f64)?;
        results
            .notes
            .push(format!("{CUT_METHOD} had the mean time of {PACING_METHOD}, {} ms.", (1e3 * mean).round() as u64));
        Some(mean)
    }

    fn play(&self, run: Planned, pace: Option<f64>, reference: Option<&release::Answer>) -> Result<Finished> {
        let Self { request, problem, .. } = *self;
        let seed = request.settings.seed.wrapping_add(run.round as u64);
        let settings = Settings { seed, ..self.entries[run.entrant].settings.clone() };
        // Annealing stretches to fill a time limit, so it gets one only where the user gave it.
        let limit = if settings.method.starts_with("anneal") { settings.time_limit } else { request.time_limit() };
        let best_time = Shared::new(0.0);
        let own = self.control.on_one_thread().restarted(pace.or(limit)).timing_the_best(&best_time);
        let mut warnings = Vec::new();
        let Solved { answer, nodes } = solve(problem, Attempt::new(request, &settings), own, &mut warnings)?;
        let effort = Effort { nodes, seconds: own.elapsed(), seconds_to_best: *best_time.lock() };
        let cut_short = own.remaining() == 0.0 || warnings.iter().any(|warning| warning.starts_with(pairwise::HURRIED));
        let Measured { values, curve } =
            measures::measure(problem, &verify(problem, request, answer)?, effort, reference)?;
        Ok(Finished { trial: Trial { seed, values, cut_short }, curve })
    }

    fn record(&self, entrant: usize, outcome: Result<Finished>, record: &mut Record) {
        let Finished { trial, curve } = match outcome {
            Ok(finished) => finished,
            Err(_) if record.failure.is_some() => return,
            Err(error) => {
                let results = &mut self.all_results.update()[self.place];
                results.notes.push(format!("{} could not run: {error}.", results.entrants[entrant].name));
                record.failure = Some(error);
                return;
            }
        };
        record.curves.push(curve);
        let count = record.curves.len();
        // Surfaces take time in the number of runs, so on the way they are drawn ever less often.
        let surfaces = count.is_power_of_two().then(|| surfaces(&record.curves));
        let own = &mut self.all_results.update()[self.place].entrants[entrant];
        own.trials.insert(own.trials.partition_point(|known| known.seed < trial.seed), trial);
        if let Some(surfaces) = surfaces {
            own.surfaces = surfaces;
        }
    }
}

fn surfaces(curves: &[Curve]) -> [Curve; 3] {
    let curves: Vec<&Curve> = curves.iter().collect();
    [0, curves.len() / 2, curves.len() - 1].map(|rank| attained(&curves, rank))
}
