//! Gives products weights by dissimilarity rank or at random (Ferrer et al., section 5.3).

use super::Space;
use crate::input::SortByNumber;
use crate::pairwise::Weighting;
use crate::search::{Assignment, Control, bits, shuffle, variable};

/// The paper's largest enumerated models have this many products.
const MOST_ENUMERATED: usize = 80_000;
const SAMPLE: usize = 1000;

/// Also returns whether the products were sampled rather than enumerated.
pub fn generate(space: &Space, weighting: Weighting, percent: f64, control: Control) -> (Vec<(Assignment, i64)>, bool) {
    // Weights must depend on the seed alone, never on the clock.
    let control = control.untimed();
    let affordable = MOST_ENUMERATED.min((1 << 29) / (1 + space.tracked * space.tracked));
    let enumerated = space.enumerate(affordable, control);
    let sampled = enumerated.is_none();
    let mut products = enumerated.unwrap_or_else(|| {
        let mut walker = space.walker(control);
        (0..SAMPLE).map(|_| space.random_solution(&mut walker)).collect()
    });
    let mut seen = rustc_hash::FxHashSet::default();
    products.retain(|product| seen.insert(space.visible(product)));

    // A product's summed distance to all others follows from how many hold each opposite literal.
    let mut holders = vec![0; space.literals()];
    products.iter().for_each(|product| bits::members(&space.visible(product)).for_each(|lit| holders[lit] += 1));
    let distance = |product: &Assignment| {
        bits::members(&space.visible(product))
            .map(|lit| holders[lit ^ 1] * space.multiplicity[variable(lit)])
            .sum::<u64>()
    };
    let mut rng = control.rng(u64::MAX);
    shuffle(&mut products, &mut rng);
    let mut ranked: Vec<(u64, Assignment)> =
        products.into_iter().map(|product| (distance(&product), product)).collect();
    ranked.sort_by_number(|entry| -(entry.0 as i64));
    let count = ((ranked.len() as f64 * percent / 100.0).ceil() as usize).clamp(1, ranked.len());
    let by_rank = |place: usize| (count - ranked.partition_point(|entry| entry.0 > ranked[place].0)) as i64;
    let mut weights: Vec<i64> = (0..count).map(by_rank).collect();
    if weighting == Weighting::Random {
        let range = weights[count - 1]..=weights[0];
        weights.fill_with(|| rng.i64(range.clone()));
        shuffle(&mut ranked, &mut rng);
    }
    (ranked.into_iter().map(|entry| entry.1).zip(weights).collect(), sampled)
}
