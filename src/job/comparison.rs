//! Runs a comparison. Each run has one thread and its own seed, so its result does not depend on the others.

use super::loaded::Loaded;
use super::posed::Search;
use super::{Answer, Request, Settings, Task};
use crate::compare::{Curve, Entrant, Results, Spot, Trial, attained};
use crate::input::{Error, Result, SortByNumber, excerpt, limits};
use crate::pairwise::{LEVELS, products_needed};
use crate::search::{Control, Method, Shared, Solved, choose};
use crate::{pairwise, release};

const MOST_RUNS: usize = 10_000;
/// The answer that the runs are measured against gets at least this long, however short they are.
const REFERENCE_SECONDS: f64 = 10.0;

/// A method with its parameters.
struct Entry {
    settings: Settings,
    is_random: bool,
}

#[derive(Clone, Copy)]
struct Planned {
    round: usize,
    entrant: usize,
}

struct Measured {
    /// One for each measure but the time.
    values: Vec<Option<f64>>,
    curve: Curve,
}

struct Finished {
    entrant: usize,
    trial: Trial,
    curve: Curve,
}

impl Entry {
    /// Reads `name:parameter=value:…`.
    fn parse(text: &str, request: &Request) -> Result<Self> {
        let mut parts = text.split(':').map(str::trim);
        let method = parts.next().unwrap_or("").to_owned();
        let mut settings = Settings { method, parameters: Default::default(), ..request.settings.clone() };
        for part in parts {
            let Some((name, value)) = part.split_once('=') else {
                return Err(Error::input(format!("{} must look like method:name=value", excerpt(text))));
            };
            settings.parameters.insert(name.to_owned(), value.to_owned());
        }
        let methods: Vec<_> = request.methods().into_iter().map(|info| Method { info, run: info.random }).collect();
        Ok(Self { is_random: choose(&methods, settings.method_request())?.run, settings })
    }
}

pub fn run(
    request: &Request,
    loaded: &Loaded,
    control: Control,
    progress: &(dyn Fn(Results) + Sync),
) -> Result<Results> {
    let comparison = request.comparison.clone().unwrap_or_default();
    let all = || request.methods().iter().map(|info| info.name.to_owned()).collect();
    let names: Vec<String> = if comparison.methods.is_empty() { all() } else { comparison.methods.clone() };
    if comparison.runs == 0 || matches!(request.task, Task::Coverage | Task::Inspect) {
        return Err(Error::input("a comparison needs a question to solve and at least one run"));
    }
    limits::check(names.len().saturating_mul(comparison.runs), MOST_RUNS, "runs")?;
    let entries = names.iter().map(|name| Entry::parse(name, request)).collect::<Result<Vec<_>>>()?;
    // Round by round, so that a comparison that is stopped has something of every method.
    let mut plan = Vec::new();
    for round in 0..comparison.runs {
        for (entrant, entry) in entries.iter().enumerate() {
            if round == 0 || comparison.repeat_all || entry.is_random {
                plan.push(Planned { round, entrant });
            }
        }
    }

    let mut blank = Results { measures: measures(request), planned: plan.len(), ..Results::default() };
    blank.entrants = names.into_iter().map(|name| Entrant { name, ..Entrant::default() }).collect();
    progress(blank.clone());
    let reference = reference(request, loaded, control, &mut blank)?;
    let finished = Shared::new(Vec::<Finished>::new());
    let failures = Shared::new(vec![None; entries.len()]);
    let snapshot = || assembled(&blank, &mut finished.read(), &failures.read());
    let beat = || {
        if finished.take_change() {
            progress(snapshot());
        }
    };
    let play = |Planned { round, entrant }: Planned| -> Result<Finished> {
        let seed = request.settings.seed.wrapping_add(round as u64);
        let settings = Settings { seed, ..entries[entrant].settings.clone() };
        // Annealing stretches to fill a time limit, so it gets one only where the user gave it.
        let limit = if settings.method.starts_with("anneal") { settings.time_limit } else { request.time_limit() };
        let own = control.on_one_thread().restarted(limit);
        let mut warnings = Vec::new();
        let Solved { answer, nodes } = loaded.solve(Search::afresh(request, &settings), own, &mut warnings, None)?;
        let seconds = own.elapsed();
        let cut_short = own.remaining() == 0.0 || warnings.iter().any(|warning| warning.starts_with(pairwise::HURRIED));
        let Measured { mut values, curve } =
            measure(loaded, &loaded.verified(request, answer)?, nodes, reference.as_ref())?;
        values.push(Some(seconds));
        Ok(Finished { entrant, trial: Trial { seed, values, cut_short }, curve })
    };
    control.untimed().beating(&beat, |watched| {
        watched.map(plan.len(), |place| {
            let entrant = plan[place].entrant;
            if watched.expired() || failures.read()[entrant].is_some() {
                return;
            }
            match play(plan[place]) {
                _ if control.stopped() => {}
                Ok(run) => finished.write().push(run),
                Err(error) => failures.read()[entrant] = Some(error),
            }
            // This reports the run.
            watched.expired();
        })
    });
    let all_failed: Option<Vec<Error>> = failures.read().iter().cloned().collect();
    match all_failed.and_then(|errors| errors.into_iter().next()) {
        Some(error) => Err(error),
        None => Ok(snapshot()),
    }
}

