//! The Anytime Dichotomic Scheme (Veerapen et al., figure 5): weighted sums, always across the longest segment.

use super::closure::flow::Slope;
use super::ilp::Program;
use super::{Run, nsga2};
use crate::input::{Result, SortByNumber, float_key};
use crate::search::gcd;

type Spot = (i64, i64);

pub fn run(run: &Run) -> Result<()> {
    run.bound_by_hull();
    let (program, nothing) = (Program::new(run)?, run.reduced.nothing());
    let solve = |ilp, start, control| program.solve(&ilp, start, control, &|_| {}).0;
    let cheapest = solve(program.most_valuable_within(0), &nothing, run.control);
    let richest = solve(program.weighted(1, 0), &nothing, run.control);
    // Without further constraints only one plan has all the value and nothing else.
    let unique = run.reduced.totals(&richest).1 == run.reduced.graph.totals().1;
    let richest = if unique {
        richest
    } else {
        solve(program.cheapest_worth(run.reduced.totals(&richest).1), &richest, run.control)
    };

    let length = |(low, high): &(Spot, Spot)| {
        ((high.0 - low.0) as f64 * run.cost_unit).hypot((high.1 - low.1) as f64 * run.value_unit)
    };
    let mut segments = vec![(run.reduced.totals(&cheapest), run.reduced.totals(&richest))];
    while !segments.is_empty() && !run.control.expired() {
        segments.sort_by_number(|segment| float_key(length(segment)));
        let longest = segments.split_off(segments.len().saturating_sub(run.control.threads));
        let halves = run.control.map(longest.len(), |place| {
            let (low, high) = longest[place];
            let divisor = gcd(high.0 - low.0, high.1 - low.1).max(1);
            let slope =
                Slope::along(((high.0 - low.0) / divisor, (high.1 - low.1) / divisor), run.reduced.graph.totals());
            let plan = solve(program.weighted(slope.per_value, slope.per_cost), &nothing, run.control.on_one_thread());
            let middle = run.reduced.totals(&plan);
            (low.0 < middle.0 && middle.0 < high.0).then_some([(low, middle), (middle, high)])
        });
        segments.extend(halves.into_iter().flatten().flatten());
    }
    Ok(())
}

/// Both methods post to one board, which keeps the union of their fronts.
pub fn with_nsga2(both: &Run) -> Result<()> {
    run(&Run { control: both.control.within(both.control.remaining() / 2.0), ..*both })?;
    nsga2::run(both)
}
