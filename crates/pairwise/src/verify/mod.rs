//! Checks suites against the model as stated and measures their coverage. It shares no code with the solvers,
//! and numbers literals in a way of its own.

mod sweep;

use input::{Error, Result};
use model::Model;
use search::bits;
use sweep::{News, Sweep};

use super::{Choice, Problem, Product, Suite, Weighted};

/// A product as the set of its literals over the features that count: `2 · place + selected`.
pub fn literals(product: &Product, scope: &[usize]) -> Vec<u64> {
    let word = |features: &[usize]| {
        features.iter().rev().fold(0, |word, &feature| word << 2 | 1 << u64::from(product.has(feature)))
    };
    scope.chunks(32).map(word).collect()
}

fn literal_sets<'a>(products: impl IntoIterator<Item = &'a Product>, scope: &[usize]) -> Vec<Vec<u64>> {
    products.into_iter().map(|product| literals(product, scope)).collect()
}

/// Like `literal_sets`, without the features that the suite leaves open.
pub fn certain_literals(suite: &Suite, scope: &[usize]) -> Vec<Vec<u64>> {
    let certain = |product: usize| {
        let literal =
            |(place, &feature): (usize, &usize)| Some(2 * place + usize::from(suite.choice(product, feature)?));
        bits::collect(2 * scope.len(), scope.iter().enumerate().filter_map(literal))
    };
    (0..suite.products.len()).map(certain).collect()
}

/// How many single literals, pairs or triples each of some sets of literals is the first to cover.
pub fn first_covered(sets: &[Vec<u64>], scope: &[usize], strength: usize) -> Vec<u64> {
    let literals = 2 * scope.len();
    let mut counts = vec![0; sets.len()];
    if strength == 1 {
        for first in (0..literals).filter_map(|lit| sets.iter().position(|set| bits::has(set, lit))) {
            counts[first] += 1;
        }
        return counts;
    }
    let sweep = Sweep::new(sets, literals);
    let mut count = |news: News| counts[news.set] += news.count() as u64;
    if strength == 2 {
        sweep.run(None, &mut count);
    } else {
        for lit in 0..literals {
            sweep.run(Some(lit), &mut count);
        }
    }
    counts
}

/// The first `most` pairs that `witnesses` cover and `products` do not.
pub fn missing_pairs(products: &[Vec<u64>], witnesses: &[Product], scope: &[usize], most: usize) -> Vec<[Choice; 2]> {
    let sets = [products.to_vec(), literal_sets(witnesses, scope)].concat();
    let mut missing = Vec::new();
    let named = |lit: usize| Choice { feature: scope[lit / 2], selected: lit % 2 == 1 };
    Sweep::new(&sets, 2 * scope.len()).run(None, &mut |news| {
        let room = if news.set < products.len() { 0 } else { most - missing.len() };
        missing.extend(news.others().take(room).map(|other| [named(news.lit), named(other)]));
    });
    missing.sort_unstable();
    missing
}

/// What a suite is measured against.
pub enum Yardstick {
    /// The number of valid pairs or triples.
    Count { strength: usize, total: u64 },
    /// Each pair's weight, at `lit · literals + later literal`, and their sum.
    Weights { cells: Vec<i64>, total: i64 },
}

impl Yardstick {
    pub fn of_priorities(priorities: &[Weighted<Product>], scope: &[usize]) -> Self {
        let mut cells = vec![0; 4 * scope.len() * scope.len()];
        for Weighted { product, weight } in priorities {
            let lits: Vec<usize> = bits::members(&literals(product, scope)).collect();
            for (place, a) in lits.iter().enumerate() {
                for b in lits[place + 1..].iter() {
                    cells[a * 2 * scope.len() + b] += weight;
                }
            }
        }
        Self::Weights { total: cells.iter().sum(), cells }
    }

    pub fn weighted_pairs(&self) -> Option<u64> {
        if let Self::Weights { cells, .. } = self {
            Some(cells.iter().filter(|&&weight| weight > 0).count() as u64)
        } else {
            None
        }
    }

    /// The cumulative share covered. It is exactly 1 only where nothing is left.
    pub fn coverage(&self, products: &[Product], scope: &[usize]) -> Vec<f64> {
        self.coverage_of(&literal_sets(products, scope), scope)
    }

    pub fn coverage_of(&self, sets: &[Vec<u64>], scope: &[usize]) -> Vec<f64> {
        let (gains, total) = match self {
            Self::Count { strength, total } => (first_covered(sets, scope, *strength), *total),
            Self::Weights { cells, total } => {
                let literals = 2 * scope.len();
                let mut gains = vec![0; sets.len()];
                Sweep::new(sets, literals).run(None, &mut |news| {
                    gains[news.set] +=
                        news.others().map(|other| cells[news.lit * literals + other] as u64).sum::<u64>();
                });
                (gains, *total as u64)
            }
        };
        let share = |covered: u64| match covered.cmp(&total) {
            std::cmp::Ordering::Less => (covered as f64 / total as f64).min(1f64.next_down()),
            std::cmp::Ordering::Equal => 1.0,
            std::cmp::Ordering::Greater => f64::INFINITY,
        };
        let mut covered = 0;
        gains
            .into_iter()
            .map(|gain| {
                covered += gain;
                share(covered)
            })
            .collect()
    }
}

pub fn check_products<'a>(model: &Model, products: impl IntoIterator<Item = &'a Product>) -> Result<()> {
    for product in products {
        if let Some(rule) = model.broken_rule(&|feature| product.has(feature)) {
            return Err(Error::unverified(format!("a product breaks the rule: {}", model.describe(rule))));
        } else if product.last_selected().is_some_and(|feature| feature >= model.len()) {
            return Err(Error::unverified("a product has an unknown feature"));
        }
    }
    Ok(())
}

/// Checks a suite that must reach the share `level`, and fills in its coverage.
pub fn measure(problem: &Problem, yardstick: &Yardstick, level: f64, mut suite: Suite) -> Result<Suite> {
    let fronts = suite.front.iter().flat_map(|point| &point.products);
    check_products(&problem.model, suite.products.iter().chain(fronts).chain(&suite.witnesses))?;
    suite.coverage = yardstick.coverage(&suite.products, &problem.scope);
    suite.open.clear();
    suite.weighted_pairs = yardstick.weighted_pairs();
    for point in &mut suite.front {
        point.coverage = yardstick.coverage(&point.products, &problem.scope).pop().unwrap_or(0.0);
    }
    let faults = [
        (
            !suite.coverage.last().is_some_and(|reached| (level..=1.0).contains(reached)),
            "the suite does not cover what it should",
        ),
        (suite.lower_bound > suite.products.len(), "the lower bound exceeds the suite"),
        (suite.kept != problem.kept.len() || !problem.is_kept_by(&suite.products), "the kept products are not first"),
        ((1..).zip(&suite.front).any(|(size, point)| point.products.len() > size), "a suite of the front is too large"),
    ];
    if let Some((_, fault)) = faults.into_iter().find(|&(holds, _)| holds) {
        return Err(Error::unverified(fault));
    }
    Ok(suite)
}
