//! pICPL (Johansen et al., as described by Ferrer et al.): fill each product with the heaviest open pairs that fit.

use super::Run;
use super::stepwise::{self, Step};
use crate::input::{Result, SortByNumber};
use crate::search::{Assignment, shuffle};

pub fn run(run: &Run) -> Result<()> {
    stepwise::run(run, fill)
}

fn fill(step: &mut Step) -> (Assignment, bool) {
    let mut pairs: Vec<_> = step.open.pairs().collect();
    shuffle(&mut pairs, &mut step.walker.rng);
    // A merged pair weighs as much as all the feature pairs behind it; the method ranks single pairs.
    pairs.sort_by_number(|&(a, b, weight)| -weight / step.run.space.pairs_behind(a, b) as i64);
    for (a, b, _) in pairs {
        step.walker.require(&[a, b]);
    }
    (step.walker.granting([]), true)
}
