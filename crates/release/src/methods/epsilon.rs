//! The ε-constraint method (Veerapen et al., figure 3): the best plan for ever smaller budgets.

use input::Result;
use search::Parameter;
use search::ilp::BranchAndBound;

use super::Run;
use super::ilp::{KEEP, Model};
use super::pricing::branch_and_bound;

pub const PARAMETERS: &[Parameter] = &[
    Parameter::number("delta", "0", 0.0..=1e15, "Least step in cost between plans; 0 is the smallest there is"),
    Parameter::number("ranges", "1", 1.0..=1e3, "Ranges of budgets that are swept side by side; 16 suits threads"),
    KEEP,
];

pub fn run(run: &Run) -> Result<()> {
    let delta = ((run.parameters.number("delta") / run.cost_unit - 1e-9).ceil() as i64).max(1);
    run.bound_by_hull();
    let keeps_all = run.parameters.is_on("keep");
    let model = Model::new(run)?.keeping_all(keeps_all);
    let ranges = run.parameters.count("ranges");
    let control = if ranges > 1 { run.control.on_one_thread() } else { run.control };
    let top = |range: usize| (i128::from(run.room + 1) * range as i128 / ranges as i128) as i64 - 1;
    let search = |budget: i64| branch_and_bound(model.most_valuable_within(budget), control);
    let step = |search: &mut BranchAndBound, budget: i64| {
        let known = if keeps_all {
            run.board.lock().best_within(budget).clone().selection(run.reduced)
        } else {
            run.reduced.nothing()
        };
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
