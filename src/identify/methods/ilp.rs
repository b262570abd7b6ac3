//! The set-covering integer program on microlp. Pairs join it once a solution has failed them.

use super::{Run, greedy};
use crate::input::Result;
use crate::search::{Ilp, IlpProgress, bits};

const FIRST_PAIRS: usize = 300;
const PAIRS_A_ROUND: usize = 100;

pub fn run(run: &Run) -> Result<()> {
    let instance = run.instance;
    run.offer(greedy::panel(run)?);
    let mut ilp = Ilp::new(instance.costs.iter().map(|cost| -cost).collect());
    let mut pairs: Vec<_> =
        instance.scarcest(FIRST_PAIRS, run.control)?.0.iter().map(|(row, demand)| (row.to_vec(), demand)).collect();
    let panel = |x: &[bool]| (0..x.len()).filter(|&test| x[test]).collect::<Vec<_>>();
    while !pairs.is_empty() && !run.is_over() {
        pairs.iter().for_each(|(row, demand)| ilp.at_least(bits::members(row).map(|test| (test, 1)), *demand as i64));
        let best = run.board.read().best.clone().unwrap_or_default().1;
        let start = (0..instance.costs.len()).map(|test| best.contains(&test)).collect();
        let outcome = ilp.maximise(Some(start), run.control, &|progress: &IlpProgress| {
            run.raise_bound(progress.bound.saturating_neg())
        });
        run.board.write().nodes += outcome.nodes;
        let found = outcome.best.map_or(best, |solution| panel(&solution.x));
        pairs = instance.failed_pairs(&found, PAIRS_A_ROUND);
        if pairs.is_empty() {
            run.offer(found);
        }
    }
    Ok(())
}
