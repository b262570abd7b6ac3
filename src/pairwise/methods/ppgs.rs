//! PPGS (Ferrer et al., section 5.1): a small genetic algorithm finds each product.

use super::Run;
use super::stepwise::{self, Chosen, Step};
use crate::input::{Result, SortByNumber};
use crate::search::{Assignment, Lit, Parameter, pick, shuffle};

pub const PARAMETERS: &[Parameter] = &[
    Parameter::number("population", "10", 2.0..=1e4, "Products in a generation"),
    Parameter::number("evaluations", "1000", 1.0..=1e9, "Products evaluated for each one chosen"),
    Parameter::number("crossover", "0.8", 0.0..=1.0, "Chance of a one-point crossover"),
    Parameter::number("mutation", "0.1", 0.0..=1.0, "Chance that a selected feature is replaced by another"),
];

pub fn run(run: &Run) -> Result<()> {
    stepwise::run(run, evolve)
}

struct Individual {
    product: Assignment,
    gain: i64,
}

fn evolve(step: &mut Step) -> Chosen {
    let parameters = step.run.parameters;
    let open = step.open;
    let size = parameters.count("population");
    let scored = |product: Assignment| Individual { gain: open.gain(&product), product };
    let mut population: Vec<_> = (0..size).map(|_| scored(step.run.space.random_solution(step.walker))).collect();
    let mut evaluations = size;
    loop {
        population.sort_by_number(|individual| -individual.gain);
        population.truncate(size);
        let finished = evaluations >= parameters.count("evaluations") || open.literals == 0;
        if finished || step.control.expired() {
            return Chosen { product: population.swap_remove(0).product, finished };
        }
        let children: Vec<_> = (0..size).map(|_| scored(breed(step, &population))).collect();
        population.splice(..0, children);
        evaluations += size;
    }
}

/// The child is repaired into a valid product by granting its genes in random order.
fn breed(step: &mut Step, ranked: &[Individual]) -> Assignment {
    let rng = &mut step.walker.rng;
    let parameters = step.run.parameters;
    let mut parent = || step.open.lits(&ranked[pick(rng, ranked.len()).min(pick(rng, ranked.len()))].product);
    let mut genes: Vec<Lit> = parent();
    let other = parent();
    if rng.f64() < parameters.number("crossover") {
        let cut = pick(rng, genes.len());
        genes[cut..].copy_from_slice(&other[cut..]);
    }
    let mutation = parameters.number("mutation");
    for place in 0..genes.len() {
        if genes[place].is_positive() && rng.f64() < mutation {
            let replacement = pick(rng, genes.len());
            genes[place] = !genes[place];
            genes[replacement] = genes[replacement].var().positive();
        }
    }
    shuffle(&mut genes, rng);
    step.walker.granting(genes)
}
