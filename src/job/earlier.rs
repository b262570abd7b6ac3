//! Work saved by a version that may have read its files differently.

use super::loaded::Loaded;
use super::posed::Search;
use super::{Answer, Request, Task};
use crate::pairwise;
use crate::release::{self, Evidence};
use crate::search::Control;

pub const SOLVED_AGAIN: &str =
    "This work was saved by an earlier version, which read its file differently. It has been solved again.";

/// How long a better answer than the stored one is looked for.
const SECONDS: f64 = 1.0;

/// Those versions took every table that they did not know for one of items by tests.
pub fn is_misplaced_backlog(request: &Request) -> bool {
    request.task == Task::Identify
        && request.input.tables(&mut Vec::new()).is_ok_and(|tables| release::evidence(&tables[0]) == Evidence::Export)
}

/// An answer can be valid under both readings and the best only under the old one. A better answer then shows that.
pub fn is_refuted(loaded: &Loaded, request: &Request, stored: &Answer, control: Control) -> bool {
    if matches!(loaded, Loaded::Pairwise(problem) if problem.open.is_empty()) {
        return false;
    }
    let settings = super::Settings::default();
    let found =
        loaded.solve(Search::afresh(request, &settings), control.restarted(Some(SECONDS)), &mut Vec::new(), None);
    match (stored, found.map(|found| found.answer)) {
        (Answer::Release(release::Answer::Plan(old)), Ok(Answer::Release(release::Answer::Plan(new)))) => {
            new.value > old.bound
        }
        (Answer::Release(release::Answer::Front(old)), Ok(Answer::Release(release::Answer::Front(new)))) => {
            new.points.iter().any(|point| {
                let within = old.points.partition_point(|old| old.cost <= point.cost);
                within == 0 || point.value > old.points[within - 1].ceiling
            })
        }
        (Answer::Identify(old), Ok(Answer::Identify(new))) => new.cost < old.lower_bound,
        // Its open cells were filled in one fixed way, so its bound does not hold.
        (Answer::Pairwise(pairwise::Answer::Suite(_)), _) => true,
        _ => false,
    }
}
