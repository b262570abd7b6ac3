//! Lists the undominated plans of a graph that lose little against one slope, component by component.

use crate::input::SortByNumber;
use crate::release::methods::closure::flow::{Flow, Slope};
use crate::release::methods::closure::graph::{Graph, State};
use crate::search::{Control, stack};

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

pub struct Lister<'a> {
    slope: Slope,
    /// How many more nodes may be visited in branching.
    effort: usize,
    control: Control<'a>,
    unions: Vec<(Trace, Trace)>,
    masks: Vec<u8>,
}

/// A component with the best weighted sum that it can reach.
enum Piece {
    Listed(Vec<Entry>),
    Tangled(Graph),
}

impl<'a> Lister<'a> {
    pub fn new(slope: Slope, effort: usize, control: Control<'a>) -> Self {
        Self { slope, effort, control, unions: vec![(0, 0)], masks: Vec::new() }
    }

    pub fn origins(&self, entry: &Entry) -> Vec<u32> {
        let (mut origins, mut stack) = (Vec::new(), vec![entry.trace]);
        while let Some(trace) = stack.pop() {
            match trace {
                0 => {}
                LEAF.. => origins.push(trace - LEAF),
                _ => stack.extend(<[Trace; 2]>::from(self.unions[trace as usize])),
            }
        }
        origins
    }

    fn union(&mut self, a: Trace, b: Trace) -> Trace {
        if a == 0 || b == 0 {
            return a | b;
        }
        self.unions.push((a, b));
        self.unions.len() as Trace - 1
    }

    fn weigh(&self, entry: &Entry) -> i64 {
        self.slope.weigh(entry.cost, entry.value)
    }

    /// The plans with a weighted sum of at least `floor` and a cost of at most `room`, in a graph whose nodes are
    /// already fixed for `slack`. `None` where the effort or the time ran out.
    pub fn plans(&mut self, graph: &Graph, floor: i64, slack: i64, room: i64) -> Option<Vec<Entry>> {
        self.combine(graph, floor, slack, room, true)
    }

    fn combine(&mut self, graph: &Graph, floor: i64, most_slack: i64, room: i64, fixed: bool) -> Option<Vec<Entry>> {
        let components = graph.components();
        let mut pieces = Vec::new();
        for members in components.iter() {
            let goals = members.iter().filter(|&&node| graph.nodes[node as usize].value > 0).count();
            pieces.push(if goals <= SMALL {
                Piece::Listed(self.subsets(graph, members, most_slack))
            } else {
                Piece::Tangled(graph.subgraph(members))
            });
        }
        let (mut lists, mut flows, mut slack) = (Vec::new(), Vec::new(), -floor);
        for piece in &mut pieces {
            match piece {
                Piece::Listed(list) => {
                    let best = list.iter().map(|entry| self.weigh(entry)).max().unwrap_or(0);
                    slack += best;
                    lists.push((best, std::mem::take(list)));
                }
                Piece::Tangled(graph) => {
                    let flow = Flow::maximal(graph, self.slope);
                    slack += flow.best;
                    flows.push((&*graph, flow));
                }
            }
        }
        for (graph, flow) in flows {
            if slack < 0 {
                break;
            }
            let relaxed = flow.best;
            let list = self.untangle(graph, flow, slack, room, fixed)?;
            let Some(best) = list.iter().map(|entry| self.weigh(entry)).max() else { return Some(Vec::new()) };
            slack -= relaxed - best;
            lists.push((best, list));
        }
        if slack < 0 || room < 0 {
            return Some(Vec::new());
        }
        self.join_all(lists, slack, room)
    }

    /// Components that lose much by any change go first, which keeps the running list short for longest.
    fn join_all(&mut self, mut lists: Vec<(i64, Vec<Entry>)>, slack: i64, room: i64) -> Option<Vec<Entry>> {
        lists.sort_by_number(|(best, list)| {
            let losses = list.iter().map(|entry| best - self.weigh(entry));
            if list.len() > 4 { i64::MIN + 1 } else { -losses.max().unwrap_or(0) }
        });
        let (mut joined, mut floor) = (vec![NOTHING], -slack);
        let (mut next, mut spare) = (Vec::new(), Vec::new());
        for (best, list) in lists {
            floor += best;
            next.clear();
            let (short, long) = if list.len() <= joined.len() { (&list, &joined) } else { (&joined, &list) };
            for offset in short.iter().filter(|offset| offset.cost <= room) {
                self.merge(&next, long, *offset, (floor, room), &mut spare);
                std::mem::swap(&mut next, &mut spare);
                if next.len() > 2000 && (self.unions.len() > MOST_UNIONS || self.control.expired()) {
                    return None;
                }
            }
            std::mem::swap(&mut joined, &mut next);
        }
        Some(joined)
    }

