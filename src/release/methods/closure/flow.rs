//! The best plan for a weighted sum of value and cost, by one minimum cut, and what else that cut proves.
//!
//! Each node starts with a balance of its weight. Surplus flows to needs without limit, and back only as far as it
//! came. Once no surplus can reach a deficit, the nodes that cannot reach one form the best plan (Picard, 1976), and
//! any other plan falls short of it by the capacity of its cut in the residual graph: its *loss*.

use super::graph::{Graph, State};
use super::pseudoflow;

/// The weighted sum `per_value · value − per_cost · cost`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slope {
    pub per_value: i64,
    pub per_cost: i64,
}

/// No sum of weights may pass this, so that a few of them can be added without overflow.
const LARGEST_SUM: i64 = 1 << 59;
const UNLIMITED: i64 = 1 << 62;
const FAR: u32 = u32::MAX;
/// Nodes that one probe may visit. Longer probes fix too few more nodes to pay.
const PROBE_EFFORT: usize = 20;

impl Slope {
    /// Level along a step of `cost` and `value`, or as nearly as the `totals` leave room for.
    pub fn along((cost, value): (i64, i64), totals: (i64, i64)) -> Self {
        let (mut per_value, mut per_cost) = (cost.max(1), value);
        while per_value.saturating_mul(totals.1) > LARGEST_SUM || per_cost.saturating_mul(totals.0) > LARGEST_SUM {
            (per_value, per_cost) = ((per_value / 2).max(1), per_cost / 2);
        }
        Self { per_value, per_cost }
    }

    pub fn is_exact_for(totals: (i64, i64)) -> bool {
        totals.0.saturating_mul(totals.1) <= LARGEST_SUM
    }

    #[inline]
    pub fn weigh(self, cost: i64, value: i64) -> i64 {
        self.per_value * value - self.per_cost * cost
    }
}

#[derive(Clone)]
pub struct Flow<'a> {
    graph: &'a Graph,
    slope: Slope,
    balance: Vec<i64>,
    residual: Vec<i64>,
    /// Steps to the nearest deficit.
    distance: Vec<u32>,
    /// The greatest weighted sum of any plan, conflicts aside.
    pub best: i64,
}

impl<'a> Flow<'a> {
    pub fn maximal(graph: &'a Graph, slope: Slope) -> Self {
        let balance = graph.nodes.iter().map(|node| slope.weigh(node.cost, node.value)).collect();
        let mut residual = vec![0; graph.links.len()];
        graph.nodes.iter().for_each(|node| residual[node.need_links()].fill(UNLIMITED));
        let mut flow = Self { graph, slope, balance, residual, distance: vec![FAR; graph.len()], best: 0 };
        let mut order = Vec::with_capacity(graph.len());
        while flow.measure_distances(&mut order) {
            pseudoflow::maximise(graph, &mut flow.balance, &mut flow.residual, &flow.distance);
        }
        flow.best = flow.balance.iter().filter(|&&balance| balance > 0).sum();
        flow
    }

    /// Whether the node is in the largest of the best plans.
    pub fn takes(&self, node: usize) -> bool {
        self.distance[node] == FAR
    }

    /// Returns whether any surplus can still reach a deficit.
    fn measure_distances(&mut self, order: &mut Vec<u32>) -> bool {
        order.clear();
        for (node, (distance, &balance)) in (0..).zip(self.distance.iter_mut().zip(&self.balance)) {
            *distance = if balance < 0 { 0 } else { FAR };
            if balance < 0 {
                order.push(node);
            }
        }
        let (mut next, mut reached_surplus) = (0, false);
        while let Some(&node) = order.get(next) {
            next += 1;
            let distance = self.distance[node as usize] + 1;
            for link in &self.graph.links[self.graph.nodes[node as usize].all_links()] {
                if self.distance[link.to as usize] == FAR && self.residual[link.twin as usize] > 0 {
                    self.distance[link.to as usize] = distance;
                    reached_surplus |= self.balance[link.to as usize] > 0;
                    order.push(link.to);
                }
            }
        }
        reached_surplus
    }

