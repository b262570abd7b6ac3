//! Lists the undominated plans of a graph that lose little against one slope, component by component.
//!
//! Components share no node, so their losses add up: each is listed alone within the whole slack, and the lists are joined
//! as in Nemhauser and Ullmann's method for the knapsack. A small component tries all subsets; a larger one branches.
//!
//! Invariant: for every plan within the limits, a list holds one that costs no more and is worth no less.

use search::{Control, stack};

use crate::methods::closure::Totals;
use crate::methods::closure::flow::{Flow, Slope};
use crate::methods::closure::graph::{Graph, State};
use crate::methods::closure::probe::fixed_states;

/// A plan. Lists hold them by rising cost and value.
#[derive(Clone, Copy)]
pub struct Entry {
    pub cost: i64,
    pub value: i64,
    trace: Trace,
}

/// A set of origins: none, one with `LEAF` set, or a place in `Lister::unions`.
type Trace = u32;
const LEAF: Trace = 1 << 31;
const NOTHING: Entry = Entry { cost: 0, value: 0, trace: 0 };

/// Components with up to this many valued nodes are listed by trying all subsets.
const SMALL: usize = 7;
/// Keeps the traces of one listing within a few hundred megabytes. Tests must reach it sooner.
const MOST_UNIONS: usize = if cfg!(test) { 4000 } else { 24 << 20 };

/// Longer lists are joined first, while the running list that they multiply is still short.
const SHORT_LIST: usize = 4;
/// Shorter lists are merged too quickly to be worth a look at the clock.
const LONG_LIST: usize = 2000;
/// Nodes to visit in branching between looks at the clock.
const POLL_EFFORT: usize = 1024;

/// Which plans are wanted.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The least weighted sum.
    pub floor: i64,
    /// The most that any one component may lose.
    pub slack: i64,
    /// The greatest cost.
    pub room: i64,
}

pub struct Lister<'a> {
    slope: Slope,
    /// How many more nodes may be visited in branching.
    effort: usize,
    control: Control<'a>,
    unions: Vec<[Trace; 2]>,
    masks: Vec<u8>,
}

/// A component's plans, and the greatest weighted sum among them.
struct Listed {
    best: i64,
    entries: Vec<Entry>,
}

impl<'a> Lister<'a> {
    pub fn new(slope: Slope, effort: usize, control: Control<'a>) -> Self {
        Self { slope, effort, control, unions: vec![[0, 0]], masks: Vec::new() }
    }

    pub fn origins(&self, entry: &Entry) -> Vec<u32> {
        let mut origins = Vec::new();
        let mut stack = vec![entry.trace];
        while let Some(trace) = stack.pop() {
            match trace {
                0 => {}
                LEAF.. => origins.push(trace - LEAF),
                _ => stack.extend(self.unions[trace as usize]),
            }
        }
        origins
    }

    fn union(&mut self, a: Trace, b: Trace) -> Trace {
        if a == 0 || b == 0 {
            return a | b;
        }
        self.unions.push([a, b]);
        self.unions.len() as Trace - 1
    }

    fn weigh(&self, entry: &Entry) -> i64 {
        self.slope.weigh(entry.cost, entry.value)
    }

    /// The plans of a graph whose nodes are already fixed for the slack. `None` where the effort or the time ran out.
    pub fn plans(&mut self, graph: &Graph, limits: Limits) -> Option<Vec<Entry>> {
        self.combine(graph, limits, true)
    }

