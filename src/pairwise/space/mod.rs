//! The model as the solvers see it: core and dead features gone, equivalent ones merged, those that count first.

pub mod open;
pub mod order;
pub mod priorities;
pub mod survey;
pub mod tuples;
pub mod weights;

use super::{Problem, Product};
use crate::features::{backbone, tidied};
use crate::input::{Error, Result};
use crate::search::{Assignment, Control, Engine, Lit, Walker, bits, literal, strong_components, variable};

/// What became of a variable of the model.
#[derive(Clone, Copy, PartialEq)]
pub enum Image {
    Fixed(bool),
    Equals(Lit),
}

pub struct Space {
    pub variables: usize,
    /// The first this many variables stand for features that count.
    pub tracked: usize,
    pub clauses: Vec<Vec<Lit>>,
    pub engine: Engine,
    /// For each feature.
    images: Vec<Image>,
    /// How many counting features each tracked variable stands for.
    pub multiplicity: Vec<u64>,
    /// How many counting features are core or dead.
    pub fixed: u64,
    solution: Assignment,
}

impl Space {
    /// `None` for a model without products.
    pub fn of(problem: &Problem, control: Control) -> Result<Option<Self>> {
        let cnf = &problem.cnf;
        let Some(mut walker) = Walker::solve(cnf.variables, &cnf.clauses, control)? else { return Ok(None) };
        backbone(&mut walker, problem.model.len())?;
        let (facts, witness) = (walker.engine.truths().to_vec(), walker.witness.clone());
        // It holds two copies of the clauses, and two more are about to be made.
        drop(walker);
        let is_true = |lit: Lit| bits::has(&facts, lit);
        let is_open = |lit: Lit| !is_true(lit) && !is_true(lit ^ 1);
        let unsatisfied = cnf.clauses.iter().filter(|clause| !clause.iter().any(|&lit| is_true(lit)));
        let open = unsatisfied.map(|clause| clause.iter().copied().filter(|&lit| is_open(lit)).collect::<Vec<Lit>>());
        let leaders = equivalence_leaders(cnf.variables, open.clone());

        let (mut numbers, mut originals) = (vec![None; cnf.variables], Vec::new());
        let mut image = |original: usize| {
            let leader = leaders[literal(original, true)];
            if !is_open(leader) {
                return Image::Fixed(is_true(leader));
            }
            let number = *numbers[variable(leader)].get_or_insert_with(|| {
                originals.push(variable(leader));
                originals.len() - 1
            });
            Image::Equals(2 * number + (leader & 1))
        };
        let (mut multiplicity, mut fixed) = (Vec::new(), 0);
        for &feature in &problem.scope {
            match image(feature) {
                Image::Fixed(_) => fixed += 1,
                Image::Equals(lit) if variable(lit) == multiplicity.len() => multiplicity.push(1),
                Image::Equals(lit) => multiplicity[variable(lit)] += 1,
            }
        }
        let mut images: Vec<Image> = (0..cnf.variables).map(image).collect();
        let renamed = |&lit: &Lit| {
            if let Image::Equals(image) = images[variable(lit)] { Some(image ^ (lit & 1) ^ 1) } else { None }
        };
        let mut clauses: Vec<_> =
            open.filter_map(|clause| tidied(clause.iter().filter_map(renamed).collect())).collect();
        clauses.sort_unstable();
        clauses.dedup();
        images.truncate(problem.model.len());

        let (variables, tracked) = (originals.len(), multiplicity.len());
        let mut engine =
            Engine::new(variables, &clauses).ok_or_else(|| Error::internal("simplifying lost the model's products"))?;
        engine.first_hidden = tracked;
        let solution = bits::collect(
            2 * variables,
            (0..variables).map(|number| literal(number, bits::has(&witness, literal(originals[number], true)))),
        );
        Ok(Some(Self { variables, tracked, clauses, engine, images, multiplicity, fixed, solution }))
    }

    pub fn walker<'a>(&'a self, control: Control<'a>) -> Walker<'a> {
        Walker::new(self.engine.clone(), self.variables, &self.clauses, self.solution.clone(), control.untimed())
    }

