//! Runs a comparison. Each run has one thread and its own seed, so its result does not depend on the others.

use super::results::{Curve, Entrant, Results, Trial};
use crate::input::{Error, Result, SortByNumber, excerpt, float_key, limits};
use crate::job::{Answer, Loaded, Request, Settings, Task};
use crate::pairwise::{LEVELS, products_needed};
use crate::search::{Control, Shared};
use crate::{pairwise, release};

const MOST_RUNS: usize = 10_000;
/// Surfaces are sampled at this many places, which is more than a chart can show.
const SURFACE_POINTS: usize = 600;

struct Finished {
    entrant: usize,
    trial: Trial,
    curve: Curve,
}

/// Reads `name:parameter=value:…`.
fn settings_of(entry: &str, request: &Request) -> Result<(Settings, bool)> {
    let mut parts = entry.split(':').map(str::trim);
    let method = parts.next().unwrap_or("").to_owned();
    let parameter = |part: &str| {
        let (name, value) = part
            .split_once('=')
            .ok_or_else(|| Error::input(format!("{} must look like method:name=value", excerpt(entry))))?;
        Ok((name.to_owned(), value.to_owned()))
    };
    let parameters = parts.map(parameter).collect::<Result<_>>()?;
    let methods: Vec<_> =
        request.methods().into_iter().map(|info| crate::search::Method { info, run: info.random }).collect();
    let (random, _) = crate::search::choose(&methods, &method, &parameters)?;
    Ok((Settings { method, parameters, ..request.settings.clone() }, random))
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
    let entrants = names.iter().map(|name| settings_of(name, request)).collect::<Result<Vec<_>>>()?;
    // Round by round, so that a comparison that is stopped has something of every method.
    let is_due = |&(round, entrant): &(usize, usize)| round == 0 || comparison.repeat_all || entrants[entrant].1;
    let plan: Vec<(usize, usize)> = (0..comparison.runs)
        .flat_map(|round| (0..names.len()).map(move |entrant| (round, entrant)))
        .filter(is_due)
        .collect();

    let mut blank = Results { measures: measures(request), planned: plan.len(), ..Results::default() };
    blank.entrants = names.into_iter().map(|name| Entrant { name, ..Entrant::default() }).collect();
    progress(blank.clone());
    let reference = reference(request, loaded, control, &mut blank)?;
    let (finished, failures) = (Shared::new(Vec::<Finished>::new()), Shared::new(vec![None; entrants.len()]));
    let snapshot = || assembled(&blank, &mut finished.read(), &failures.read());
    let beat = || {
        if finished.take_change() {
            progress(snapshot());
        }
    };
    control.untimed().beating(&beat, |watched| {
        watched.map(plan.len(), |place| {
            let (round, entrant) = plan[place];
            if watched.expired() || failures.read()[entrant].is_some() {
                return;
            }
            let settings =
                Settings { seed: request.settings.seed.wrapping_add(round as u64), ..entrants[entrant].0.clone() };
            // Annealing stretches to fill a time limit, so it gets one only where the user gave it.
            let limit = if settings.method.starts_with("anneal") { settings.time_limit } else { request.time_limit() };
            let own = control.on_one_thread().restarted(limit);
            let mut warnings = Vec::new();
            let solved = loaded.solve(request, &settings, own, &mut warnings, None);
            let (seconds, cut_short) = (
                own.elapsed(),
                own.remaining() == 0.0 || warnings.iter().any(|warning| warning.starts_with(pairwise::HURRIED)),
            );
            match solved.and_then(|(answer, nodes)| {
                measure(loaded, &loaded.verified(request, answer)?, nodes, reference.as_ref())
            }) {
                _ if control.stopped() => {}
                Ok((mut values, curve)) => {
                    values.push(Some(seconds));
                    finished.write().push(Finished {
                        entrant,
                        trial: Trial { seed: settings.seed, values, cut_short },
                        curve,
                    });
                }
                Err(error) => failures.read()[entrant] = Some(error),
            }
            watched.expired();
        })
    });
    let failure =
        failures.read().iter().cloned().collect::<Option<Vec<Error>>>().and_then(|errors| errors.into_iter().next());
    failure.map_or_else(|| Ok(snapshot()), Err)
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
    let limit = request.time_limit().map(|seconds| seconds.max(10.0));
    let (Answer::Release(answer), _) =
        loaded.solve(request, &Settings::default(), control.restarted(limit), &mut Vec::new(), None)?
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
        .map(|point| (problem.cost_scale.to_f64(point.cost), problem.value_scale.to_f64(point.value)))
        .collect()
}