fn measures(request: &Request) -> Vec<String> {
    let mut names: Vec<String> = match request.task {
        Task::Release if request.release.front => {
            ["Hypervolume", "Hypervolume, % of exact", "Points", "Points on the exact front"].map(str::to_owned).into()
        }
        Task::Release => ["Value", "Gap, %"].map(str::to_owned).into(),
        Task::Identify => ["Cost", "Nodes"].map(str::to_owned).into(),
        _ => LEVELS.iter().rev().map(|level| format!("Products for {level}%")).collect(),
    };
    names.push("Seconds".to_owned());
    names
}

/// Release measures are relative to the default method's answer.
fn reference(
    request: &Request,
    loaded: &Loaded,
    control: Control,
    results: &mut Results,
) -> Result<Option<release::Answer>> {
    let Loaded::Release(problem) = loaded else { return Ok(None) };
    if !problem.releases.is_empty() {
        return Err(Error::input("a roadmap has only one method, so there is nothing to compare"));
    }
    let limit = request.time_limit().map(|seconds| seconds.max(REFERENCE_SECONDS));
    let Solved { answer: Answer::Release(answer), .. } =
        loaded.solve(Search::afresh(request, &Settings::default()), control.restarted(limit), &mut Vec::new(), None)?
    else {
        return Ok(None);
    };
    match &answer {
        release::Answer::Front(front) if front.is_complete() => results.exact = attained(&[&curve(problem, front)], 0),
        release::Answer::Front(_) => results
            .notes
            .push("The exact front was not proven within the time limit, so measures against it are blank.".to_owned()),
        release::Answer::Plan(plan) if plan.bound > plan.value => {
            results.notes.push("The optimum was not proven within the time limit, so gaps are to its bound.".to_owned())
        }
        _ => {}
    }
    Ok(Some(answer))
}

fn curve(problem: &release::Problem, front: &release::Front) -> Curve {
    front
        .points
        .iter()
        .map(|point| Spot { x: problem.cost_scale.to_f64(point.cost), y: problem.value_scale.to_f64(point.value) })
        .collect()
}

fn measure(loaded: &Loaded, answer: &Answer, nodes: u64, reference: Option<&release::Answer>) -> Result<Measured> {
    let share = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 1.0 };
    Ok(match (loaded, answer, reference) {
        (Loaded::Release(problem), Answer::Release(release::Answer::Plan(plan)), Some(release::Answer::Plan(best))) => {
            let gap = 100.0 - 100.0 * share(plan.value as f64, best.bound as f64);
            Measured { values: vec![Some(problem.value_scale.to_f64(plan.value)), Some(gap)], curve: Vec::new() }
        }
        (
            Loaded::Release(problem),
            Answer::Release(release::Answer::Front(front)),
            Some(release::Answer::Front(exact)),
        ) => {
            let volume = front.hypervolume(problem.useful_cost());
            let exact = Some(exact).filter(|exact| exact.is_complete());
            let is_on = |exact: &release::Front, point: &release::Point| {
                exact.place(point.cost).is_some_and(|place| {
                    (exact.points[place].cost, exact.points[place].value) == (point.cost, point.value)
                })
            };
            let values = vec![
                Some(volume * problem.cost_scale.to_f64(1) * problem.value_scale.to_f64(1)),
                exact.map(|exact| 100.0 * share(volume, exact.hypervolume(problem.useful_cost()))),
                Some(front.points.len() as f64),
                exact.map(|exact| front.points.iter().filter(|point| is_on(exact, point)).count() as f64),
            ];
            Measured { values, curve: curve(problem, front) }
        }
        (_, Answer::Pairwise(pairwise::Answer::Suite(suite)), _) => {
            let needed =
                LEVELS.iter().rev().map(|&level| products_needed(&suite.coverage, level).map(|count| count as f64));
            let curve = (1..).zip(&suite.coverage).map(|(size, share)| Spot { x: f64::from(size), y: 100.0 * share });
            Measured { values: needed.collect(), curve: curve.collect() }
        }
        (Loaded::Identify(problem), Answer::Identify(panel), _) => Measured {
            values: vec![Some(problem.listing.scale.to_f64(panel.cost)), Some(nodes as f64)],
            curve: Vec::new(),
        },
        _ => return Err(Error::input("the problem has no answer, so there is nothing to compare")),
    })
}

fn assembled(blank: &Results, finished: &mut [Finished], failures: &[Option<Error>]) -> Results {
    let mut results = blank.clone();
    finished.sort_by_number(|run| run.trial.seed as i64);
    finished.sort_by_number(|run| run.entrant as i64);
    for runs in finished.chunk_by(|a, b| a.entrant == b.entrant) {
        let entrant = &mut results.entrants[runs[0].entrant];
        let curves = runs.iter().map(|run| &run.curve).collect::<Vec<_>>();
        entrant.trials = runs.iter().map(|run| run.trial.clone()).collect();
        entrant.surfaces = [0, runs.len() / 2, runs.len() - 1].map(|rank| attained(&curves, rank));
    }
    let failed = failures
        .iter()
        .zip(&blank.entrants)
        .filter_map(|(failure, entrant)| Some(format!("{} could not run: {}.", entrant.name, failure.as_ref()?)));
    results.notes.extend(failed);
    results
}
