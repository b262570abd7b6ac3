//! Adds a node to a plan or drops it, with all that goes with it.

use crate::release::methods::closure::Totals;
use crate::release::methods::closure::graph::Graph;
use crate::release::methods::reduced::Selection;
use crate::search::bits;

/// A change of more nodes hardly ever pays.
const MOST_CHANGED: usize = 10;

pub struct Changer<'a> {
    graph: &'a Graph,
    selection: Selection,
    /// For a node in the plan, its users in the plan. For any other, its needs outside the plan.
    ties: Vec<u32>,
    /// The nodes that the change in hand flips, and those whose ties it has loosened.
    changed: Vec<usize>,
    is_changed: Vec<bool>,
    loosened: Vec<usize>,
}

impl<'a> Changer<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            selection: Selection::new(),
            ties: vec![0; graph.len()],
            changed: Vec::new(),
            is_changed: vec![false; graph.len()],
            loosened: Vec::new(),
        }
    }

    pub fn start_from(&mut self, selection: Selection) {
        self.forget();
        for (node, ties) in self.ties.iter_mut().enumerate() {
            *ties = if bits::has(&selection, node) {
                self.graph.users(node).filter(|&user| bits::has(&selection, user)).count()
            } else {
                self.graph.needs(node).filter(|&need| !bits::has(&selection, need)).count()
            } as u32;
        }
        self.selection = selection;
    }

    pub fn has(&self, node: usize) -> bool {
        bits::has(&self.selection, node)
    }

    fn forget(&mut self) {
        for node in self.changed.drain(..) {
            self.is_changed[node] = false;
        }
        for node in self.loosened.drain(..) {
            self.ties[node] += 1;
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
        while let Some(node) = self.changed.get(next).map(|&node| &graph.nodes[node]) {
            next += 1;
            change += node.totals();
            let (forced, freed) =
                if drops { (node.user_links(), node.need_links()) } else { (node.need_links(), node.user_links()) };
            for other in graph.links[forced].iter().map(|link| link.to as usize) {
                if bits::has(&self.selection, other) == drops {
                    self.include(other);
                }
            }
            if self.changed.len() > MOST_CHANGED {
                return None;
            }
            for other in graph.links[freed].iter().map(|link| link.to as usize) {
                let Totals { cost, value } = graph.nodes[other].totals();
                if (if drops { value } else { cost }) == 0 {
                    self.ties[other] -= 1;
                    self.loosened.push(other);
                    if self.ties[other] == 0 {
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