fn measure(
    loaded: &Loaded,
    answer: &Answer,
    nodes: u64,
    reference: Option<&release::Answer>,
) -> Result<(Vec<Option<f64>>, Curve)> {
    let share = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 1.0 };
    Ok(match (loaded, answer, reference) {
        (Loaded::Release(problem), Answer::Release(release::Answer::Plan(plan)), Some(release::Answer::Plan(best))) => {
            (
                vec![
                    Some(problem.value_scale.to_f64(plan.value)),
                    Some(100.0 - 100.0 * share(plan.value as f64, best.bound as f64)),
                ],
                Vec::new(),
            )
        }
        (
            Loaded::Release(problem),
            Answer::Release(release::Answer::Front(front)),
            Some(release::Answer::Front(exact)),
        ) => {
            let (volume, exact) =
                (front.hypervolume(problem.useful_cost()), Some(exact).filter(|exact| exact.is_complete()));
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
            (values, curve(problem, front))
        }
        (_, Answer::Pairwise(pairwise::Answer::Suite(suite)), _) => {
            let needed =
                LEVELS.iter().rev().map(|&level| products_needed(&suite.coverage, level).map(|count| count as f64));
            (needed.collect(), (1..).map(f64::from).zip(suite.coverage.iter().map(|share| 100.0 * share)).collect())
        }
        (Loaded::Identify(problem), Answer::Identify(panel), _) => {
            (vec![Some(problem.listing.scale.to_f64(panel.cost)), Some(nodes as f64)], Vec::new())
        }
        _ => return Err(Error::input("the problem has no answer, so there is nothing to compare")),
    })
}

fn assembled(blank: &Results, finished: &mut [Finished], failures: &[Option<Error>]) -> Results {
    let mut results = blank.clone();
    finished.sort_by_number(|run| run.trial.seed as i64);
    finished.sort_by_number(|run| run.entrant as i64);
    for runs in finished.chunk_by(|a, b| a.entrant == b.entrant) {
        let (entrant, curves) =
            (&mut results.entrants[runs[0].entrant], runs.iter().map(|run| &run.curve).collect::<Vec<_>>());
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

/// The staircase that is `rank`-th lowest at every place.
fn attained(curves: &[&Curve], rank: usize) -> Curve {
    let mut places: Vec<f64> = curves.iter().copied().flatten().map(|point| point.0).collect();
    places.sort_by_number(|&place| float_key(place));
    places.dedup();
    let height = |place: f64| {
        let reached = |curve: &&Curve| {
            curve[..curve.partition_point(|point| point.0 <= place)].last().map_or(0.0, |point| point.1)
        };
        let mut heights: Vec<f64> = curves.iter().map(reached).collect();
        heights.sort_by_number(|&height| float_key(height));
        heights[rank]
    };
    let sampled = places.iter().step_by(places.len().div_ceil(SURFACE_POINTS).max(1)).chain(places.last());
    let mut surface: Curve = sampled.map(|&place| (place, height(place))).collect();
    surface.dedup_by(|later, earlier| later.1 == earlier.1);
    surface
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attainment_surfaces_take_each_rank_at_each_place() {
        let curves = [vec![(0.0, 0.0), (1.0, 5.0)], vec![(0.0, 0.0), (2.0, 9.0)], vec![(0.0, 1.0), (3.0, 7.0)]];
        let surface = |rank| attained(&curves.each_ref(), rank);
        assert_eq!(surface(0), [(0.0, 0.0), (2.0, 1.0), (3.0, 5.0)]);
        assert_eq!(surface(1), [(0.0, 0.0), (1.0, 1.0), (2.0, 5.0), (3.0, 7.0)]);
        assert_eq!(surface(2), [(0.0, 1.0), (1.0, 5.0), (2.0, 9.0)]);
    }
}
