//! Checks suites against the model as stated and measures their coverage. It shares no code with the solvers,
//! and numbers literals in a way of its own.

use super::{Choice, Problem, Product, Suite, Weighted};
use crate::features::Model;
use crate::input::{Error, Result, sort_with};
use crate::search::bits;

/// A product as the set of its literals over the features that count: `2 · place + selected`.
pub fn literals(product: &Product, scope: &[usize]) -> Vec<u64> {
    bits::collect(
        2 * scope.len(),
        scope.iter().enumerate().map(|(place, &feature)| 2 * place + usize::from(product.has(feature))),
    )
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

/// Calls `on_news(product, lit, others)` for the pairs of `lit` with later literals that a product is first to cover.
/// `others` starts at the word of `lit`. Only the products in `among` are looked at, and only literals from `first` on.
fn sweep(
    sets: &[Vec<u64>],
    among: &[usize],
    first: usize,
    literals: usize,
    on_news: &mut impl FnMut(usize, usize, &[u64]),
) {
    let mut seen = bits::empty(literals);
    let mut news = bits::empty(literals);
    for lit in first..literals {
        let start = lit / 64;
        seen[start..].fill(0);
        seen[start] = u64::MAX >> (63 - lit % 64);
        for &product in among.iter().filter(|&&product| bits::has(&sets[product], lit)) {
            for ((seen, new), word) in seen[start..].iter_mut().zip(&mut news[start..]).zip(&sets[product][start..]) {
                *new = word & !*seen;
                *seen |= word;
            }
            on_news(product, lit, &news[start..]);
        }
    }
}

/// How many single literals, pairs or triples each of some sets of literals is the first to cover.
pub fn first_covered(sets: &[Vec<u64>], scope: &[usize], strength: usize) -> Vec<u64> {
    let literals = 2 * scope.len();
    let mut counts = vec![0; sets.len()];
    let mut count = |product: usize, _, news: &[u64]| counts[product] += bits::count(news) as u64;
    let all: Vec<usize> = (0..sets.len()).collect();
    if strength == 1 {
        for lit in 0..literals {
            if let Some(first) = sets.iter().position(|set| bits::has(set, lit)) {
                count(first, lit, &[1]);
            }
        }
    } else if strength == 2 {
        sweep(sets, &all, 0, literals, &mut count);
    } else {
        for lit in 0..literals {
            let holders: Vec<usize> = all.iter().copied().filter(|&product| bits::has(&sets[product], lit)).collect();
            sweep(sets, &holders, lit + 1, literals, &mut count);
        }
    }
    counts
}

/// The first `most` pairs that `witnesses` cover and `products` do not.
pub fn missing_pairs(products: &[Vec<u64>], witnesses: &[Product], scope: &[usize], most: usize) -> Vec<[Choice; 2]> {
    let sets = [products.to_vec(), literal_sets(witnesses, scope)].concat();
    let mut missing = Vec::new();
    let named = |lit: usize| Choice { feature: scope[lit / 2], selected: lit % 2 == 1 };
    sweep(&sets, &(0..sets.len()).collect::<Vec<_>>(), 0, 2 * scope.len(), &mut |product, lit, news: &[u64]| {
        let room = if product < products.len() { 0 } else { most - missing.len() };
        missing.extend(bits::members(news).take(room).map(|other| [named(lit), named(lit / 64 * 64 + other)]));
    });
    sort_with(&mut missing, Ord::cmp);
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
                sweep(sets, &(0..sets.len()).collect::<Vec<_>>(), 0, literals, &mut |product, lit, news: &[u64]| {
                    gains[product] += bits::members(news)
                        .map(|other| cells[lit * literals + lit / 64 * 64 + other] as u64)
                        .sum::<u64>();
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
        } else if product.selected().any(|feature| feature >= model.len()) {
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
