//! Adds a node to a plan or drops it, with all that goes with it.

use search::bits;

use crate::methods::closure::Totals;
use crate::methods::closure::graph::Graph;
use crate::methods::reduced::Selection;

/// A change of more nodes hardly ever pays.
const MOST_CHANGED: usize = 20;

/// A node's users in the plan, and its needs outside it. One of the two is zero.
#[derive(Clone, Copy)]
struct Degree {
    users: i32,
    needs: i32,
}

impl Degree {
    fn count(self) -> usize {
        debug_assert!(self.users == 0 || self.needs == 0, "the plan lacks a need");
        (self.users + self.needs) as usize
    }
}

pub struct MoveEvaluator<'a> {
    graph: &'a Graph,
    selection: Selection,
    degrees: Vec<Degree>,
    /// The nodes that the change in hand flips, and those next to them that may follow.
    changed: Vec<usize>,
    is_changed: Vec<bool>,
    touched: Vec<usize>,
    /// For each node, how many of the links in its degree the change takes away.
    links_lost: Vec<u32>,
}

impl<'a> MoveEvaluator<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            selection: bits::empty(graph.len()),
            degrees: (0..graph.len()).map(|node| Degree { users: 0, needs: graph.needs(node).len() as i32 }).collect(),
            links_lost: vec![0; graph.len()],
            changed: Vec::new(),
            is_changed: vec![false; graph.len()],
            touched: Vec::new(),
        }
    }

    /// Quick where the plan is like the last.
    pub fn start_from(&mut self, selection: &Selection) {
        self.forget();
        let differences: Vec<u64> = selection.iter().zip(&self.selection).map(|(new, old)| new ^ old).collect();
        for node in bits::members(&differences) {
            let step = if bits::has(selection, node) { 1 } else { -1 };
            for need in self.graph.needs(node) {
                self.degrees[need].users += step;
            }
            for user in self.graph.users(node) {
                self.degrees[user].needs -= step;
            }
        }
        self.selection.clone_from(selection);
    }

    pub fn has(&self, node: usize) -> bool {
        bits::has(&self.selection, node)
    }

    fn forget(&mut self) {
        for node in self.changed.drain(..) {
            self.is_changed[node] = false;
        }
        for node in self.touched.drain(..) {
            self.links_lost[node] = 0;
        }
    }

    fn include(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_changed[node], true) {
            self.changed.push(node);
        }
    }

    /// What flipping a node does to the totals. Along go all that must, and all that then lose nothing by it: nodes
    /// without value that nothing uses, or nodes without cost that lack nothing.
    pub fn flip(&mut self, start: usize) -> Option<Totals> {
        let graph = self.graph;
        let drops = bits::has(&self.selection, start);
        self.forget();
        self.include(start);
        let mut change = Totals::default();
        let mut next = 0;
        while let Some(&index) = self.changed.get(next) {
            next += 1;
            let node = &graph.nodes[index];
            let degree = self.degrees[index].count();
            if degree >= MOST_CHANGED {
                return None;
            }
            change += node.totals();
            let (forced, optional) =
                if drops { (node.user_links(), node.need_links()) } else { (node.need_links(), node.user_links()) };
            if degree > self.links_lost[index] as usize {
                for other in graph.links[forced].iter().map(|link| link.to as usize) {
                    if bits::has(&self.selection, other) == drops {
                        self.include(other);
                    }
                }
            }
            if self.changed.len() > MOST_CHANGED {
                return None;
            }
            for other in graph.links[optional].iter().map(|link| link.to as usize) {
                let Totals { cost, value } = graph.nodes[other].totals();
                if (if drops { value } else { cost }) == 0 {
                    self.links_lost[other] += 1;
                    self.touched.push(other);
                    if self.links_lost[other] as usize == self.degrees[other].count() {
                        self.include(other);
                    }
                }
            }
        }
        Some(if drops { Totals::default() - change } else { change })
    }

    pub fn flipped(&mut self, start: usize) -> Option<Selection> {
        self.flip(start)?;
        let mut selection = self.selection.clone();
        for &node in &self.changed {
            selection[node / 64] ^= 1 << (node % 64);
        }
        Some(selection)
    }
}
