//! The Anytime Dichotomic Scheme (Veerapen et al., figure 5): weighted sums, always across the longest segment.

use input::Result;
use ordered_float::OrderedFloat;
use search::{Parameter, gcd};

use super::closure::Totals;
use super::closure::flow::Slope;
use super::ilp::{KEEP, Model};
use super::{Run, nsga2};

pub const PARAMETERS: &[Parameter] = &[KEEP];

/// Two neighbouring plans on the hull found so far.
#[derive(Clone, Copy)]
struct Segment {
    low: Totals,
    high: Totals,
}

pub fn run(run: &Run) -> Result<()> {
    bisect(run, run.parameters.is_on("keep"))
}

fn bisect(run: &Run, keeps_all: bool) -> Result<()> {
    run.bound_by_hull();
    let model = Model::new(run)?.keeping_all(keeps_all);
    let nothing = run.reduced.nothing();
    let solve = |program, start, control| model.improve(program, start, control);
    let cheapest = solve(model.most_valuable_within(0), &nothing, run.control);
    let richest = solve(model.weighted(1, 0), &nothing, run.control);
    let most = run.reduced.totals(&richest).value;
    // Without further constraints only one plan has all the value and nothing else.
    let richest = if most == run.reduced.graph.totals().value {
        richest
    } else {
        solve(model.cheapest_worth(most), &richest, run.control)
    };

    let length = |segment: &Segment| {
        let step = segment.high - segment.low;
        (step.cost as f64 * run.cost_unit).hypot(step.value as f64 * run.value_unit)
    };
    let mut segments = vec![Segment { low: run.reduced.totals(&cheapest), high: run.reduced.totals(&richest) }];
    while !segments.is_empty() && !run.control.expired() {
        segments.sort_by_cached_key(|segment| OrderedFloat(length(segment)));
        let longest = segments.split_off(segments.len().saturating_sub(run.control.threads));
        let middles = run.control.map(longest.len(), |place| {
            let step = longest[place].high - longest[place].low;
            let divisor = gcd(step.cost, step.value).max(1);
            let step = Totals { cost: step.cost / divisor, value: step.value / divisor };
            let slope = Slope::along(step, run.reduced.graph.totals());
            let plan = solve(model.weighted(slope.per_value, slope.per_cost), &nothing, run.control.on_one_thread());
            run.reduced.totals(&plan)
        });
        for (Segment { low, high }, middle) in longest.into_iter().zip(middles) {
            if low.cost < middle.cost && middle.cost < high.cost {
                segments.push(Segment { low, high: middle });
                segments.push(Segment { low: middle, high });
            }
        }
    }
    Ok(())
}

/// Both methods post to one board, which keeps the union of their fronts.
pub fn with_nsga2(both: &Run) -> Result<()> {
    bisect(&Run { control: both.control.for_share(0.5), ..*both }, false)?;
    nsga2::run(both)
}
