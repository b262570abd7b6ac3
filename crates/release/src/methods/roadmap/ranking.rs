//! Planning as people do it: go down a ranked list, and put each row, after its prerequisites, into the first release
//! that has room. A row that fits nowhere is skipped.

use ordered_float::OrderedFloat;

use super::model::{Backlog, Window};
use crate::{Capacity, Problem, Release};

/// Rows that do not fit may walk this many links in all. Only very long chains of prerequisites reach it.
const MOST_STEPS: usize = 20_000_000;

#[derive(Clone, Copy)]
pub enum Ranking {
    /// By value where the file has no priorities. Ties keep the file's order.
    Priority,
    ValueForCost,
}

struct Planner<'a> {
    backlog: &'a Backlog<'a>,
    capacities: Vec<Capacity>,
    windows: Vec<Window>,
    rivals: Vec<Vec<usize>>,
    /// For each release, what is left of each capacity.
    room: Vec<Vec<i64>>,
    /// For each node, its release, or the number of releases.
    arrivals: Vec<usize>,
    steps: usize,
}

/// The requirements of each release. `None` where this way cannot keep to the pins, or takes too long.
pub fn follow(backlog: &Backlog, releases: &[Release], ranking: Ranking) -> Option<Vec<Vec<usize>>> {
    follow_within(backlog, releases, backlog.windows(releases.len(), &backlog.rules(releases)), ranking)
}

/// With windows that may be narrower than the pins ask.
pub fn follow_within(
    backlog: &Backlog,
    releases: &[Release],
    windows: Vec<Window>,
    ranking: Ranking,
) -> Option<Vec<Vec<usize>>> {
    let problem = backlog.problem;
    let count = releases.len();
    let capacities = releases[0].capacities();
    let room = |release: &Release| capacities.iter().filter_map(|&capacity| release.limit(capacity)).collect();
    let mut planner = Planner {
        backlog,
        room: releases.iter().map(room).collect(),
        capacities,
        windows,
        rivals: backlog.merged.graph.rivals(),
        arrivals: vec![count; backlog.members.len()],
        steps: 0,
    };
    let mut due: Vec<usize> = (0..backlog.members.len()).filter(|&node| planner.windows[node].latest < count).collect();
    due.sort_by_cached_key(|&node| planner.windows[node].latest);
    if !due.into_iter().all(|node| planner.build(node)) {
        return None;
    }
    let mut list: Vec<usize> = (0..problem.items.len()).filter(|&item| problem.items[item].value > 0).collect();
    match ranking {
        Ranking::Priority => {
            list.sort_by_cached_key(|&item| -problem.priorities.get(item).unwrap_or(&problem.items[item].value))
        }
        Ranking::ValueForCost => list.sort_by_cached_key(|&item| OrderedFloat(-value_for_cost(problem, item))),
    }
    for item in list {
        planner.build(backlog.merged.node(item));
        if planner.steps > MOST_STEPS {
            return None;
        }
    }
    Some(backlog.requirements(&planner.arrivals, count))
}

impl Planner<'_> {
    fn is_built(&self, node: usize) -> bool {
        self.arrivals[node] < self.room.len()
    }

    /// Places a node after all that it needs, or changes nothing.
    fn build(&mut self, goal: usize) -> bool {
        let graph = &self.backlog.merged.graph;
        let mut placed = Vec::new();
        let mut pending = vec![goal];
        while let Some(&node) = pending.last() {
            self.steps += 1 + graph.needs(node).len();
            let waiting = pending.len();
            pending.extend(graph.needs(node).filter(|&need| !self.is_built(need)));
            if pending.len() > waiting {
                continue;
            }
            pending.pop();
            if self.is_built(node) {
                continue;
            }
            let Some(release) = self.first_fit(node) else {
                for node in placed {
                    self.spend(node, -1);
                    self.arrivals[node] = self.room.len();
                }
                return false;
            };
            self.arrivals[node] = release;
            self.spend(node, 1);
            placed.push(node);
        }
        true
    }

    fn load(&self, node: usize, capacity: Capacity) -> i64 {
        self.backlog.problem.load(&self.backlog.members[node], capacity)
    }

    fn first_fit(&self, node: usize) -> Option<usize> {
        if self.rivals[node].iter().any(|&rival| rival == node || self.is_built(rival)) {
            return None;
        }
        let Window { earliest, latest } = self.windows[node];
        let first = self.backlog.merged.graph.needs(node).map(|need| self.arrivals[need]).fold(earliest, usize::max);
        (first..self.room.len().min(latest + 1)).find(|&release| {
            self.capacities.iter().zip(&self.room[release]).all(|(&capacity, &room)| self.load(node, capacity) <= room)
        })
    }

    fn spend(&mut self, node: usize, times: i64) {
        for place in 0..self.capacities.len() {
            self.room[self.arrivals[node]][place] -= times * self.load(node, self.capacities[place]);
        }
    }
}

/// A customer costs what their requests cost.
fn value_for_cost(problem: &Problem, place: usize) -> f64 {
    let item = &problem.items[place];
    let requests = if problem.is_customer(place) { &item.needs[..] } else { &[] };
    item.value as f64 / (item.cost + problem.load(requests, Capacity::BUDGET)) as f64
}
