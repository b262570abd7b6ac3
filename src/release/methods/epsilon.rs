//! The ε-constraint method (Veerapen et al., figure 3): the best plan for ever smaller budgets.

use super::Run;
use super::ilp::Model;
use super::program::Search;
use crate::input::Result;
use crate::search::Parameter;

pub const PARAMETERS: &[Parameter] =
    &[Parameter::number("delta", "0", 0.0..=1e15, "Least step in cost between plans; 0 is the smallest there is")];

/// Enough for threads to even out ranges of unequal difficulty.
const RANGES: usize = 16;

pub fn run(run: &Run) -> Result<()> {
    let delta = ((run.parameters.number("delta") / run.cost_unit - 1e-9).ceil() as i64).max(1);
    run.bound_by_hull();
    let model = Model::new(run)?;
    // The exact front does not depend on where a sweep starts, so threads can each take a range of budgets.
    let ranges = if delta == 1 { RANGES } else { 1 };
    let control = if delta == 1 { run.control.on_one_thread() } else { run.control };
    let top = |range: usize| (run.room + 1) * range as i64 / ranges as i64 - 1;
    let search = |budget: i64| model.most_valuable_within(budget).search(control);
    let step = |search: &mut Search, budget: i64| {
        let known = run.board.read().best_within(budget).clone().selection(run.reduced);
        search.set_last_limit(budget);
        let plan = model.solve(search, model.starting_from(&known), Some(budget), control).unwrap_or(known);
        run.reduced.totals(&plan).cost - delta
    };
    // One step in each range comes first, so that a sweep that is stopped early has plans at all budgets.
    let budgets = run.control.map(ranges, |range| {
        let budget = top(range + 1);
        if budget > top(range) { step(&mut search(budget), budget) } else { -1 }
    });
    run.control.map(ranges, |range| {
        let mut budget = budgets[range];
        let mut warm = None;
        while budget > top(range) && !run.control.expired() {
            budget = step(warm.get_or_insert_with(|| search(budget)), budget);
        }
    });
    Ok(())
}
