//! The model as the solvers see it: core and dead features gone, equivalent ones merged, those that count first.

mod condense;
pub mod counts;
pub mod open;
pub mod order;
mod outlook;
mod packing;
pub mod priorities;
pub mod survey;
pub mod tuples;
pub mod weights;

use input::{Error, Result};
use model::{backbone, tidied};
use search::{
    Assignment, Control, Dependency, Engine, Lit, LitSet, Var, Walker, assignment, bits, shuffle, strong_components,
};

use super::{Problem, Product};

/// Products that are listed between two looks at the clock.
const POLL_EVERY: usize = 256;

/// What became of a variable of the model.
#[derive(Clone, Copy, PartialEq)]
pub enum Image {
    Fixed(bool),
    Equals(Lit),
}

impl Image {
    pub fn lit(self) -> Option<Lit> {
        match self {
            Self::Fixed(_) => None,
            Self::Equals(lit) => Some(lit),
        }
    }
}

pub struct Space {
    pub variables: usize,
    /// The first this many variables stand for features that count.
    pub tracked: usize,
    pub clauses: Vec<Vec<Lit>>,
    pub engine: Engine,
    /// For each feature.
    images: Vec<Image>,
    multiplicity: Vec<u64>,
    /// How many counting features are core or dead.
    pub fixed: u64,
    solution: Assignment,
}

impl Space {
    /// `None` for a model without products.
    pub fn of(problem: &Problem, control: Control) -> Result<Option<Self>> {
        let cnf = &problem.cnf;
        // Every walker starts from the solution that is found here, also those of the deterministic methods.
        let Some(mut walker) = Walker::solve(cnf.variables, &cnf.clauses, control.unseeded())? else { return Ok(None) };
        backbone(&mut walker, problem.model.len())?;
        let facts = walker.engine.truths().to_vec();
        let witness = walker.witness.clone();
        // It holds two copies of the clauses, and two more are about to be made.
        drop(walker);
        let is_open = |lit: &Lit| !facts.has(*lit) && !facts.has(!*lit);
        let unsatisfied = cnf.clauses.iter().filter(|clause| !clause.iter().any(|&lit| facts.has(lit)));
        let open = unsatisfied.map(|clause| clause.iter().copied().filter(is_open).collect::<Vec<Lit>>());
        let leaders = equivalence_leaders(cnf.variables, open.clone());

        // New variables are numbered as they are first met, so those that count come first.
        let mut renamed: Vec<Option<Var>> = vec![None; cnf.variables];
        let mut originals: Vec<Var> = Vec::new();
        let mut image = |original: usize| {
            let leader = leaders[Var::new(original).positive().index()];
            if !is_open(&leader) {
                return Image::Fixed(facts.has(leader));
            }
            let var = *renamed[leader.var().index()].get_or_insert_with(|| {
                originals.push(leader.var());
                Var::new(originals.len() - 1)
            });
            Image::Equals(var.lit(leader.is_positive()))
        };
        let mut multiplicity = Vec::new();
        let mut fixed = 0;
        for &feature in &problem.scope {
            match image(feature) {
                Image::Fixed(_) => fixed += 1,
                Image::Equals(lit) if lit.var().index() == multiplicity.len() => multiplicity.push(1),
                Image::Equals(lit) => multiplicity[lit.var().index()] += 1,
            }
        }
        let mut images: Vec<Image> = (0..cnf.variables).map(image).collect();
        let translated = |lit: &Lit| Some(images[lit.var().index()].lit()?.being(lit.is_positive()));
        let mut clauses: Vec<_> =
            open.filter_map(|clause| tidied(clause.iter().filter_map(translated).collect())).collect();
        clauses.sort_unstable();
        clauses.dedup();
        images.truncate(problem.model.len());

        let variables = originals.len();
        let tracked = multiplicity.len();
        let clauses = condense::condensed(variables, clauses);
        let mut engine =
            Engine::new(variables, &clauses).ok_or_else(|| Error::internal("simplifying lost the model's products"))?;
        engine.first_hidden = tracked;
        let solution = assignment(variables, |var| witness.has(originals[var.index()].positive()));
        Ok(Some(Self { variables, tracked, clauses, engine, images, multiplicity, fixed, solution }))
    }

