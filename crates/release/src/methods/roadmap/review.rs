//! What plain rankings reach, and what a little more of each capacity would buy. One budget is a roadmap of one release.

use input::Result;
use search::{Control, Solved, gcd};

use super::model::Backlog;
use super::ranking::{Ranking, follow};
use super::{first_roadmap, improve};
use crate::{Answer, Capacity, Options, Problem, Release, Review, Widening};

/// The share of the time for the roadmap as it is. If that is not proven by then, no wider one would be.
const FIRST_SHARE: f64 = 0.25;

/// Without the widenings, so it takes no search.
pub fn rankings(problem: &Problem, options: &Options) -> Result<Review> {
    let releases = problem.releases_for(options)?;
    let backlog = Backlog::of(problem);
    let value = |ranking| follow(&backlog, &releases, ranking).map(|built| problem.weighted_value(&built, &releases));
    Ok(Review {
        by_priority: value(Ranking::Priority),
        by_value_for_cost: value(Ranking::ValueForCost),
        widenings: Vec::new(),
    })
}

pub fn review(
    problem: &Problem,
    options: &Options,
    control: Control,
    progress: &(dyn Fn(Answer) + Sync),
) -> Result<Solved<Answer>> {
    let mut review = rankings(problem, options)?;
    let releases = problem.releases_for(options)?;
    // For one budget alone, the front says what more would buy.
    if !problem.releases.is_empty() || releases[0].capacities().len() > 1 {
        progress(Answer::Review(review.clone()));
        review.widenings = widenings(&Backlog::of(problem), &releases, control)?;
    }
    Ok(Solved { answer: Answer::Review(review), nodes: 0 })
}

/// One of the user's units, or the least that all rows take a multiple of.
fn step(problem: &Problem, capacity: Capacity) -> i64 {
    let divisor = (0..problem.requirement_count).map(|item| problem.load(&[item], capacity)).fold(0, gcd);
    divisor.max(10i64.pow(problem.scale_of(capacity).0))
}

fn widenings(backlog: &Backlog, releases: &[Release], control: Control) -> Result<Vec<Widening>> {
    let Ok(start) = first_roadmap(backlog, releases, control)? else { return Ok(Vec::new()) };
    let solve = |releases: &[Release], start: &[Vec<usize>], work: u64, control: Control| {
        improve(backlog, releases, start.to_vec(), work, control, &|_| {}).answer
    };
    // A relaxation that is cut short says nothing about its gain.
    let relaxed = |releases: &[Release]| solve(releases, &start, 0, control.untimed()).bound;
    let narrow = solve(releases, &start, u64::MAX, control.for_share(FIRST_SHARE));
    let mut narrow_bound = None;
    let capacities = releases[0].capacities();
    let mut widenings = Vec::new();
    for (place, &capacity) in capacities.iter().enumerate() {
        let step = step(backlog.problem, capacity);
        let mut wider = releases.to_vec();
        for release in &mut wider {
            match capacity.resource {
                Some(resource) => release.limits[resource] = release.limits[resource].map(|limit| limit + step),
                None => release.budget += step,
            }
        }
        let share = control.for_share(1.0 / (capacities.len() - place) as f64);
        let wide = (narrow.bound == narrow.value).then(|| solve(&wider, &narrow.releases, u64::MAX, share));
        widenings.push(match wide {
            Some(wide) if wide.bound == wide.value => {
                Widening { capacity, step, gain: wide.value - narrow.value, proven: true }
            }
            _ => {
                let gain = relaxed(&wider) - *narrow_bound.get_or_insert_with(|| relaxed(releases));
                Widening { capacity, step, gain: gain.max(0), proven: false }
            }
        });
    }
    if control.stopped() {
        widenings.retain(|widening| widening.proven);
    }
    widenings.sort_by_cached_key(|widening| -widening.gain);
    Ok(widenings)
}
