//! A roadmap as a 0/1 program. A variable says that a group of items is built by the end of a release.
//!
//! So every rule but the capacities is between two variables, and a release's load is a difference of two sums.

use search::gcd;
use search::ilp::{Program, Term};

use crate::methods::reduced::Merged;
use crate::{Capacity, Problem, Release, Timing};

/// A problem whose items that need one another are one node.
pub struct Backlog<'a> {
    pub problem: &'a Problem,
    pub merged: Merged,
    /// The items of each node.
    pub members: Vec<Vec<usize>>,
}

/// All that can stand in the way of a roadmap, prerequisites aside.
#[derive(Clone, Copy)]
pub enum Rule {
    PinnedIn(usize),
    PinnedOut(usize),
    Timing(Timing),
    Excludes([usize; 2]),
    Limit { release: usize, capacity: Capacity },
}

/// The first and last release in which a node may be built. `latest` is past the last where it need not be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Window {
    pub earliest: usize,
    pub latest: usize,
}

impl<'a> Backlog<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let merged = Merged::of(problem);
        let mut members = vec![Vec::new(); merged.graph.len()];
        for item in 0..problem.items.len() {
            members[merged.node(item)].push(item);
        }
        Self { problem, merged, members }
    }

    /// The pins come first.
    pub fn rules(&self, releases: &[Release]) -> Vec<Rule> {
        let problem = self.problem;
        let mut rules: Vec<Rule> = problem.pinned_in.iter().copied().map(Rule::PinnedIn).collect();
        rules.extend(problem.pinned_out.iter().copied().map(Rule::PinnedOut));
        rules.extend(problem.timings.iter().copied().map(Rule::Timing));
        rules.extend(problem.excludes.iter().copied().map(Rule::Excludes));
        for (place, release) in releases.iter().enumerate() {
            rules.extend(release.capacities().into_iter().map(|capacity| Rule::Limit { release: place, capacity }));
        }
        rules
    }

    /// One for each node.
    pub fn windows(&self, count: usize, rules: &[Rule]) -> Vec<Window> {
        let mut windows = vec![Window { earliest: 0, latest: count }; self.members.len()];
        let mut narrow = |item: usize, earliest: usize, latest: usize| {
            let window = &mut windows[self.merged.node(item)];
            window.earliest = window.earliest.max(earliest.min(count));
            window.latest = window.latest.min(latest);
        };
        for &rule in rules {
            match rule {
                Rule::PinnedIn(item) => narrow(item, 0, count - 1),
                Rule::PinnedOut(item) => narrow(item, count, count),
                Rule::Timing(timing) => narrow(timing.item, timing.earliest(), timing.latest()),
                Rule::Excludes(_) | Rule::Limit { .. } => {}
            }
        }
        windows
    }

    /// Narrowed by the prerequisites: what due work needs is due with it.
    pub fn implied_windows(&self, count: usize, rules: &[Rule]) -> Vec<Window> {
        let graph = &self.merged.graph;
        let mut windows = self.windows(count, rules);
        for node in 0..graph.len() {
            windows[node].earliest =
                graph.needs(node).chain([node]).fold(0, |last, own| windows[own].earliest.max(last));
        }
        for node in (0..graph.len()).rev() {
            windows[node].latest =
                graph.users(node).chain([node]).fold(count, |first, own| windows[own].latest.min(first));
        }
        windows
    }

    /// The requirements of each release, given each node's.
    pub fn requirements(&self, arrivals: &[usize], count: usize) -> Vec<Vec<usize>> {
        let mut built = vec![Vec::new(); count];
        for requirement in 0..self.problem.requirement_count {
            if let Some(release) = built.get_mut(arrivals[self.merged.node(requirement)]) {
                release.push(requirement);
            }
        }
        built
    }
}

pub struct Model<'a> {
    backlog: &'a Backlog<'a>,
    releases: &'a [Release],
    rules: &'a [Rule],
    windows: Vec<Window>,
    /// The nodes that are built for their own sake: for a value or a pin.
    is_goal: Vec<bool>,
    /// The goals and all that they need, and each node's place in that list.
    nodes: Vec<usize>,
    places: Vec<Option<usize>>,
    /// What one of the program's gains is in weighted value. 0 where values do not count.
    pub unit: i64,
}

impl<'a> Model<'a> {
    /// Asks for the most valuable roadmap.
    pub fn of_values(backlog: &'a Backlog<'a>, releases: &'a [Release], rules: &'a [Rule]) -> Self {
        let value_unit = backlog.merged.graph.nodes.iter().map(|node| node.value).fold(0, gcd);
        let weight_unit = releases.iter().map(|release| release.weight).fold(0, gcd);
        Self::new(backlog, releases, rules, value_unit * weight_unit)
    }