    /// The state of each node in all plans that lose at most `slack`. Conflicts are left to the caller.
    pub fn fix(self, slack: i64) -> Vec<State> {
        let count = self.graph.len();
        let mut prober = Prober {
            states: vec![State::Free; count],
            known: vec![false; count],
            visits: vec![(0, 0); count],
            visit: 0,
            queue: Vec::new(),
            pushes: Vec::new(),
            flow: self,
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
}

/// Pushes extra flow from or to one node at a time. If more than the slack fits, flipping the node loses too much.
struct Prober<'a> {
    flow: Flow<'a>,
    states: Vec<State>,
    /// Fixed, or shown to be free.
    known: Vec<bool>,
    /// The last search that reached each node, and the link back towards the probed node.
    visits: Vec<(u32, u32)>,
    visit: u32,
    queue: Vec<u32>,
    /// To undo a probe that fails.
    pushes: Vec<(Push, i64)>,
}

#[derive(Clone, Copy)]
enum Push {
    Link(u32),
    Balance(u32),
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
        self.queue.iter().for_each(|&node| self.visits[node as usize].0 = self.visit);
        while let Some(node) = self.queue.pop() {
            for link in graph.nodes[node as usize].all_links().filter(|&link| self.flow.residual[link] > 0) {
                let to = graph.links[link].to;
                if std::mem::replace(&mut self.visits[to as usize].0, self.visit) != self.visit {
                    self.queue.push(to);
                }
            }
        }
        for node in 0..graph.len() {
            self.known[node] |= self.flow.takes(node) && self.visits[node].0 != self.visit;
        }
    }

    /// The loss of flipping a node with only what must follow, which `queue` then holds. This spares most probes.
    fn plain_loss<const TAKEN: bool>(&mut self, start: usize) -> i64 {
        let graph = self.flow.graph;
        self.begin(start);
        let (mut next, mut loss) = (0, 0);
        while let Some(node) = self.queue.get(next).map(|&node| graph.nodes[node as usize]) {
            next += 1;
            loss += self.flow.slope.weigh(node.cost, node.value);
            for link in &graph.links[if TAKEN { node.user_links() } else { node.need_links() }] {
                let to = link.to as usize;
                if self.flow.takes(to) == TAKEN && std::mem::replace(&mut self.visits[to].0, self.visit) != self.visit {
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
        self.visits[start].0 = self.visit;
        self.queue.clear();
        self.queue.push(start as u32);
    }

    fn free_the_reached(&mut self) {
        self.queue.iter().for_each(|&node| self.known[node as usize] = true);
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
        let (graph, mut effort) = (self.flow.graph, PROBE_EFFORT);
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
                (next, effort) = (next + 1, effort - 1);
                for index in graph.nodes[node as usize].all_links() {
                    let link = graph.links[index];
                    let (to, used) = (link.to as usize, if TAKEN { link.twin as usize } else { index });
                    if self.visits[to].0 == self.visit || self.flow.residual[used] == 0 || self.flow.takes(to) != TAKEN
                    {
                        continue;
                    }
                    self.visits[to] = (self.visit, link.twin);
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
        for &(push, amount) in &self.pushes {
            match push {
                Push::Balance(node) => self.flow.balance[node as usize] -= amount,
                Push::Link(link) => {
                    self.flow.residual[link as usize] += amount;
                    self.flow.residual[graph.links[link as usize].twin as usize] -= amount;
                }
            }
        }
    }

    fn push<const TAKEN: bool>(&mut self, start: usize, end: usize, wanted: i64) -> i64 {
        let (links, visits) = (&self.flow.graph.links, &self.visits);
        let path = || {
            let nodes = std::iter::successors(Some(end), |&node| {
                Some(links[visits[node].1 as usize].to as usize).filter(|&to| to != start)
            });
            nodes.map(|node| if TAKEN { visits[node].1 } else { links[visits[node].1 as usize].twin })
        };
        let amount = path()
            .map(|link| self.flow.residual[link as usize])
            .fold(wanted.min(self.flow.balance[end].abs()), i64::min);
        if amount > 0 {
            for link in path() {
                self.flow.residual[link as usize] -= amount;
                self.flow.residual[links[link as usize].twin as usize] += amount;
                self.pushes.push((Push::Link(link), amount));
            }
            let change = if TAKEN { -amount } else { amount };
            self.flow.balance[end] += change;
            self.pushes.push((Push::Balance(end as u32), change));
        }
        amount
    }
}
