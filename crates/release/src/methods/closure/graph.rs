//! The solvers' view of a problem: nodes with a cost and a value, each needing some earlier nodes.
//!
//! Invariant: a node's needs have lower numbers than the node.

use std::ops::Range;

use search::Dependency;

use super::Totals;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Free,
    In,
    Out,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub cost: i64,
    pub value: i64,
    /// The node of the root graph whose closure holds everything folded into this one.
    pub origin: u32,
    /// This node's links are `start..middle` to its needs, then `middle..end` to its users.
    start: u32,
    middle: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub to: u32,
    /// The same link as seen from its other end.
    pub twin: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// Pairs that exclude each other. A node paired with itself cannot be taken.
    pub conflicts: Vec<[u32; 2]>,
}

/// What is left of a graph once some nodes are decided.
pub struct Restriction {
    pub graph: Graph,
    /// For each node of the whole graph, the node that holds it now, or `GONE`.
    pub places: Vec<u32>,
}

/// Marks a node that has no place in a restricted graph.
pub const GONE: u32 = u32::MAX;

impl Node {
    pub fn new(cost: i64, value: i64, origin: u32) -> Self {
        Self { cost, value, origin, ..Self::default() }
    }

    pub fn totals(&self) -> Totals {
        Totals { cost: self.cost, value: self.value }
    }

    pub fn all_links(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn need_links(&self) -> Range<usize> {
        self.start as usize..self.middle as usize
    }

    pub fn user_links(&self) -> Range<usize> {
        self.middle as usize..self.end as usize
    }
}

impl Graph {
    /// For each node, those that it excludes.
    pub fn rivals(&self) -> Vec<Vec<usize>> {
        let mut rivals = vec![Vec::new(); self.len()];
        for &[one, other] in &self.conflicts {
            rivals[one as usize].push(other as usize);
            rivals[other as usize].push(one as usize);
        }
        rivals
    }

