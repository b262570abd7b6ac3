//! The ε-constraint method (Veerapen et al., figure 3): the best plan for ever smaller budgets.

use super::Run;
use super::greedy::Greedy;
use super::ilp::Program;
use crate::input::Result;
use crate::search::Parameter;

pub const PARAMETERS: &[Parameter] =
    &[Parameter::number("delta", "0", 0.0..=1e15, "Least step in cost between plans; 0 is the smallest there is")];

/// Enough for threads to even out ranges of unequal difficulty.
const RANGES: usize = 16;

pub fn run(run: &Run) -> Result<()> {
    sweep(run, ((run.parameters.number("delta") / run.cost_unit - 1e-9).ceil() as i64).max(1))
}

pub fn sweep(run: &Run, delta: i64) -> Result<()> {
    run.bound_by_hull();
    let program = Program::new(run)?;
    let greedy = Greedy::new(run).ok();
    // The exact front does not depend on where a sweep starts, so threads can each take a range of budgets.
    let ranges = if delta == 1 { RANGES } else { 1 };
    let control = if delta == 1 { run.control.on_one_thread() } else { run.control };
    let top = |range: usize| (run.room + 1) * range as i64 / ranges as i64 - 1;
    let step = |budget: i64| {
        let known = run.board.read().best_within(budget).clone();
        let guess = greedy.as_ref().map_or_else(|| run.reduced.nothing(), |greedy| greedy.by_ratio(budget));
        let start = if known.value > run.reduced.totals(&guess).value { known.selection(run.reduced) } else { guess };
        let ilp = program.most_valuable_within(budget);
        let plan = program.solve(&ilp, &start, control, &|bound| run.board.write().cap(budget, bound));
        run.reduced.totals(&plan).cost - delta
    };
    // One step in each range comes first, so that a sweep that is stopped early has plans at all budgets.
    let budgets = run.control.map(ranges, |range| if top(range + 1) > top(range) { step(top(range + 1)) } else { -1 });
    run.control.map(ranges, |range| {
        let mut budget = budgets[range];
        while budget > top(range) && !run.control.expired() {
            budget = step(budget);
        }
    });
    Ok(())
}
