//! NSGA-II with seeding and repair, as Veerapen et al. set it up (sections 6.5 and 7.2).

use fastrand::Rng;
use input::Result;
use ordered_float::OrderedFloat;
use search::Parameter;

use super::Run;
use super::board::Candidate;
use super::closure::Totals;
use super::reduced::{Reduced, Rivals};
use super::walk::{Goals, Walk};

pub const PARAMETERS: &[Parameter] = &[
    Parameter::number("population", "500", 4.0..=1e5, "Plans in a generation"),
    Parameter::number("generations", "200", 0.0..=1e9, "Generations in a run"),
    Parameter::number("tournament", "5", 1.0..=1e3, "Plans that compete to be a parent"),
    Parameter::number("crossover", "0.8", 0.0..=1.0, "Chance of a one-point crossover"),
    Parameter::number("mutation", "1", 0.0..=1e3, "Expected flips in a child"),
    Parameter::number("seeding", "0.02", 0.0..=1.0, "Share of the first generation that starts empty or full"),
    Parameter::choice("archive", &["off", "on"], "Keep the best plans of all generations, and not only of the last"),
];

/// Without an archive, a generation is posted only to be watched.
const GENERATIONS_A_POST: usize = 25;

struct Individual {
    genes: Vec<bool>,
    cost: i64,
    value: i64,
    depth: usize,
    crowding: f64,
}

pub fn run(run: &Run) -> Result<()> {
    run.bound_by_hull();
    let goals = Goals::new(run.reduced)?;
    let size = run.parameters.count("population");
    let mut rng = run.control.rng(0);
    let has_archive = run.parameters.is_on("archive");
    let earlier = run.board.lock().plans();
    let post = |population: &[Individual]| {
        let mut best: Vec<&Individual> = population.iter().filter(|plan| plan.depth == 0).collect();
        best.sort_by_cached_key(|plan| plan.cost);
        let best = best.iter().map(|plan| Candidate::of(goals.selection(&plan.genes), run.reduced)).collect();
        let mut board = run.board.update();
        if !has_archive {
            board.go_back_to(earlier.clone());
        }
        board.offer_all(best);
    };
    let share = run.parameters.number("seeding");
    // However small the population, seeding has both ends.
    let seeds = if share > 0.0 { ((share * size as f64).round() as usize).max(2) } else { 0 };
    let gene = |place: usize, rng: &mut Rng| if place < seeds { place % 2 == 1 } else { rng.bool() };
    let mut children: Vec<Vec<bool>> =
        (0..size).map(|place| (0..goals.len()).map(|_| gene(place, &mut rng)).collect()).collect();
    let mut population = Vec::new();
    let mut spots = Vec::new();
    for generation in 0..=run.parameters.count("generations") {
        population.extend(run.control.map(size, |child| evaluate(run, &goals, &children[child])));
        rank(&mut population);
        population.truncate(size);
        let new_spots = best_spots(&population);
        if new_spots != spots {
            spots = new_spots;
            run.control.note_best();
        }
        if goals.len() == 0 || run.control.expired() {
            break;
        }
        if has_archive || generation % GENERATIONS_A_POST == 0 {
            post(&population);
        }
        children = (0..size).map(|_| breed(run, &population, &mut rng)).collect();
    }
    post(&population);
    Ok(())
}

/// By rising cost.
fn best_spots(population: &[Individual]) -> Vec<Totals> {
    let best = population.iter().filter(|plan| plan.depth == 0);
    let mut spots: Vec<Totals> = best.map(|plan| Totals { cost: plan.cost, value: plan.value }).collect();
    spots.sort_by_cached_key(|spot| spot.cost);
    spots.dedup();
    spots
}

fn evaluate(run: &Run, goals: &Goals, genes: &[bool]) -> Individual {
    let mut genes = genes.to_vec();
    let mut selection = goals.selection(&genes);
    if !run.reduced.allows(&selection) {
        genes = repaired(run.reduced, goals, genes);
        selection = goals.selection(&genes);
    }
    let Totals { cost, value } = run.reduced.totals(&selection);
    Individual { genes, cost, value, depth: 0, crowding: 0.0 }
}

/// Of two rows that exclude each other, the earlier goes, with all that needs it. The paper has no further resources;
/// for those, goals are kept while they fit.
fn repaired(reduced: &Reduced, goals: &Goals, genes: Vec<bool>) -> Vec<bool> {
    let mut walk = Walk::new(goals);
    for goal in (0..genes.len()).filter(|&goal| genes[goal]) {
        walk.flip(goal);
    }
    for &Rivals { earlier, later } in &reduced.rivals {
        if walk.takes(earlier as usize) && walk.takes(later as usize) {
            for goal in 0..genes.len() {
                if walk.chosen[goal] && goals.takes(goal, earlier) {
                    walk.flip(goal);
                }
            }
        }
    }
    if reduced.resources.is_empty() {
        return walk.chosen;
    }
    let mut within = Walk::new(goals);
    for goal in (0..genes.len()).rev() {
        if walk.chosen[goal] && within.may_flip(goal) {
            within.flip(goal);
        }
    }
    within.chosen
}

/// Sorts by dominance depth, then by falling crowding distance. With two objectives one sweep finds the depths.
fn rank(population: &mut [Individual]) {
    population.sort_by_cached_key(|plan| (plan.cost, -plan.value));
    let mut last_of_depth: Vec<Totals> = Vec::new();
    for plan in population.iter_mut() {
        let spot = Totals { cost: plan.cost, value: plan.value };
        plan.depth = last_of_depth.partition_point(|&last| last.value >= plan.value && last != spot);
        if plan.depth == last_of_depth.len() { last_of_depth.push(spot) } else { last_of_depth[plan.depth] = spot }
    }
    population.sort_by_cached_key(|plan| plan.depth);
    for front in population.chunk_by_mut(|a, b| a.depth == b.depth) {
        let last = front.len() - 1;
        let width = (front[last].cost - front[0].cost).max(1) as f64;
        let height = (front[last].value - front[0].value).max(1) as f64;
        (front[0].crowding, front[last].crowding) = (f64::INFINITY, f64::INFINITY);
        for place in 1..last {
            let before = &front[place - 1];
            let after = &front[place + 1];
            front[place].crowding =
                (after.cost - before.cost) as f64 / width + (after.value - before.value) as f64 / height;
        }
        front.sort_by_cached_key(|plan| OrderedFloat(-plan.crowding));
    }
}

fn breed(run: &Run, ranked: &[Individual], rng: &mut Rng) -> Vec<bool> {
    let tournament = run.parameters.count("tournament");
    let mut parent =
        || &ranked[(0..tournament).map(|_| rng.u32(..ranked.len() as u32)).min().unwrap_or(0) as usize].genes;
    let mut genes = parent().clone();
    let other = parent();
    if rng.f64() < run.parameters.number("crossover") {
        let cut = rng.u32(..genes.len() as u32) as usize;
        genes[cut..].copy_from_slice(&other[cut..]);
    }
    let chance = run.parameters.number("mutation") / genes.len() as f64;
    for gene in genes.iter_mut() {
        *gene ^= rng.f64() < chance;
    }
    genes
}