    fn combine(&mut self, graph: &Graph, limits: Limits, fixed: bool) -> Option<Vec<Entry>> {
        let mut lists = Vec::new();
        let mut large_components = Vec::new();
        // What is left to lose once every component is at its best.
        let mut slack = -limits.floor;
        for members in graph.components().iter() {
            let goals = members.iter().filter(|&&node| graph.nodes[node as usize].value > 0).count();
            if goals <= SMALL {
                let entries = self.subsets(graph, members, limits.slack);
                let best = entries.iter().map(|entry| self.weigh(entry)).max().unwrap_or(0);
                slack += best;
                lists.push(Listed { best, entries });
            } else {
                large_components.push(graph.subgraph(members));
            }
        }
        let flows: Vec<Flow> = large_components.iter().map(|component| Flow::maximal(component, self.slope)).collect();
        slack += flows.iter().map(|flow| flow.best).sum::<i64>();
        for (component, flow) in large_components.iter().zip(flows) {
            if slack < 0 {
                break;
            }
            let relaxed = flow.best;
            let entries = self.branch_on(component, flow, Limits { floor: relaxed - slack, slack, ..limits }, fixed)?;
            let Some(best) = entries.iter().map(|entry| self.weigh(entry)).max() else { return Some(Vec::new()) };
            slack -= relaxed - best;
            lists.push(Listed { best, entries });
        }
        if slack < 0 || limits.room < 0 {
            return Some(Vec::new());
        }
        self.join_all(lists, slack, limits.room)
    }

    /// Components that lose much by any change go first, which keeps the running list short for longest.
    fn join_all(&mut self, mut lists: Vec<Listed>, slack: i64, room: i64) -> Option<Vec<Entry>> {
        lists.sort_by_cached_key(|Listed { best, entries }| {
            let losses = entries.iter().map(|entry| best - self.weigh(entry));
            if entries.len() > SHORT_LIST { i64::MIN + 1 } else { -losses.max().unwrap_or(0) }
        });
        let mut limits = Limits { floor: -slack, slack, room };
        let mut joined = vec![NOTHING];
        let mut next = Vec::new();
        let mut merged = Vec::new();
        for Listed { best, entries } in lists {
            limits.floor += best;
            next.clear();
            let (short, long) = if entries.len() <= joined.len() { (&entries, &joined) } else { (&joined, &entries) };
            for offset in short.iter().filter(|offset| offset.cost <= room) {
                self.merge(&next, long, *offset, limits, &mut merged);
                std::mem::swap(&mut next, &mut merged);
                if next.len() > LONG_LIST && (self.unions.len() > MOST_UNIONS || self.control.expired()) {
                    return None;
                }
            }
            std::mem::swap(&mut joined, &mut next);
            debug_assert!(joined.is_sorted_by(|lower, upper| lower.cost <= upper.cost && lower.value < upper.value));
        }
        Some(joined)
    }

    /// Merges `kept` with `shifted + offset` into `out`, dropping what is dominated or beyond the limits.
    fn merge(&mut self, kept: &[Entry], shifted: &[Entry], offset: Entry, limits: Limits, out: &mut Vec<Entry>) {
        let Limits { floor, room, .. } = limits;
        out.clear();
        out.reserve(kept.len() + shifted.len());
        let mut reached = -1;
        let mut place = 0;
        for entry in shifted {
            let cost = entry.cost + offset.cost;
            let value = entry.value + offset.value;
            if cost > room {
                break;
            }
            if self.slope.weigh(cost, value) < floor {
                continue;
            }
            while let Some(old) =
                kept.get(place).filter(|old| old.cost < cost || (old.cost == cost && old.value >= value))
            {
                if old.value > reached {
                    reached = old.value;
                    out.push(*old);
                }
                place += 1;
            }
            if value > reached {
                reached = value;
                out.push(Entry { cost, value, trace: self.union(entry.trace, offset.trace) });
            }
        }
        out.extend(kept[place..].iter().skip_while(|old| old.value <= reached));
    }

