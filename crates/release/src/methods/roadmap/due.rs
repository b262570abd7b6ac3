//! Work that is due by a release must fit into that release and the earlier ones together.

use input::{listed, plural};

use super::model::Backlog;
use crate::Release;

/// Says with the sums where it does not.
pub fn excess(backlog: &Backlog, releases: &[Release]) -> Option<String> {
    let problem = backlog.problem;
    let windows = backlog.implied_windows(releases.len(), &backlog.rules(releases));
    for last in 0..releases.len() {
        let is_due = |&item: &usize| windows[backlog.merged.node(item)].latest <= last;
        let due: Vec<usize> = (0..problem.requirement_count).filter(is_due).collect();
        for capacity in releases[last].capacities() {
            let limits = releases[..=last].iter().map(|release| release.limit(capacity).unwrap_or(i64::MAX));
            let [load, room] = [problem.load(&due, capacity), limits.fold(0, i64::saturating_add)];
            if load > room {
                let [load, room] = [load, room].map(|amount| problem.scale_of(capacity).grouped(amount));
                return Some(format!(
                    "the work that is due by release {} takes {load}, but {} comes to {room} by then. With prerequisites it is {}: {}",
                    last + 1,
                    problem.name_of(capacity),
                    plural(due.len(), "row"),
                    listed(due.iter().map(|&item| &problem.items[item].id))
                ));
            }
        }
    }
    None
}