    /// Merges `kept` with `shifted + offset` into `out`, dropping what is dominated or beyond the limits.
    fn merge(
        &mut self,
        kept: &[Entry],
        shifted: &[Entry],
        offset: Entry,
        (floor, room): (i64, i64),
        out: &mut Vec<Entry>,
    ) {
        out.clear();
        out.reserve(kept.len() + shifted.len());
        let (mut reached, mut place) = (-1, 0);
        for entry in shifted {
            let (cost, value) = (entry.cost + offset.cost, entry.value + offset.value);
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
    fn untangle(&mut self, graph: &Graph, flow: Flow, slack: i64, room: i64, fixed: bool) -> Option<Vec<Entry>> {
        self.effort = self.effort.checked_sub(graph.len())?;
        let _level = stack::descend()?;
        if self.effort % 1024 < graph.len() && self.control.expired() {
            return None;
        }
        let floor = flow.best - slack;
        if !fixed {
            let mut states = flow.fix(slack);
            if !graph.propagate(&mut states) {
                return Some(Vec::new());
            } else if states.iter().any(|&state| state != State::Free) {
                return self.decided(graph, &states, (floor, slack, room), true);
            }
        }
        let mut sharing: Vec<usize> =
            (0..graph.len()).map(|node| 2 * graph.users(node).len() + graph.needs(node).len()).collect();
        graph.conflicts.iter().flat_map(|&(a, b)| [a, b]).for_each(|node| sharing[node as usize] += 2);
        let node = (0..graph.len()).max_by_key(|&node| sharing[node])?;
        let mut branch = |state| match graph.deciding(node, state) {
            Some(states) => self.decided(graph, &states, (floor, slack, room), false),
            None => Some(Vec::new()),
        };
        let (with, without) = (branch(State::In)?, branch(State::Out)?);
        let mut list = Vec::new();
        self.merge(&with, &without, NOTHING, (floor, room), &mut list);
        Some(list)
    }

    fn decided(
        &mut self,
        graph: &Graph,
        states: &[State],
        (floor, slack, room): (i64, i64, i64),
        fixed: bool,
    ) -> Option<Vec<Entry>> {
        let mut taken = NOTHING;
        for (node, _) in graph.nodes.iter().zip(states).filter(|(_, state)| **state == State::In) {
            let trace = self.union(taken.trace, LEAF + node.origin);
            taken = Entry { cost: taken.cost + node.cost, value: taken.value + node.value, trace };
        }
        let mut list =
            self.combine(&graph.restricted(states).0, floor - self.weigh(&taken), slack, room - taken.cost, fixed)?;
        for entry in &mut list {
            let trace = self.union(entry.trace, taken.trace);
            *entry = Entry { cost: entry.cost + taken.cost, value: entry.value + taken.value, trace };
        }
        Some(list)
    }

    /// Tries every subset of a component's valued nodes. A node is left out exactly when all its users are.
    fn subsets(&mut self, graph: &Graph, members: &[u32], slack: i64) -> Vec<Entry> {
        self.masks.resize(self.masks.len().max(graph.len()), 0);
        let (mut origins, mut goals) = ([0; SMALL], 0);
        for node in members.iter().rev().map(|&node| node as usize) {
            self.masks[node] = graph.users(node).fold(0, |mask, user| mask | self.masks[user]);
            if graph.nodes[node].value > 0 {
                self.masks[node] |= 1 << goals;
                origins[goals] = LEAF + graph.nodes[node].origin;
                goals += 1;
            }
        }
        let all = (1usize << goals) - 1;
        let mut saved = vec![(0, 0); all + 1];
        for node in members.iter().map(|&node| node as usize) {
            let sum = &mut saved[self.masks[node] as usize];
            *sum = (sum.0 + graph.nodes[node].cost, sum.1 + graph.nodes[node].value);
        }
        for bit in (0..goals).map(|goal| 1 << goal) {
            for pair in saved.chunks_exact_mut(2 * bit) {
                let (without, with) = pair.split_at_mut(bit);
                with.iter_mut()
                    .zip(without)
                    .for_each(|(with, without)| *with = (with.0 + without.0, with.1 + without.1));
            }
        }
        let own = graph.conflicts.iter().filter(|conflict| members.binary_search(&conflict.0).is_ok());
        let clashes: Vec<(u8, u8)> = own.map(|&(a, b)| (self.masks[a as usize], self.masks[b as usize])).collect();
        let allowed =
            (0..=all).filter(|&subset| !clashes.iter().any(|&(a, b)| subset as u8 & a != 0 && subset as u8 & b != 0));
        let entry = |subset: usize| Entry {
            cost: saved[all].0 - saved[all ^ subset].0,
            value: saved[all].1 - saved[all ^ subset].1,
            trace: subset as Trace,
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
