//! The default method: shrink a suite by local search while a lower bound rises to meet it.

mod coverage;
mod exact_coverage;
mod front;
mod needs;
mod prover;
mod shrink;
mod tally;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::bounds::clique::CliqueSearch;
use super::bounds::independent;
use super::{Run, hinlp, stepwise};
use crate::input::Result;
use crate::pairwise::Goal;
use crate::pairwise::space::survey;
use crate::pairwise::space::tuples::Tuples;
use prover::Prover;
use shrink::Shrinker;

pub fn run(run: &Run) -> Result<()> {
    if run.options.goal == Goal::Steepest && !run.options.front && run.options.size.is_none() {
        return stepwise::run(run, hinlp::best_product);
    }
    let share = |part: f64| Run { control: run.control.within(run.control.remaining() * part), ..*run };
    let sized = run.options.front || run.options.is_partial();
    if run.options.level >= 100.0 {
        let (filled, mut rest) = (&run.kept[..run.fixed.len()], run.survey.products.clone());
        if run.weighted {
            let mut open = run.required.clone();
            filled.iter().for_each(|product| open.put_product(&run.space.visible(product), false));
            rest = survey::cover(run.space, &mut open, &mut run.space.walker(run.control), run.control)?;
        }
        let first = [filled, &rest].concat();
        // With only core and dead features there is no tuple to cover, yet their pairs take one product.
        run.board.write().offer(if first.is_empty() { run.survey.products.clone() } else { first });
    }
    if run.weights.is_some() && run.fixed.is_empty() {
        // Starting from HINLP's suite guarantees an answer that is no larger.
        let (greedy, _) = stepwise::build(&share(if sized { 0.4 } else { 0.25 }), hinlp::best_product)?;
        let mut board = run.board.write();
        board.greedy = greedy.clone().into();
        board.offer(greedy);
    }
    if sized {
        front::seed(run)?;
    }
    // The smallest complete suite is no help where far fewer products are affordable.
    let far_short = front::largest_size(run) <= run.board.read().size() / 3;
    if run.options.level >= 100.0 && !far_short {
        minimise(&share(if sized { 0.3 } else { 1.0 }));
    }
    if sized { front::improve(run) } else { Ok(()) }
}

fn minimise(run: &Run) {
    if run.control.expired() {
        return;
    }
    let essential = run.required.without_implied(&run.survey.valid);
    run.raise_bound(independent::bound(run.required));
    let settled = AtomicBool::new(false);
    let run = &Run { control: run.control.cancelled_by(&settled), ..*run };
    run.control.lanes(&|lane| {
        work(run, &essential, lane);
        settled.store(true, Relaxed);
    });
}

/// Every lane shrinks the suite. The first also works on the bound, in turns of growing length.
fn work(run: &Run, essential: &Tuples, lane: usize) {
    let done = || {
        let settled = run.board.read().is_settled();
        settled || run.control.expired()
    };
    let mut shrinker = Shrinker::new(run, essential, lane);
    let mut bounds = (lane == 0).then(|| (CliqueSearch::new(run, essential), Prover::new(run, essential)));
    let mut turn = 0.002;
    while !done() {
        if let Some((cliques, _)) = &mut bounds {
            cliques.search(run.control.within(turn / 2.0), usize::MAX);
        }
        if !done() {
            shrinker.search(run.control.within(if lane == 0 && run.control.threads > 1 { turn / 4.0 } else { turn }));
        }
        if let Some((cliques, prover)) = bounds.as_mut().filter(|_| !done()) {
            // Products with fixed literals are not interchangeable, so no member can be given to one in advance.
            prover.search(if run.fixed.is_empty() { cliques.best() } else { &[] }, run.control.within(turn));
        }
        turn = (turn * 1.5).min(1.0);
    }
}
