//! Work saved by a version that may have read its files differently.

use super::problem::Problem;
use super::solve::{Attempt, solve};
use super::{Answer, Request, Task};
use input::Result;
use release::Evidence;
use search::Control;

pub const SOLVED_AGAIN: &str =
    "This work was saved by an earlier version, which read its file differently. It has been solved again.";

/// How long a better answer than the stored one is looked for.
const SECONDS: f64 = 1.0;

/// Those versions took every table that they did not know for one of items by tests.
pub fn is_misplaced_backlog(request: &Request) -> bool {
    request.read_differently
        && request.task == Task::Identify
        && request.input.tables(&mut Vec::new()).is_ok_and(|tables| release::evidence(&tables[0]) == Evidence::Export)
}

/// Whether a stored answer fails, or is beaten, only because its files are now read differently.
pub(super) fn is_outdated(problem: &Problem, request: &Request, verified: &Result<Answer>, control: Control) -> bool {
    request.read_differently && verified.as_ref().map_or(true, |answer| is_refuted(problem, request, answer, control))
}

/// An answer can be valid under both readings and the best only under the old one. A better answer then shows that.
fn is_refuted(problem: &Problem, request: &Request, stored: &Answer, control: Control) -> bool {
    if matches!(problem, Problem::Features(problem) if problem.open.is_empty()) {
        return false;
    }
    let settings = super::Settings::default();
    let found = solve(problem, Attempt::new(request, &settings), control.restarted(Some(SECONDS)), &mut Vec::new());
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
