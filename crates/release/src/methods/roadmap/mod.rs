//! The best roadmap, by branch and bound over "built by the end of release k". `docs/methods.md` walks through it.

mod conflict;
mod due;
mod model;
mod packing;
mod ranking;
mod review;

use input::{Error, Result};
use model::{Backlog, Model};
use packing::Packing;
use ranking::Ranking;
pub use review::rankings;
pub use review::review;
use search::ilp::{Goal, Progress};
use search::{Control, Shared, Solved};

use crate::methods::pricing::branch_and_bound;
use crate::{Answer, Problem, Release, Roadmap};

/// Without a first roadmap there is no answer, so even a time limit of 0 leaves this much to find one.
const LEAST_SECONDS: f64 = 1.0;
const OUT_OF_TIME: &str = "in the time given, no roadmap was found that keeps to the pins and due releases, though one may \
    exist; give more time, larger budgets or fewer due releases";

/// `earlier` is a valid roadmap to go on from. `progress` hears of the answers on the way.
pub fn solve(
    problem: &Problem,
    earlier: Option<&Roadmap>,
    control: Control,
    progress: &(dyn Fn(Answer) + Sync),
) -> Result<Solved<Answer>> {
    let backlog = Backlog::of(problem);
    let latest = Shared::new(None);
    let beat = || {
        if latest.take_change() {
            let snapshot: Option<Roadmap> = latest.lock().clone();
            if let Some(roadmap) = snapshot {
                progress(Answer::Roadmap(roadmap));
            }
        }
    };
    control.beating(&beat, |control| {
        let first = match earlier {
            Some(earlier) => Ok(earlier.releases.clone()),
            None => first_roadmap(&backlog, &problem.releases, control)?,
        };
        let start = match first {
            Ok(start) => start,
            Err(why) => return Ok(Solved { answer: Answer::Impossible(why), nodes: 0 }),
        };
        let Solved { answer, nodes } =
            improve(&backlog, &problem.releases, start, u64::MAX, control, &|roadmap| *latest.update() = Some(roadmap));
        Ok(Solved { answer: Answer::Roadmap(answer), nodes })
    })
}

/// The requirements of each release, or why the rules cannot hold together.
type Start = std::result::Result<Vec<Vec<usize>>, String>;

fn first_roadmap(backlog: &Backlog, releases: &[Release], control: Control) -> Result<Start> {
    if let Some(ranked) = ranking::follow(backlog, releases, Ranking::ValueForCost) {
        return Ok(Ok(ranked));
    }
    if let Some(why) = due::excess(backlog, releases) {
        return Ok(Err(why));
    }
    let control = control.untimed().within(control.remaining().max(LEAST_SECONDS));
    let rules = backlog.rules(releases);
    match packing::pack(backlog, releases, &rules) {
        Packing::Found(windows) => {
            if let Some(ranked) = ranking::follow_within(backlog, releases, windows, Ranking::ValueForCost) {
                return Ok(Ok(ranked));
            }
        }
        Packing::Impossible => return Ok(Err(conflict::explain(backlog, releases, rules, control))),
        Packing::Unknown => {}
    }
    let model = Model::of_pins(backlog, releases, &rules);
    let found = branch_and_bound(model.program(), control).maximise(Goal::OPTIMUM, control, &|_| {});
    match found.best {
        Some(best) => Ok(Ok(model.releases(&best.x))),
        None if found.is_finished => Ok(Err(conflict::explain(backlog, releases, rules, control))),
        None if control.stopped() => Err(Error::stopped()),
        None => Err(Error { cause: OUT_OF_TIME.to_owned(), ..Error::stopped() }),
    }
}

/// Gives up after about `work`. `show` hears each better roadmap or bound.
fn improve(
    backlog: &Backlog,
    releases: &[Release],
    start: Vec<Vec<usize>>,
    work: u64,
    control: Control,
    show: &dyn Fn(Roadmap),
) -> Solved<Roadmap> {
    let problem = backlog.problem;
    let rules = backlog.rules(releases);
    let model = Model::of_values(backlog, releases, &rules);
    let roadmap = |built: Vec<Vec<usize>>, bound: i64| Roadmap {
        value: problem.weighted_value(&built, releases),
        releases: built,
        bound,
    };
    let everything = problem.items.iter().map(|item| item.value).sum::<i64>() * releases[0].weight;
    show(roadmap(start.clone(), everything));
    let of_progress = |progress: &Progress| {
        let built = progress.best.as_ref().map_or_else(|| start.clone(), |best| model.releases(&best.x));
        roadmap(built, progress.bound.saturating_mul(model.unit).min(everything))
    };
    let goal = Goal { start: Some(model.point(&start)), work, ..Goal::OPTIMUM };
    let found =
        branch_and_bound(model.program(), control).maximise(goal, control, &|progress| show(of_progress(progress)));
    Solved { answer: of_progress(&found), nodes: found.nodes }
}

#[cfg(test)]
mod tests;
