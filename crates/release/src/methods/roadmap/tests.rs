use fastrand::Rng;
use input::Scale;
use search::testing::awkward_amount;

use super::*;
use crate::{Item, Options, Resource, Timing, TimingKind, verify};

/// With every kind of rule, and limits that some roadmap just meets or just misses.
fn random_problem(rng: &mut Rng) -> Problem {
    let releases = rng.usize(1..=3);
    let count = rng.usize(1..=[10, 7, 6][releases - 1]);
    let [costs, values, uses] = if rng.bool() { [0; 3] } else { [(); 3].map(|()| rng.u8(..)) };
    let mut problem = Problem { requirement_count: count, ..Problem::default() };
    for index in 0..count + rng.usize(0..4) {
        let is_customer = index >= count;
        let mut needs: Vec<usize> = (0..rng.usize(0..=2)).map(|_| rng.usize(..count)).collect();
        needs.retain(|&need| need < index || (need > index && rng.u8(..5) == 0));
        needs.sort_unstable();
        needs.dedup();
        let cost = if is_customer { 0 } else { awkward_amount(rng, costs) };
        problem.items.push(Item {
            id: format!("r{index}"),
            cost,
            value: awkward_amount(rng, values),
            needs,
            ..Item::default()
        });
    }
    problem.excludes = (0..rng.usize(0..3)).map(|_| [rng.usize(..count), rng.usize(..count)]).collect();
    if rng.bool() {
        problem.pinned_in = (0..rng.usize(0..2)).map(|_| rng.usize(..problem.items.len())).collect();
        problem.pinned_out = (0..rng.usize(0..2)).map(|_| rng.usize(..count)).collect();
        for _ in 0..rng.usize(0..4) {
            let when = [TimingKind::Exactly, TimingKind::Earliest, TimingKind::Latest][rng.usize(..3)];
            problem.timings.push(Timing { item: rng.usize(..count), when, release: rng.usize(..=releases) });
        }
    }
    for team in 0..rng.usize(0..3) {
        let uses = (0..count).map(|_| awkward_amount(rng, uses)).collect();
        problem.resources.push(Resource {
            name: format!("t{team}"),
            scale: Scale(0),
            uses,
            limit: None,
            unit: String::new(),
        });
    }
    let mut weight = rng.i64(0..3);
    for _ in 0..releases {
        let mut near_a_sum = |amounts: Vec<i64>| {
            (amounts.into_iter().filter(|_| rng.usize(..=releases) == 0).sum::<i64>() + rng.i64(-1..=1)).max(0)
        };
        let budget = near_a_sum(problem.items.iter().map(|item| item.cost).collect());
        let limits = problem.resources.iter().map(|resource| Some(near_a_sum(resource.uses.clone()))).collect();
        problem.releases.insert(0, Release { budget, weight, limits });
        weight += rng.i64(0..3);
    }
    problem
}

fn brute_force(problem: &Problem) -> Option<i64> {
    let (count, later) = (problem.requirement_count, problem.releases.len());
    let mut best = None;
    for code in 0..(later + 1).pow(count as u32) {
        let mut at: Vec<usize> = (0..count).map(|item| code / (later + 1).pow(item as u32) % (later + 1)).collect();
        for customer in problem.customers() {
            at.push(problem.items[customer].needs.iter().map(|&need| at[need]).max().unwrap_or(0));
        }
        let load = |place: usize, amount: &dyn Fn(usize) -> i64| {
            (0..count).filter(|&item| at[item] == place).map(amount).sum::<i64>()
        };
        let valid = (0..count).all(|item| problem.items[item].needs.iter().all(|&need| at[need] <= at[item]))
            && problem.excludes.iter().all(|&[a, b]| at[a] == later || at[b] == later)
            && problem.pinned_in.iter().all(|&item| at[item] < later)
            && problem.pinned_out.iter().all(|&item| at[item] == later)
            && problem.timings.iter().all(|&Timing { item, when, release }| match when {
                TimingKind::Exactly => at[item] == release,
                TimingKind::Earliest => at[item] >= release,
                TimingKind::Latest => at[item] <= release,
            })
            && problem.releases.iter().enumerate().all(|(place, release)| {
                load(place, &|item| problem.items[item].cost) <= release.budget
                    && problem
                        .resources
                        .iter()
                        .zip(&release.limits)
                        .all(|(team, &limit)| Some(load(place, &|item| team.uses[item])) <= limit)
            });
        if valid {
            let worth = |(item, &place): (&Item, &usize)| {
                problem.releases.get(place).map_or(0, |release| release.weight * item.value)
            };
            best = best.max(Some(problem.items.iter().zip(&at).map(worth).sum()));
        }
    }
    best
}

