//! The best plan for a weighted sum of value and cost, by one minimum cut, and what else that cut proves.
//!
//! Each node starts with a balance of its weight. Surplus flows to needs without limit, and back only as far as it
//! came. Once no surplus can reach a deficit, the nodes that cannot reach one form the best plan (Picard, 1976), and
//! any other plan falls short of it by the capacity of its cut in the residual graph: its *loss*.

use super::graph::Graph;
use super::{Totals, pseudoflow};

/// The weighted sum `per_value · value − per_cost · cost`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slope {
    pub per_value: i64,
    pub per_cost: i64,
}

/// No sum of weights may pass this, so that a few of them can be added without overflow.
const LARGEST_SUM: i64 = 1 << 59;
pub(super) const UNLIMITED: i64 = 1 << 62;
const FAR: u32 = u32::MAX;

impl Slope {
    /// Level along a `step`, or as nearly as the `totals` leave room for.
    pub fn along(step: Totals, totals: Totals) -> Self {
        let mut per_value = step.cost.max(1);
        let mut per_cost = step.value;
        while per_value.saturating_mul(totals.value) > LARGEST_SUM || per_cost.saturating_mul(totals.cost) > LARGEST_SUM
        {
            per_value = (per_value / 2).max(1);
            per_cost /= 2;
        }
        Self { per_value, per_cost }
    }

    pub fn is_exact_for(totals: Totals) -> bool {
        totals.cost.saturating_mul(totals.value) <= LARGEST_SUM
    }

    #[inline]
    pub fn weigh(self, cost: i64, value: i64) -> i64 {
        self.per_value * value - self.per_cost * cost
    }
}

#[derive(Clone)]
pub struct Flow<'a> {
    pub(super) graph: &'a Graph,
    pub(super) slope: Slope,
    pub(super) balance: Vec<i64>,
    pub(super) residual: Vec<i64>,
    /// Steps to the nearest deficit.
    distance: Vec<u32>,
    /// The greatest weighted sum of any plan, conflicts aside.
    pub best: i64,
}

impl<'a> Flow<'a> {
    pub fn maximal(graph: &'a Graph, slope: Slope) -> Self {
        let balance = graph.nodes.iter().map(|node| slope.weigh(node.cost, node.value)).collect();
        let mut residual = vec![0; graph.links.len()];
        for node in graph.nodes.iter() {
            residual[node.need_links()].fill(UNLIMITED);
        }
        let mut flow = Self { graph, slope, balance, residual, distance: vec![FAR; graph.len()], best: 0 };
        let mut order = vec![0; graph.len() + 1];
        while flow.measure_distances(&mut order) {
            pseudoflow::maximise(graph, &mut flow.balance, &mut flow.residual, &flow.distance);
        }
        debug_assert!(flow.is_cut_closed(), "the best plan lacks a need");
        flow.best = flow.balance.iter().filter(|&&balance| balance > 0).sum();
        debug_assert_eq!(flow.best, flow.weight_of_cut(), "the flow is not that of a minimum cut");
        flow
    }

    fn is_cut_closed(&self) -> bool {
        (0..self.graph.len()).all(|node| !self.takes(node) || self.graph.needs(node).all(|need| self.takes(need)))
    }

    fn weight_of_cut(&self) -> i64 {
        let taken = self.graph.nodes.iter().enumerate().filter(|&(node, _)| self.takes(node));
        taken.map(|(_, node)| self.slope.weigh(node.cost, node.value)).sum()
    }

    /// Whether the node is in the largest of the best plans.
    pub fn takes(&self, node: usize) -> bool {
        self.distance[node] == FAR
    }

    /// What flows along a link to a need.
    pub fn carried(&self, link: usize) -> i64 {
        UNLIMITED - self.residual[link]
    }

    /// Returns whether any surplus can still reach a deficit.
    fn measure_distances(&mut self, order: &mut [u32]) -> bool {
        // Nothing here branches on the data, which a processor could not predict: every node is written to `order`, and
        // stays there only if it is counted.
        let distances = &mut self.distance[..];
        let mut count = 0;
        for (node, (distance, &balance)) in (0..).zip(distances.iter_mut().zip(&self.balance)) {
            *distance = if balance < 0 { 0 } else { FAR };
            order[count] = node;
            count += usize::from(balance < 0);
        }
        let mut next = 0;
        while next < count {
            let node = order[next] as usize;
            next += 1;
            let further = distances[node] + 1;
            for link in &self.graph.links[self.graph.nodes[node].all_links()] {
                let distance = &mut distances[link.to as usize];
                let is_reached = (*distance == FAR) & (self.residual[link.twin as usize] > 0);
                *distance = std::hint::select_unpredictable(is_reached, further, *distance);
                order[count] = link.to;
                count += usize::from(is_reached);
            }
        }
        order[..count].iter().any(|&node| self.balance[node as usize] > 0)
    }
}