    pub fn walker<'a>(&'a self, control: Control<'a>) -> Walker<'a> {
        Walker::new(self.engine.clone(), self.variables, &self.clauses, self.solution.clone(), control.untimed())
    }

    /// The number of tracked literals.
    pub fn literals(&self) -> usize {
        2 * self.tracked
    }

    #[inline]
    pub fn tracks(&self, lit: Lit) -> bool {
        lit.var().index() < self.tracked
    }

    /// How many counting features a tracked literal stands for.
    pub fn multiplicity(&self, lit: Lit) -> u64 {
        self.multiplicity[lit.var().index()]
    }

    /// For each tracked literal, the places of the products that have it.
    pub fn holders(&self, products: &[Assignment]) -> bits::Matrix {
        bits::Matrix::columns_of(products, self.literals())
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
            Image::Equals(lit) => Image::Equals(lit.being(on)),
        }
    }

    pub fn product(&self, solution: &[u64]) -> Product {
        Product::new(self.images.len(), |feature| match self.images[feature] {
            Image::Fixed(value) => value,
            Image::Equals(lit) => solution.has(lit),
        })
    }

    pub fn solution(&self, product: &Product, walker: &mut Walker) -> Result<Assignment> {
        let images = (0..self.images.len()).map(|feature| self.image(feature, product.has(feature)));
        let lits: Vec<Lit> = images.filter_map(Image::lit).collect();
        match walker.is_possible(&lits) {
            Some(true) => Ok(walker.witness.clone()),
            Some(false) => Err(Error::unverified("a product is invalid")),
            None => Err(Error::stopped()),
        }
    }

    /// How many pairs of counting features two tracked literals stand for. A literal with itself stands for its
    /// pairs with equivalent, core and dead features.
    pub fn pairs_behind(&self, a: Lit, b: Lit) -> u64 {
        let first = self.multiplicity(a);
        let second = self.multiplicity(b);
        if a == b { first * self.fixed + first * (first - 1) / 2 } else { first * second }
    }

    /// The pairs that every product covers.
    pub fn fixed_pairs(&self) -> u64 {
        self.fixed * self.fixed.saturating_sub(1) / 2
    }

    /// Every product that differs in the features that count, unless there are more than `most`.
    pub fn enumerate(&self, most: usize, control: Control) -> Option<Vec<Assignment>> {
        let mut walker = self.walker(control);
        let mut found = Vec::new();
        let mut untried = Vec::new();
        let mut next = 0;
        loop {
            for variable in next..self.tracked {
                let lit = walker.witnessed(Var::new(variable));
                if walker.engine.is_open(lit) {
                    untried.push((walker.engine.level(), !lit));
                    walker.require(&[lit])?;
                }
            }
            found.push(walker.witness.clone());
            if found.len() > most || (found.len() % POLL_EVERY == 0 && control.expired()) {
                return None;
            }
            next = loop {
                let Some((level, lit)) = untried.pop() else { return Some(found) };
                walker.engine.undo(level);
                if walker.require(&[lit])? {
                    break lit.var().index() + 1;
                }
            };
        }
    }

    pub fn random_solution(&self, walker: &mut Walker) -> Assignment {
        let mut wishes: Vec<Lit> = Var::below(self.tracked).map(|var| var.lit(walker.rng.bool())).collect();
        shuffle(&mut wishes, &mut walker.rng);
        walker.granting(wishes)
    }
}

/// For each literal, the least literal that binary clauses make equivalent to it.
fn equivalence_leaders(variables: usize, clauses: impl Iterator<Item = Vec<Lit>>) -> Vec<Lit> {
    let implication = |from: Lit, to: Lit| Dependency { user: from.index() as u32, need: to.index() as u32 };
    let binaries = clauses.filter(|clause| clause.len() == 2);
    let arcs: Vec<Dependency> =
        binaries.flat_map(|clause| [implication(!clause[0], clause[1]), implication(!clause[1], clause[0])]).collect();
    let mut leaders = vec![Lit::default(); 2 * variables];
    for class in strong_components(2 * variables, &arcs) {
        let leader = Lit::from_index(class.iter().copied().min().unwrap_or(0));
        for index in class {
            leaders[index] = leader;
        }
    }
    leaders
}
