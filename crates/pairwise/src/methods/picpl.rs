//! pICPL (Johansen et al., as described by Ferrer et al.): fill each product with the heaviest open pairs that fit.
//!
//! It is data-parallel: the threads sift the list of pairs, each a part, for those that are still worth a try.

use input::Result;
use search::{Control, Lit, shuffle};

use super::Run;
use super::stepwise::{self, Chosen, Step};

/// A shorter part of the list is not worth a thread.
const PAIRS_A_PART: usize = 8192;
/// Pairs to try before the rest is first sifted. The number doubles with each sifting.
const FIRST_TRIES: usize = 64;

pub fn run(run: &Run) -> Result<()> {
    let mut pairs: Vec<_> = run.weights()?.pairs().collect();
    shuffle(&mut pairs, &mut run.control.rng(1));
    // A merged pair weighs as much as all the feature pairs behind it; the method ranks single pairs.
    pairs.sort_by_cached_key(|pair| -pair.weight / run.space.pairs_behind(pair.lits[0], pair.lits[1]) as i64);
    let mut ranked: Vec<[Lit; 2]> = pairs.into_iter().map(|pair| pair.lits).collect();
    stepwise::run(run, &mut |step| {
        let open = step.open;
        ranked = sifted(&ranked, step.control, &|[a, b]| open.of(a, b) > 0);
        fill(step, ranked.clone())
    })
}

fn sifted(pairs: &[[Lit; 2]], control: Control, keeps: &(dyn Fn([Lit; 2]) -> bool + Sync)) -> Vec<[Lit; 2]> {
    let parts: Vec<&[[Lit; 2]]> = pairs.chunks(PAIRS_A_PART).collect();
    let sift = |part: usize| parts[part].iter().copied().filter(|&pair| keeps(pair)).collect::<Vec<_>>();
    control.map(parts.len(), sift).concat()
}

fn fill(step: &mut Step, mut waiting: Vec<[Lit; 2]>) -> Chosen {
    let mut tries = FIRST_TRIES;
    while !waiting.is_empty() {
        let (tried, rest) = waiting.split_at(tries.min(waiting.len()));
        for pair in tried {
            step.walker.require(pair);
        }
        let engine = &step.walker.engine;
        let is_undecided =
            |[a, b]: [Lit; 2]| !engine.is_true(!a) && !engine.is_true(!b) && (engine.is_open(a) || engine.is_open(b));
        waiting = sifted(rest, step.control, &is_undecided);
        tries *= 2;
    }
    Chosen { product: step.walker.granting([]), finished: true }
}
