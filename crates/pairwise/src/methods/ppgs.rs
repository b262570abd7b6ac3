//! PPGS (Ferrer et al., section 5.1): a small genetic algorithm finds each product.
//!
//! It is master and slaves: one thread breeds, and all of them repair and evaluate the children.

use input::{Result, plural};
use search::{Assignment, Lit, Parameter, Shared, Var, Walker, pick, shuffle};

use super::Run;
use super::stepwise::{self, Chosen, PAPER_THREADS, Step};

pub const PARAMETERS: &[Parameter] = &[
    Parameter::number("population", "10", 2.0..=1e4, "Products in a generation"),
    Parameter::number("evaluations", "1000", 1.0..=1e9, "Products evaluated for each one chosen"),
    Parameter::number("crossover", "0.8", 0.0..=1.0, "Chance of a one-point crossover"),
    Parameter::number("mutation", "0.1", 0.0..=1.0, "Chance that a selected feature is replaced by another"),
    Parameter::choice("rescue", &["off", "on"], "Where evolution covers nothing new, choose greedily instead of again"),
];

pub fn run(run: &Run) -> Result<()> {
    let slave = |stream: u64| {
        let mut walker = run.space.walker(run.control);
        walker.rng = run.control.rng(stream);
        Shared::new(walker)
    };
    let slaves: Vec<Shared<Walker>> = (1..=PAPER_THREADS as u64).map(slave).collect();
    let mut rescued = 0;
    stepwise::run(run, &mut |step| {
        let mut chosen = evolve(step, &slaves);
        if run.parameters.is_on("rescue") && step.open.gain(&chosen.product) == 0 {
            chosen.product = step.good_product(1);
            rescued += 1;
        }
        chosen
    })?;
    if rescued > 0 {
        let products = plural(rescued, "product");
        run.board
            .update()
            .warnings
            .push(format!("Evolution found nothing new for {products}, so a greedy choice stood in."));
    }
    Ok(())
}

struct Individual {
    product: Assignment,
    gain: i64,
}

fn evolve(step: &mut Step, slaves: &[Shared<Walker>]) -> Chosen {
    let parameters = step.run.parameters;
    let size = parameters.count("population");
    let variables = step.run.space.tracked;
    let rng = &mut step.walker.rng;
    let first: Vec<Vec<Lit>> =
        (0..size).map(|_| Var::below(variables).map(|var| var.lit(rng.bool())).collect()).collect();
    let mut population = evaluated(step, slaves, &first);
    let mut evaluations = size;
    loop {
        population.sort_by_cached_key(|individual| -individual.gain);
        population.truncate(size);
        let finished = evaluations >= parameters.count("evaluations") || variables == 0;
        if finished || step.control.expired() {
            return Chosen { product: population.swap_remove(0).product, finished };
        }
        let children: Vec<Vec<Lit>> = (0..size).map(|_| breed(step, &population)).collect();
        population.splice(..0, evaluated(step, slaves, &children));
        evaluations += size;
    }
}

/// Each child is repaired into a valid product by granting its genes in random order.
fn evaluated(step: &Step, slaves: &[Shared<Walker>], children: &[Vec<Lit>]) -> Vec<Individual> {
    let open = step.open;
    let shares = step.control.map(slaves.len(), |slave| {
        let mut walker = slaves[slave].lock();
        let mut individuals = Vec::new();
        for child in children.iter().skip(slave).step_by(slaves.len()) {
            let mut genes = child.clone();
            shuffle(&mut genes, &mut walker.rng);
            let product = walker.granting(genes);
            individuals.push(Individual { gain: open.gain(&product), product });
        }
        individuals
    });
    shares.into_iter().flatten().collect()
}

fn breed(step: &mut Step, ranked: &[Individual]) -> Vec<Lit> {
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
    genes
}
