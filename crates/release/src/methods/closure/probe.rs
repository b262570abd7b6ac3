//! Decides the nodes that all nearly best plans agree on.
//!
//! A plan loses the capacity of its cut in the residual graph of a maximal flow. So if more than `slack` of further flow
//! fits between a node and its own side's terminal, every plan that flips the node loses more than `slack`.
//!
//! Invariant: a node is fixed only by such a flow. Leaving one free is always safe, so a probe may give up at any time.

use super::flow::{Flow, UNLIMITED};
use super::graph::State;

/// Nodes that one probe may visit. Longer probes fix too few more nodes to pay.
const PROBE_EFFORT: usize = 20;

/// The state of each node in all plans that lose at most `slack`. Conflicts are left to the caller.
pub fn fixed_states(flow: Flow, slack: i64) -> Vec<State> {
    let count = flow.graph.len();
    let mut prober = Prober {
        states: vec![State::Free; count],
        known: vec![false; count],
        visits: vec![Visit::default(); count],
        visit: 0,
        queue: Vec::new(),
        pushes: Vec::new(),
        flow,
    };
    // Nodes whose own balance fixes them go first: every fixed node shortens later probes.
    for node in 0..count {
        if prober.flow.balance[node].abs() > slack {
            prober.settle(node);
        }
    }
    prober.free_the_tied();
    for node in 0..count {
        if !prober.flow.takes(node) {
            prober.probe::<false>(node, slack);
        }
    }
    for node in (0..count).rev() {
        if prober.flow.takes(node) {
            prober.probe::<true>(node, slack);
        }
    }
    prober.states
}

/// Pushes extra flow from or to one node at a time. If more than the slack fits, flipping the node loses too much.
struct Prober<'a> {
    flow: Flow<'a>,
    states: Vec<State>,
    /// Fixed, or shown to be free.
    known: Vec<bool>,
    visits: Vec<Visit>,
    visit: u32,
    queue: Vec<u32>,
    /// To undo a probe that fails.
    pushes: Vec<Push>,
}

#[derive(Clone, Copy)]
enum Push {
    Link { link: u32, amount: i64 },
    Balance { node: u32, change: i64 },
}

#[derive(Clone, Copy, Default)]
struct Visit {
    /// The last search that reached the node.
    search: u32,
    /// The link back towards the probed node.
    back: u32,
}

