//! Names a few rules that cannot hold together: each rule is left out in turn, for good if the rest still cannot hold.

use input::{Scale, listed};
use search::Control;
use search::ilp::Goal;

use super::model::{Backlog, Model, Rule};
use crate::conflict::{Reach, chain};
use crate::methods::pricing::branch_and_bound;
use crate::{Problem, Release, Timing, TimingKind};

/// A try that takes more work than this keeps its rules, which is never wrong.
const TRY_WORK: u64 = 20_000_000;
const MOST_TRIES: usize = 2000;
const MOST_SECONDS: f64 = 1.0;
const NAMED_PINS: usize = 12;

/// `rules` must be proven not to hold together.
pub fn explain(backlog: &Backlog, releases: &[Release], mut rules: Vec<Rule>, control: Control) -> String {
    let control = control.on_one_thread().within(MOST_SECONDS);
    let cannot_hold = |rules: &[Rule]| {
        let mut search = branch_and_bound(Model::of_pins(backlog, releases, rules).program(), control);
        let found = search.maximise(Goal { work: TRY_WORK, ..Goal::OPTIMUM }, control, &|_| {});
        found.is_finished && found.best.is_none()
    };
    // Many at a time first, and from the end, so that a plain contradiction is named without any capacity.
    let mut tries = 0;
    let mut width = rules.len();
    while width > 1 {
        width = width.div_ceil(2);
        let mut end = rules.len();
        while end > 0 && tries < MOST_TRIES && !control.expired() {
            let start = end.saturating_sub(width);
            let fewer = [&rules[..start], &rules[end..]].concat();
            if cannot_hold(&fewer) {
                rules = fewer;
            }
            end = start;
            tries += 1;
        }
    }
    sentence(backlog.problem, releases, &rules)
}

fn timing_in_words(problem: &Problem, timing: Timing) -> String {
    let rule = match timing.when {
        TimingKind::Exactly => "is pinned to",
        TimingKind::Earliest => "may not come before",
        TimingKind::Latest => "is due by",
    };
    format!("{} {rule} release {}", problem.name(timing.item), timing.release + 1)
}

fn sentence(problem: &Problem, releases: &[Release], rules: &[Rule]) -> String {
    let mut pins = Vec::new();
    let mut due = Vec::new();
    let mut held_back = Vec::new();
    let mut rivals = Vec::new();
    let mut limits = Vec::new();
    for &rule in rules {
        match rule {
            Rule::PinnedIn(item) => {
                pins.push(format!("{} is pinned in", problem.name(item)));
                due.push(item);
            }
            Rule::PinnedOut(item) => {
                pins.push(format!("{} is pinned out", problem.name(item)));
                held_back.push(item);
            }
            Rule::Timing(timing) => {
                pins.push(timing_in_words(problem, timing));
                due.extend((timing.latest() < releases.len()).then_some(timing.item));
                held_back.extend((timing.earliest() > 0).then_some(timing.item));
            }
            Rule::Excludes([one, other]) => {
                rivals.push(format!("{} excludes {}", problem.name(one), problem.name(other)));
                held_back.extend([one, other]);
            }
            Rule::Limit { release, capacity } => {
                let limit = Scale::grouped(problem.scale_of(capacity), releases[release].limit(capacity).unwrap_or(0));
                limits.push(format!("{} in release {} ({limit})", problem.name_of(capacity), release + 1));
            }
        }
    }
    let mut parts = pins;
    if parts.len() > NAMED_PINS {
        let more = parts.split_off(NAMED_PINS).len();
        parts.push(format!("{more} more are pinned"));
    }
    for &item in due.iter().take(NAMED_PINS) {
        let needed = Reach::needed_by(problem, &[item]);
        for &need in held_back.iter().filter(|&&need| need != item && needed.has(need)).take(NAMED_PINS) {
            let mut path = needed.path(need);
            path.reverse();
            parts.push(chain(problem, &path));
        }
    }
    if !rivals.is_empty() {
        parts.push(listed(rivals));
    }
    if !limits.is_empty() {
        let with =
            if due.iter().any(|&item| !problem.items[item].needs.is_empty()) { "with prerequisites, " } else { "" };
        parts.push(format!("{with}that is too much for {}", listed(limits)));
    }
    parts.join("; ")
}