    /// Fixes what it can of one component; where that is nothing, branches on the most shared node.
    fn branch_on(&mut self, graph: &Graph, flow: Flow, limits: Limits, fixed: bool) -> Option<Vec<Entry>> {
        self.effort = self.effort.checked_sub(graph.len())?;
        let _level = stack::descend()?;
        if self.effort % POLL_EFFORT < graph.len() && self.control.expired() {
            return None;
        }

        if !fixed {
            let mut states = fixed_states(flow, limits.slack);
            if !graph.propagate(&mut states) {
                return Some(Vec::new());
            } else if states.iter().any(|&state| state != State::Free) {
                return self.decided(graph, &states, limits, true);
            }
        }
        let mut sharing: Vec<usize> =
            (0..graph.len()).map(|node| 2 * graph.users(node).len() + graph.needs(node).len()).collect();
        for &node in graph.conflicts.iter().flatten() {
            sharing[node as usize] += 2;
        }
        let node = (0..graph.len()).max_by_key(|&node| sharing[node])?;
        let mut branch = |state| match graph.deciding(node, state) {
            Some(states) => self.decided(graph, &states, limits, false),
            None => Some(Vec::new()),
        };
        let with = branch(State::In)?;
        let without = branch(State::Out)?;
        let mut list = Vec::new();
        self.merge(&with, &without, NOTHING, limits, &mut list);
        Some(list)
    }

    fn decided(&mut self, graph: &Graph, states: &[State], limits: Limits, fixed: bool) -> Option<Vec<Entry>> {
        let mut taken = NOTHING;
        for (node, _) in graph.nodes.iter().zip(states).filter(|(_, state)| **state == State::In) {
            let trace = self.union(taken.trace, LEAF + node.origin);
            taken = Entry { cost: taken.cost + node.cost, value: taken.value + node.value, trace };
        }
        let left = Limits { floor: limits.floor - self.weigh(&taken), room: limits.room - taken.cost, ..limits };
        let mut list = self.combine(&graph.restricted(states).graph, left, fixed)?;
        for entry in &mut list {
            let trace = self.union(entry.trace, taken.trace);
            *entry = Entry { cost: entry.cost + taken.cost, value: entry.value + taken.value, trace };
        }
        Some(list)
    }

    /// Tries every subset of a component's valued nodes. A node is left out exactly when all its users are.
    fn subsets(&mut self, graph: &Graph, members: &[u32], slack: i64) -> Vec<Entry> {
        self.masks.resize(self.masks.len().max(graph.len()), 0);
        let mut origins = [0; SMALL];
        let mut goals = 0;
        for node in members.iter().rev().map(|&node| node as usize) {
            self.masks[node] = graph.users(node).fold(0, |mask, user| mask | self.masks[user]);
            if graph.nodes[node].value > 0 {
                self.masks[node] |= 1 << goals;
                origins[goals] = LEAF + graph.nodes[node].origin;
                goals += 1;
            }
        }
        let all = (1usize << goals) - 1;
        // For each subset of the goals, the nodes that go when just those goals are left out.
        let mut saved = vec![Totals::default(); all + 1];
        for &node in members {
            saved[self.masks[node as usize] as usize] += graph.nodes[node as usize].totals();
        }
        for bit in (0..goals).map(|goal| 1 << goal) {
            for pair in saved.chunks_exact_mut(2 * bit) {
                let (without, with) = pair.split_at_mut(bit);
                for (with, without) in with.iter_mut().zip(without) {
                    *with += *without;
                }
            }
        }
        let own = graph.conflicts.iter().filter(|conflict| members.binary_search(&conflict[0]).is_ok());
        let clashes: Vec<[u8; 2]> = own.map(|conflict| conflict.map(|node| self.masks[node as usize])).collect();
        let allowed =
            (0..=all).filter(|&subset| !clashes.iter().any(|&[a, b]| subset as u8 & a != 0 && subset as u8 & b != 0));
        let entry = |subset: usize| {
            let Totals { cost, value } = saved[all] - saved[all ^ subset];
            Entry { cost, value, trace: subset as Trace }
        };
        let mut list: Vec<Entry> = allowed.map(entry).collect();
        let floor = list.iter().map(|entry| self.weigh(entry)).max().unwrap_or(0) - slack;
        list.retain(|entry| self.weigh(entry) >= floor);
        list.sort_unstable_by_key(|entry| (entry.cost, -entry.value));
        list.dedup_by(|later, earlier| later.value <= earlier.value);
        for entry in &mut list {
            let chosen = (0..goals).filter(|goal| entry.trace >> goal & 1 == 1);
            entry.trace = chosen.fold(0, |trace, goal| self.union(trace, origins[goal]));
        }
        list
    }
}