    /// The number of tracked literals.
    pub fn literals(&self) -> usize {
        2 * self.tracked
    }

    /// A solution's tracked literals.
    pub fn visible(&self, solution: &[u64]) -> Vec<u64> {
        let mut visible = solution[..bits::words_for(self.literals())].to_vec();
        if let Some(last) = visible.last_mut() {
            *last &= u64::MAX >> (self.literals().wrapping_neg() % 64);
        }
        visible
    }

    pub fn image(&self, feature: usize, on: bool) -> Image {
        match self.images[feature] {
            Image::Fixed(value) => Image::Fixed(value == on),
            Image::Equals(lit) => Image::Equals(lit ^ usize::from(!on)),
        }
    }

    pub fn product(&self, solution: &[u64]) -> Product {
        Product::new(self.images.len(), |feature| match self.images[feature] {
            Image::Fixed(value) => value,
            Image::Equals(lit) => bits::has(solution, lit),
        })
    }

    pub fn solution(&self, product: &Product, walker: &mut Walker) -> Result<Assignment> {
        let images = (0..self.images.len()).map(|feature| self.image(feature, product.has(feature)));
        let lits: Vec<Lit> =
            images.filter_map(|image| if let Image::Equals(lit) = image { Some(lit) } else { None }).collect();
        match walker.is_possible(&lits) {
            Some(true) => Ok(walker.witness.clone()),
            Some(false) => Err(Error::unverified("a product is invalid")),
            None => Err(Error::stopped()),
        }
    }

    /// How many pairs of counting features two tracked literals stand for. A literal with itself stands for its
    /// pairs with equivalent, core and dead features.
    pub fn pairs_behind(&self, a: Lit, b: Lit) -> u64 {
        let (first, second) = (self.multiplicity[variable(a)], self.multiplicity[variable(b)]);
        if a == b { first * self.fixed + first * (first - 1) / 2 } else { first * second }
    }

    /// The pairs that every product covers.
    pub fn fixed_pairs(&self) -> u64 {
        self.fixed * self.fixed.saturating_sub(1) / 2
    }

    /// Every product that differs in the features that count, unless there are more than `most`.
    pub fn enumerate(&self, most: usize, control: Control) -> Option<Vec<Assignment>> {
        let mut walker = self.walker(control);
        let (mut found, mut untried) = (Vec::new(), Vec::new());
        let mut next = 0;
        loop {
            for variable in next..self.tracked {
                let lit = walker.witnessed(variable);
                if walker.engine.is_open(lit) {
                    untried.push((walker.engine.level(), lit ^ 1));
                    walker.require(&[lit])?;
                }
            }
            found.push(walker.witness.clone());
            if found.len() > most || (found.len() % 256 == 0 && control.expired()) {
                return None;
            }
            next = loop {
                let Some((level, lit)) = untried.pop() else { return Some(found) };
                walker.engine.undo(level);
                if walker.require(&[lit])? {
                    break variable(lit) + 1;
                }
            };
        }
    }

    pub fn random_solution(&self, walker: &mut Walker) -> Assignment {
        let mut wishes: Vec<Lit> = (0..self.tracked).map(|variable| literal(variable, walker.rng.bool())).collect();
        crate::search::shuffle(&mut wishes, &mut walker.rng);
        walker.granting(wishes)
    }
}

/// For each literal, the least literal that binary clauses make equivalent to it.
fn equivalence_leaders(variables: usize, clauses: impl Iterator<Item = Vec<Lit>>) -> Vec<Lit> {
    let binaries = clauses.filter(|clause| clause.len() == 2).map(|clause| (clause[0] as u32, clause[1] as u32));
    let mut leaders = vec![0; 2 * variables];
    for class in strong_components(2 * variables, binaries.flat_map(|(a, b)| [(a ^ 1, b), (b ^ 1, a)])) {
        let leader = class.iter().copied().min().unwrap_or(0);
        class.iter().for_each(|&lit| leaders[lit] = leader);
    }
    leaders
}