fn options() -> Options {
    Options { releases: "given".into(), ..Options::default() }
}

/// Verifies an answer, and holds its claims against the truth.
fn judge(problem: &Problem, answer: &Answer, truth: Option<i64>, seed: u64) {
    verify::check(problem, &options(), answer).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    match answer {
        Answer::Roadmap(roadmap) => {
            assert!(truth.is_some_and(|best| (roadmap.value..=roadmap.bound).contains(&best)), "seed {seed}")
        }
        _ => assert_eq!(truth, None, "seed {seed}"),
    }
}

#[test]
fn the_roadmap_is_brute_force_s() {
    let mut impossible = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng);
        let answer = solve(&problem, None, Control::for_test(rng.usize(1..=3)), &|_| {}).unwrap().answer;
        judge(&problem, &answer, brute_force(&problem), seed);
        assert_ne!(answer.is_proven(), Some(false), "seed {seed}");
        impossible +=
            usize::from(matches!(answer, Answer::Impossible(why) if why.contains(" r") || why.starts_with('r')));
    }
    assert!((100..700).contains(&impossible), "{impossible}");
}

#[test]
fn a_roadmap_that_is_cut_short_claims_no_more_than_is_true() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng);
        let truth = brute_force(&problem);
        let check = |answer: Answer| judge(&problem, &answer, truth, seed);
        match Control::cut_short(&mut rng, |control| solve(&problem, None, control, &check)) {
            Ok(solved) => check(solved.answer),
            Err(error) => assert_eq!(error.fault, Error::stopped().fault, "seed {seed}"),
        }
    }
}

#[test]
fn rankings_are_valid_roadmaps_and_widenings_are_brute_force_s() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng);
        let Some(best) = brute_force(&problem) else { continue };
        for ranking in [Ranking::Priority, Ranking::ValueForCost] {
            if let Some(releases) = ranking::follow(&Backlog::of(&problem), &problem.releases, ranking) {
                let value = problem.weighted_value(&releases, &problem.releases);
                judge(&problem, &Answer::Roadmap(Roadmap { releases, value, bound: best }), Some(best), seed);
            }
        }
        let Answer::Review(found) = review(&problem, &options(), Control::for_test(1), &|_| {}).unwrap().answer else {
            panic!("seed {seed}")
        };
        assert_eq!(found.widenings.len(), 1 + problem.resources.len());
        for widening in found.widenings {
            let mut wider = problem.clone();
            for release in &mut wider.releases {
                let limit = widening.capacity.resource.and_then(|team| release.limits[team].as_mut());
                *limit.unwrap_or(&mut release.budget) += widening.step;
            }
            assert_eq!((Some(best + widening.gain), widening.proven), (brute_force(&wider), true), "seed {seed}");
        }
    }
}

#[test]
fn the_packing_of_due_work_is_brute_force_s() {
    let mut impossible = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut problem = random_problem(&mut rng);
        problem.items.truncate(problem.requirement_count);
        problem.excludes.clear();
        problem.pinned_out.clear();
        problem.pinned_in = (0..problem.items.len()).filter(|_| rng.u8(..4) > 0).collect();
        for item in &mut problem.items {
            item.needs.clear();
        }
        let backlog = Backlog::of(&problem);
        let is_possible = match packing::pack(&backlog, &problem.releases, &backlog.rules(&problem.releases)) {
            Packing::Found(windows) => {
                ranking::follow_within(&backlog, &problem.releases, windows, Ranking::ValueForCost).is_some()
            }
            Packing::Impossible => false,
            Packing::Unknown => panic!("seed {seed}"),
        };
        assert_eq!(is_possible, brute_force(&problem).is_some(), "seed {seed}");
        impossible += usize::from(!is_possible);
    }
    assert!((100..500).contains(&impossible), "{impossible}");
}

#[test]
fn due_story_points_are_packed_or_refuted_at_once() {
    for (budget, is_possible) in [(39, false), (40, true)] {
        let item = |row: usize| Item { id: format!("r{row}"), cost: [13, 8][row % 2], value: 1, ..Item::default() };
        let problem = Problem {
            items: (0..29).map(item).collect(),
            requirement_count: 29,
            pinned_in: (0..29).collect(),
            releases: vec![Release { budget, weight: 1, limits: Vec::new() }; 8],
            ..Problem::default()
        };
        let first = first_roadmap(&Backlog::of(&problem), &problem.releases, Control::for_test(1).restarted(Some(0.0)));
        assert_eq!(first.unwrap().is_ok(), is_possible);
    }
}
