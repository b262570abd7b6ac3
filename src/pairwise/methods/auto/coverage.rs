//! Simulated annealing for the most weight that a fixed number of products can cover.

use fastrand::Rng;

use crate::pairwise::methods::Run;
use crate::pairwise::space::weights::Weights;
use crate::search::{Assignment, Control, Guide, Lit, apply, bits, pick};

struct Counts<'a> {
    weights: &'a Weights,
    /// How many products cover each pair, at `lesser · literals + greater`.
    counts: Vec<u16>,
    covered: i64,
}

impl Counts<'_> {
    /// Adds or removes the pairs of `lit` with `lits`.
    fn shift(&mut self, lit: Lit, lits: &[Lit], change: i16) {
        let row = self.weights.row(lit);
        for &other in lits {
            let count = &mut self.counts[lit.min(other) * row.len() + lit.max(other)];
            self.covered -= row[other] * i64::from(*count > 0);
            *count = count.wrapping_add_signed(change);
            self.covered += row[other] * i64::from(*count > 0);
        }
    }

    /// Flips variables of one product, given as its literal for each variable.
    fn flip(&mut self, lits: &mut [Lit], changes: &[Lit]) {
        for variable in changes.iter().map(|lit| lit / 2).filter(|&variable| variable < self.weights.literals / 2) {
            self.shift(lits[variable], lits, -1);
            lits[variable] ^= 1;
            self.shift(lits[variable], lits, 1);
        }
    }
}

/// Returns the best suite met in `moves` moves, with the weight that it covers.
pub fn anneal(
    run: &Run,
    weights: &Weights,
    start: &[Assignment],
    moves: usize,
    rng: &mut Rng,
    control: Control,
) -> (i64, Vec<Assignment>) {
    let (literals, total) = (weights.literals, weights.total());
    let mut counts = Counts { weights, counts: vec![0; literals * literals], covered: weights.constant };
    let (mut suite, mut engine) = (start.to_vec(), run.survey.engine.clone());
    let mut lits: Vec<Vec<Lit>> = suite.iter().map(|product| weights.lits(product)).collect();
    lits.iter().for_each(|lits| (0..lits.len()).for_each(|place| counts.shift(lits[place], &lits[place..], 1)));
    let (mut best, mut changes, level) = ((counts.covered, suite.clone()), Vec::new(), engine.level());
    // The temperature follows the losses that moves meet, whatever the scale of the weights.
    let (mut usual_loss, heat) = (0.0, 0.4 * rng.f64());
    for step in 0..moves {
        if best.0 == total || literals == 0 || (step % 64 == 0 && control.expired()) {
            break;
        }
        let (product, lit) = (pick(rng, suite.len()), pick(rng, literals));
        let uncovered = |other: &Lit| {
            weights.row(lit)[*other] > 0 && counts.counts[lit.min(*other) * literals + lit.max(*other)] == 0
        };
        let first = pick(rng, literals);
        let partner = (first..literals).chain(0..first).find(uncovered).filter(|_| rng.bool());
        let wish = partner.map_or([lit ^ usize::from(bits::has(&suite[product], lit)); 2], |partner| [lit, partner]);
        let repaired = engine.assume_all(&wish)
            && engine.repair(&suite[product], level, Guide::Chance(rng), usize::MAX, &mut changes);
        engine.undo(level);
        if !repaired {
            continue;
        }
        let before = counts.covered;
        counts.flip(&mut lits[product], &changes);
        let loss = (before - counts.covered) as f64;
        if loss > 0.0 {
            usual_loss += (loss - usual_loss) / 32.0;
            if loss > -rng.f64().ln() * usual_loss * heat * (1.0 - step as f64 / moves as f64).powi(2) {
                counts.flip(&mut lits[product], &changes);
                continue;
            }
        }
        apply(&mut suite[product], &changes);
        if counts.covered > best.0 {
            best.0 = counts.covered;
            best.1.clone_from(&suite);
        }
    }
    best
}