    /// `arcs` must be distinct.
    pub fn new(mut nodes: Vec<Node>, arcs: &[Dependency], conflicts: Vec<[u32; 2]>) -> Self {
        /// First a node's number of links of each kind, then the place of its next.
        #[derive(Clone, Copy, Default)]
        struct Cursor {
            needs: u32,
            users: u32,
        }
        let mut cursors = vec![Cursor::default(); nodes.len()];
        for arc in arcs {
            cursors[arc.user as usize].needs += 1;
            cursors[arc.need as usize].users += 1;
        }
        let mut next = 0;
        for (node, cursor) in nodes.iter_mut().zip(&mut cursors) {
            node.start = next;
            node.middle = node.start + cursor.needs;
            node.end = node.middle + cursor.users;
            *cursor = Cursor { needs: node.start, users: node.middle };
            next = node.end;
        }
        let mut links = vec![Link::default(); 2 * arcs.len()];
        for &Dependency { user, need } in arcs {
            let forward = cursors[user as usize].needs;
            let backward = cursors[need as usize].users;
            links[forward as usize] = Link { to: need, twin: backward };
            links[backward as usize] = Link { to: user, twin: forward };
            cursors[user as usize].needs += 1;
            cursors[need as usize].users += 1;
        }
        Self { nodes, links, conflicts }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn needs(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.links[self.nodes[node].need_links()].iter().map(|link| link.to as usize)
    }

    pub fn users(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.links[self.nodes[node].user_links()].iter().map(|link| link.to as usize)
    }

    /// The cost and value of all nodes.
    pub fn totals(&self) -> Totals {
        self.nodes.iter().map(Node::totals).sum()
    }

    /// For each node, a bound on its cost with all that it needs. No node's is below that of a need.
    pub fn least_costs(&self) -> Vec<i64> {
        let mut costs: Vec<i64> = Vec::with_capacity(self.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let direct = self.needs(index).map(|need| self.nodes[need].cost).sum();
            costs.push(node.cost + self.needs(index).map(|need| costs[need]).fold(direct, i64::max));
        }
        costs
    }

    /// Draws the consequences of the given states. False where they contradict one another.
    #[must_use]
    pub fn propagate(&self, states: &mut [State]) -> bool {
        let impose = |state: &mut State, wanted: State| std::mem::replace(state, wanted) == State::Free;
        for node in (0..self.len()).rev() {
            if states[node] == State::In {
                for need in self.needs(node) {
                    if states[need] != State::In && !impose(&mut states[need], State::In) {
                        return false;
                    }
                }
            }
        }
        for [a, b] in self.conflicts.iter().flat_map(|&[a, b]| [[a as usize, b as usize], [b as usize, a as usize]]) {
            if (states[a] == State::In || a == b) && states[b] != State::Out && !impose(&mut states[b], State::Out) {
                return false;
            }
        }
        for node in 0..self.len() {
            if states[node] == State::Out {
                for user in self.users(node) {
                    states[user] = State::Out;
                }
            }
        }
        true
    }

    /// The states that follow from one decision.
    pub fn deciding(&self, node: usize, state: State) -> Option<Vec<State>> {
        let mut states = vec![State::Free; self.len()];
        states[node] = state;
        self.propagate(&mut states).then_some(states)
    }

    /// The graph of the free nodes. A node without value is dropped if nothing uses it, and folded into its user if it
    /// has only one: no undominated plan has such a node without a user.
    pub fn restricted(&self, states: &[State]) -> Restriction {
        let mut places = vec![GONE; self.len()];
        let mut nodes: Vec<Node> = Vec::new();
        let mut arcs: Vec<Dependency> = Vec::new();
        // Built from the last node down, then turned round. `last_need` filters repeated arcs.
        let mut last_need: Vec<u32> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev().filter(|(index, _)| states[*index] == State::Free) {
            let place = nodes.len() as u32;
            let first_arc = arcs.len();
            for user in self.users(index).map(|user| places[user]).filter(|&user| user != GONE) {
                if std::mem::replace(&mut last_need[user as usize], index as u32) != index as u32 {
                    arcs.push(Dependency { user, need: place });
                }
            }
            match arcs[first_arc..] {
                [] if node.value == 0 => {}
                [Dependency { user, .. }] if node.value == 0 => {
                    arcs.pop();
                    nodes[user as usize].cost += node.cost;
                    places[index] = user;
                }
                _ => {
                    places[index] = place;
                    nodes.push(*node);
                    last_need.push(GONE);
                }
            }
        }
        let last = (nodes.len() as u32).wrapping_sub(1);
        nodes.reverse();
        for place in places.iter_mut().filter(|place| **place != GONE) {
            *place = last - *place;
        }
        for arc in arcs.iter_mut() {
            *arc = Dependency { user: last - arc.user, need: last - arc.need };
        }
        let conflicts = self.conflicts.iter().map(|conflict| conflict.map(|node| places[node as usize]));
        let conflicts = conflicts.filter(|conflict| !conflict.contains(&GONE)).collect();
        Restriction { graph: Self::new(nodes, &arcs, conflicts), places }
    }

    /// The groups of nodes that share no link or conflict.
    pub fn components(&self) -> Components {
        let mut leaders: Vec<u32> = (0..self.len() as u32).collect();
        let mut unite = |a: u32, b: u32| {
            let a = leader(&mut leaders, a);
            let b = leader(&mut leaders, b);
            leaders[a.max(b) as usize] = a.min(b);
        };
        for node in 0..self.len() {
            for need in self.needs(node) {
                unite(node as u32, need as u32);
            }
        }
        for &[a, b] in &self.conflicts {
            unite(a, b);
        }
        // A leader is never above its follower, so one pass flattens them.
        let mut ends = vec![0u32; self.len() + 1];
        for node in 0..self.len() {
            leaders[node] = leaders[leaders[node] as usize];
            ends[leaders[node] as usize + 1] += 1;
        }
        for leader in 0..self.len() {
            ends[leader + 1] += ends[leader];
        }
        let mut order = vec![0; self.len()];
        for (node, &leader) in leaders.iter().enumerate() {
            order[ends[leader as usize] as usize] = node as u32;
            ends[leader as usize] += 1;
        }
        Components { leaders, order }
    }

    /// One component as a graph of its own.
    pub fn subgraph(&self, members: &[u32]) -> Self {
        let place = |node: u32| members.binary_search(&node).ok().map(|place| place as u32);
        let mut arcs = Vec::new();
        for (user, &node) in (0..).zip(members) {
            for need in self.needs(node as usize).filter_map(|need| place(need as u32)) {
                arcs.push(Dependency { user, need });
            }
        }
        let conflicts = self.conflicts.iter().filter_map(|&[a, b]| Some([place(a)?, place(b)?])).collect();
        Self::new(members.iter().map(|&node| self.nodes[node as usize]).collect(), &arcs, conflicts)
    }
}

/// Union-find's search, which halves the path as it goes.
#[inline]
fn leader(leaders: &mut [u32], mut node: u32) -> u32 {
    while leaders[node as usize] != node {
        leaders[node as usize] = leaders[leaders[node as usize] as usize];
        node = leaders[node as usize];
    }
    node
}

pub struct Components {
    leaders: Vec<u32>,
    order: Vec<u32>,
}

impl Components {
    /// Each in rising order.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.order.chunk_by(|&a, &b| self.leaders[a as usize] == self.leaders[b as usize])
    }
}