impl Prober<'_> {
    /// A fixed node joins its terminal, so it can give or take any amount.
    fn settle(&mut self, node: usize) {
        let taken = self.flow.takes(node);
        self.states[node] = if taken { State::In } else { State::Out };
        self.flow.balance[node] = if taken { UNLIMITED } else { -UNLIMITED };
        self.known[node] = true;
    }

    /// Taken nodes that no surplus reaches can all be dropped together at no loss.
    fn free_the_tied(&mut self) {
        let graph = self.flow.graph;
        self.visit += 1;
        self.queue.extend((0..graph.len() as u32).filter(|&node| self.flow.balance[node as usize] > 0));
        for &node in self.queue.iter() {
            self.visits[node as usize].search = self.visit;
        }
        while let Some(node) = self.queue.pop() {
            for link in graph.nodes[node as usize].all_links().filter(|&link| self.flow.residual[link] > 0) {
                let to = graph.links[link].to;
                if std::mem::replace(&mut self.visits[to as usize].search, self.visit) != self.visit {
                    self.queue.push(to);
                }
            }
        }
        for node in 0..graph.len() {
            self.known[node] |= self.flow.takes(node) && self.visits[node].search != self.visit;
        }
    }

    /// The loss of flipping a node with only what must follow, which `queue` then holds. This spares most probes.
    fn plain_loss<const TAKEN: bool>(&mut self, start: usize) -> i64 {
        let graph = self.flow.graph;
        self.begin(start);
        let mut next = 0;
        let mut loss = 0;
        while let Some(node) = self.queue.get(next).map(|&node| graph.nodes[node as usize]) {
            next += 1;
            loss += self.flow.slope.weigh(node.cost, node.value);
            for link in &graph.links[if TAKEN { node.user_links() } else { node.need_links() }] {
                let to = link.to as usize;
                if self.flow.takes(to) == TAKEN
                    && std::mem::replace(&mut self.visits[to].search, self.visit) != self.visit
                {
                    if self.states[to] != State::Free {
                        return UNLIMITED;
                    }
                    self.queue.push(link.to);
                }
            }
        }
        if TAKEN { loss } else { -loss }
    }

    fn begin(&mut self, start: usize) {
        self.visit += 1;
        self.visits[start].search = self.visit;
        self.queue.clear();
        self.queue.push(start as u32);
    }

    fn free_the_reached(&mut self) {
        for &node in self.queue.iter() {
            self.known[node as usize] = true;
        }
    }

    /// `TAKEN` nodes draw on surpluses; the others push to deficits. Neither search leaves its side of the cut.
    fn probe<const TAKEN: bool>(&mut self, start: usize, slack: i64) {
        if self.known[start] {
            return;
        }
        match self.plain_loss::<TAKEN>(start) {
            UNLIMITED => return self.settle(start),
            loss if loss <= slack => return self.free_the_reached(),
            _ => {}
        }
        let graph = self.flow.graph;
        let mut effort = PROBE_EFFORT;
        let mut wanted = slack + 1 - self.flow.balance[start].abs();
        self.pushes.clear();
        'search: loop {
            let before = wanted;
            self.begin(start);
            let mut next = 0;
            while let Some(&node) = self.queue.get(next) {
                if effort == 0 {
                    break 'search;
                }
                next += 1;
                effort -= 1;
                for index in graph.nodes[node as usize].all_links() {
                    let link = graph.links[index];
                    let to = link.to as usize;
                    let used = if TAKEN { link.twin as usize } else { index };
                    if self.visits[to].search == self.visit
                        || self.flow.residual[used] == 0
                        || self.flow.takes(to) != TAKEN
                    {
                        continue;
                    }
                    self.visits[to] = Visit { search: self.visit, back: link.twin };
                    if self.flow.balance[to] != 0 {
                        wanted -= self.push::<TAKEN>(start, to, wanted);
                        if wanted == 0 {
                            // The flow may stay: it ran between nodes that are now on one side of every cut of interest.
                            return self.settle(start);
                        }
                    }
                    if self.states[to] == State::Free {
                        self.queue.push(link.to);
                    }
                }
            }
            if wanted == before {
                // This search found a cut within the slack, which flips every node that it reached.
                self.free_the_reached();
                break;
            }
        }
        for &push in &self.pushes {
            match push {
                Push::Balance { node, change } => self.flow.balance[node as usize] -= change,
                Push::Link { link, amount } => {
                    self.flow.residual[link as usize] += amount;
                    self.flow.residual[graph.links[link as usize].twin as usize] -= amount;
                }
            }
        }
    }

    fn push<const TAKEN: bool>(&mut self, start: usize, end: usize, wanted: i64) -> i64 {
        let links = &self.flow.graph.links;
        let visits = &self.visits;
        let path = || {
            let nodes = std::iter::successors(Some(end), |&node| {
                Some(links[visits[node].back as usize].to as usize).filter(|&to| to != start)
            });
            nodes.map(|node| if TAKEN { visits[node].back } else { links[visits[node].back as usize].twin })
        };
        let amount = path()
            .map(|link| self.flow.residual[link as usize])
            .fold(wanted.min(self.flow.balance[end].abs()), i64::min);
        if amount > 0 {
            for link in path() {
                self.flow.residual[link as usize] -= amount;
                self.flow.residual[links[link as usize].twin as usize] += amount;
                self.pushes.push(Push::Link { link, amount });
            }
            let change = if TAKEN { -amount } else { amount };
            self.flow.balance[end] += change;
            self.pushes.push(Push::Balance { node: end as u32, change });
        }
        amount
    }
}
