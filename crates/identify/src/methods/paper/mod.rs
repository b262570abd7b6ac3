//! The branch and bound of Fahle and Tiemann, with each of its parts selectable.

mod classes;
mod direct;
mod indirect;
mod measures;
mod node;
mod pairs;
mod search;
mod settings;
#[cfg(test)]
mod tests;

use classes::{Classes, States};
use direct::Direct;
use indirect::Indirect;
use input::{Result, limits};
use node::PanelSearch;
use pairs::OpenPairs;
pub use settings::PARAMETERS;
use settings::Settings;

use super::{Run, greedy};

/// Words that the pairs of the root may take; every level of the tree holds a share of them again.
const MOST_WORDS: usize = 4_000_000;

pub fn direct(run: &Run) -> Result<()> {
    solve(run, true)
}

pub fn indirect(run: &Run) -> Result<()> {
    solve(run, false)
}

fn solve(run: &Run, is_direct: bool) -> Result<()> {
    let instance = run.instance;
    let settings = Settings::of(run, is_direct)?;
    let pair_count = instance.item_count() * (instance.item_count() - 1) / 2;
    limits::check(
        pair_count,
        MOST_WORDS / instance.no_tests().len(),
        "pairs of items for this method, which lists them all",
    )?;
    let all_pairs = instance.scarcest(pair_count + 1, run.control)?;
    if settings.initial {
        run.offer(all_pairs.completed(instance.no_tests()));
    }
    let states = &States::of(instance);
    let classes = Classes::whole(instance);
    let pairs: Box<dyn OpenPairs> =
        if is_direct { Box::new(Direct::new(instance, states, &classes)) } else { Box::new(Indirect::new(instance)) };
    let mut search = PanelSearch { run, settings, states, pairs, all_pairs, nodes: 0 };
    let finished = search.start(classes);
    run.board.update().nodes += search.nodes;
    if finished {
        run.raise_bound(i64::MAX);
        return Ok(());
    } else if run.board.lock().best.is_none() {
        greedy::offer_first(run)?;
    }
    if run.control.stopped() { Ok(()) } else { run.bound_by_relaxation() }
}