    /// Asks only whether the rules can hold.
    pub fn of_pins(backlog: &'a Backlog<'a>, releases: &'a [Release], rules: &'a [Rule]) -> Self {
        Self::new(backlog, releases, rules, 0)
    }

    fn new(backlog: &'a Backlog<'a>, releases: &'a [Release], rules: &'a [Rule], unit: i64) -> Self {
        let graph = &backlog.merged.graph;
        let windows = backlog.windows(releases.len(), rules);
        let is_goal = |node: usize| windows[node].latest < releases.len() || (unit > 0 && graph.nodes[node].value > 0);
        let is_goal: Vec<bool> = (0..graph.len()).map(is_goal).collect();
        let mut places = vec![None; graph.len()];
        let mut nodes = Vec::new();
        for node in (0..graph.len()).rev() {
            if is_goal[node] || graph.users(node).any(|user| places[user].is_some()) {
                places[node] = Some(nodes.len());
                nodes.push(node);
            }
        }
        Self { backlog, releases, rules, windows, is_goal, nodes, places, unit }
    }

    fn variable(&self, place: usize, release: usize) -> usize {
        release * self.nodes.len() + place
    }

    pub fn program(&self) -> Program {
        let graph = &self.backlog.merged.graph;
        let last = self.releases.len() - 1;
        let mut program = Program::new(Vec::new());
        program.stages = self.releases.len();
        for release in 0..=last {
            // What is built by now earns the weight that waiting one more release would lose.
            let lost = self.releases[release].weight - self.releases.get(release + 1).map_or(0, |next| next.weight);
            for (place, &node) in self.nodes.iter().enumerate() {
                let variable = self.variable(place, release);
                program.gains.push((lost * graph.nodes[node].value).checked_div(self.unit).unwrap_or(0));
                for need in graph.needs(node).filter_map(|need| self.places[need]) {
                    program.imply(variable, self.variable(need, release));
                }
                if release < last {
                    program.imply(variable, self.variable(place, release + 1));
                }
                if release + 1 == self.windows[node].earliest {
                    program.force(variable, false);
                }
                if release == self.windows[node].latest {
                    program.force(variable, true);
                }
            }
        }
        for &rule in self.rules {
            match rule {
                Rule::Excludes(rivals) => {
                    if let [Some(one), Some(other)] = rivals.map(|item| self.places[self.backlog.merged.node(item)]) {
                        program.exclude(self.variable(one, last), self.variable(other, last));
                    }
                }
                Rule::Limit { release, capacity } => self.limit(&mut program, release, capacity),
                _ => {}
            }
        }
        program
    }

    fn limit(&self, program: &mut Program, release: usize, capacity: Capacity) {
        let Some(limit) = self.releases[release].limit(capacity) else { return };
        let load = |&node: &usize| self.backlog.problem.load(&self.backlog.members[node], capacity);
        let loads: Vec<i64> = self.nodes.iter().map(load).collect();
        let unit = loads.iter().copied().fold(0, gcd).max(1);
        let mut terms = Vec::new();
        for (place, &load) in loads.iter().enumerate() {
            let now = self.variable(place, release);
            let before = release.checked_sub(1).map(|before| self.variable(place, before));
            // The relaxation would spread a node that is too large for a release over several.
            match before {
                None if load > limit => program.force(now, false),
                Some(before) if load > limit => program.imply(now, before),
                _ => {
                    terms.push(Term { variable: now, factor: load / unit });
                    terms.extend(before.map(|variable| Term { variable, factor: -load / unit }));
                }
            }
        }
        program.at_most(terms, limit / unit);
    }

    pub fn point(&self, built: &[Vec<usize>]) -> Vec<bool> {
        let arrivals = self.backlog.problem.arrivals(built);
        let mut x = Vec::new();
        for release in 0..self.releases.len() {
            x.extend(self.nodes.iter().map(|&node| arrivals[self.backlog.members[node][0]] <= release));
        }
        x
    }

    /// The requirements of each release, without those that nothing built needs.
    pub fn releases(&self, x: &[bool]) -> Vec<Vec<usize>> {
        let graph = &self.backlog.merged.graph;
        let count = self.releases.len();
        let mut arrivals = vec![count; graph.len()];
        for (place, &node) in self.nodes.iter().enumerate() {
            if self.is_goal[node] || graph.users(node).any(|user| arrivals[user] < count) {
                arrivals[node] = (0..count).filter(|&release| !x[self.variable(place, release)]).count();
            }
        }
        self.backlog.requirements(&arrivals, count)
    }
}
