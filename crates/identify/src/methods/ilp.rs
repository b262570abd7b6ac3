//! The set-covering integer program. Pairs join it once a solution has failed them.

use input::Result;
use search::bits;
use search::ilp::{Goal, Program, Term};

use super::cover::Pair;
use super::{Run, greedy};

/// Few pairs decide the optimum, and each further row slows the simplex.
const FIRST_PAIRS: usize = 300;
const PAIRS_A_ROUND: usize = 100;

pub fn run(run: &Run) -> Result<()> {
    let instance = run.instance;
    greedy::offer_first(run)?;
    let mut program = Program::new(instance.costs.iter().map(|cost| -cost).collect());
    program.has_many_rows = true;
    let scarcest = instance.scarcest(FIRST_PAIRS, run.control)?;
    let mut pairs: Vec<_> =
        scarcest.iter().map(|pair| Pair { tests: pair.tests.to_vec(), demand: pair.demand }).collect();
    let panel = |x: &[bool]| (0..x.len()).filter(|&test| x[test]).collect::<Vec<_>>();
    while !pairs.is_empty() && !run.is_over() {
        for pair in pairs.iter() {
            program
                .at_least(bits::members(&pair.tests).map(|variable| Term { variable, factor: 1 }), pair.demand as i64);
        }
        let best = run.board.lock().tests();
        let start = (0..instance.costs.len()).map(|test| best.contains(&test)).collect();
        let outcome =
            program.clone().maximise(Goal { start: Some(start), ..Goal::OPTIMUM }, run.control, &|progress| {
                run.raise_bound(progress.bound.saturating_neg())
            });
        run.board.update().nodes += outcome.nodes;
        let found = outcome.best.map_or(best, |solution| panel(&solution.x));
        pairs = instance.failed_pairs(&found, PAIRS_A_ROUND);
        if pairs.is_empty() {
            run.offer(found);
        }
    }
    Ok(())
}
