//! pICPL (Johansen et al., as described by Ferrer et al.): fill each product with the heaviest open pairs that fit.

use super::Run;
use super::stepwise::{self, Chosen, Step};
use crate::input::{Result, SortByNumber};
use crate::search::shuffle;

pub fn run(run: &Run) -> Result<()> {
    stepwise::run(run, fill)
}

fn fill(step: &mut Step) -> Chosen {
    let mut pairs: Vec<_> = step.open.pairs().collect();
    shuffle(&mut pairs, &mut step.walker.rng);
    // A merged pair weighs as much as all the feature pairs behind it; the method ranks single pairs.
    pairs.sort_by_number(|pair| -pair.weight / step.run.space.pairs_behind(pair.lits[0], pair.lits[1]) as i64);
    for pair in pairs {
        step.walker.require(&pair.lits);
    }
    Chosen { product: step.walker.granting([]), finished: true }
}
