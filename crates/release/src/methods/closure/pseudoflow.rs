//! Hochbaum's pseudoflow algorithm (Operations Research 56, 2008), highest label first.
//!
//! Nodes form a forest in which only roots have a balance. A tree with a surplus hangs itself under a node that is
//! closer to a deficit and pushes the surplus to the new root, splitting where a link cannot carry it all.
//! Invariant: labels never fall from a root to its leaves, and drop by at most one along a link with room.

use super::graph::Graph;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Branch {
    label: u32,
    parent: u32,
    /// The link from this node to its parent.
    up: u32,
    first_child: u32,
    /// Siblings; for a root, `next` is the next in its bucket.
    next: u32,
    previous: u32,
    /// Where the search of its children and of its links goes on.
    next_child: u32,
    next_link: u32,
}

/// A queue, linked through `Branch::next`.
#[derive(Clone, Copy)]
struct Bucket {
    first: u32,
    last: u32,
}

struct Forest<'a> {
    graph: &'a Graph,
    balance: &'a mut [i64],
    residual: &'a mut [i64],
    nodes: Vec<Branch>,
    /// For each label, how many nodes have it, and its roots with a surplus.
    counts: Vec<u32>,
    buckets: Vec<Bucket>,
    highest: usize,
}

/// Moves surplus until none can reach a deficit. `distances` are the steps to the nearest one, or `u32::MAX`.
pub fn maximise(graph: &Graph, balance: &mut [i64], residual: &mut [i64], distances: &[u32]) {
    let branch = |(node, &label): (usize, &u32)| {
        let next_link = graph.nodes[node].all_links().start as u32;
        Branch {
            label,
            parent: NONE,
            up: NONE,
            first_child: NONE,
            next: NONE,
            previous: NONE,
            next_child: NONE,
            next_link,
        }
    };
    let nodes = distances.iter().enumerate().map(branch).collect();
    let labels = graph.len() + 2;
    let mut forest = Forest {
        graph,
        balance,
        residual,
        nodes,
        counts: vec![0; labels],
        buckets: vec![Bucket { first: NONE, last: NONE }; labels],
        highest: 0,
    };
    for (node, &label) in distances.iter().enumerate().filter(|(_, label)| **label != NONE) {
        forest.counts[label as usize] += 1;
        if forest.balance[node] > 0 {
            forest.enqueue(node);
        }
    }
    while let Some(root) = forest.dequeue() {
        forest.process_root(root);
    }
}

impl Forest<'_> {
    fn enqueue(&mut self, root: usize) {
        debug_assert!(self.nodes[root].parent == NONE && self.balance[root] > 0, "only a root has a surplus");
        let label = self.nodes[root].label as usize;
        self.nodes[root].next = NONE;
        match std::mem::replace(&mut self.buckets[label].last, root as u32) {
            last if self.buckets[label].first != NONE => self.nodes[last as usize].next = root as u32,
            _ => self.buckets[label].first = root as u32,
        }
        self.highest = self.highest.max(label);
    }

    /// Above a label that no node has, no deficit can be reached, and a tree is finished.
    fn dequeue(&mut self) -> Option<usize> {
        loop {
            match self.buckets[self.highest].first as usize {
                root if root == NONE as usize => self.highest = self.highest.checked_sub(1)?,
                root => {
                    self.buckets[self.highest].first = self.nodes[root].next;
                    if self.highest == 0 || self.counts[self.highest - 1] > 0 {
                        return Some(root);
                    }
                    self.remove_tree(root);
                }
            }
        }
    }

    fn remove_tree(&mut self, root: usize) {
        let mut stack = vec![root as u32];
        while let Some(node) = stack.pop().map(|node| node as usize) {
            self.counts[std::mem::replace(&mut self.nodes[node].label, NONE) as usize] -= 1;
            let children = std::iter::successors(Some(self.nodes[node].first_child), |&child| {
                Some(self.nodes.get(child as usize)?.next)
            });
            stack.extend(children.take_while(|&child| child != NONE));
        }
    }

    /// Searches the nodes that share the root's label for a way down, raising each that has none.
    fn process_root(&mut self, root: usize) {
        let label = self.nodes[root].label;
        let mut node = root;
        loop {
            if let Some(link) = self.admissible_link(node) {
                self.merge_trees(node, link);
                return self.push(root);
            }
            self.nodes[node].next_child = self.nodes[node].first_child;
            loop {
                let child = self.nodes[node].next_child;
                if child != NONE {
                    self.nodes[node].next_child = self.nodes[child as usize].next;
                    if self.nodes[child as usize].label == label {
                        node = child as usize;
                        break;
                    }
                    continue;
                }
                self.counts[label as usize] -= 1;
                self.counts[label as usize + 1] += 1;
                (self.nodes[node].label, self.nodes[node].next_link) =
                    (label + 1, self.graph.nodes[node].all_links().start as u32);
                if node == root {
                    return self.enqueue(root);
                }
                node = self.nodes[node].parent as usize;
            }
        }
    }

    fn admissible_link(&mut self, node: usize) -> Option<u32> {
        let below = self.nodes[node].label.checked_sub(1)?;
        let end = self.graph.nodes[node].all_links().end;
        let leads_down =
            |&link: &usize| self.nodes[self.graph.links[link].to as usize].label == below && self.residual[link] > 0;
        let link = (self.nodes[node].next_link as usize..end).find(leads_down);
        self.nodes[node].next_link = link.unwrap_or(end) as u32;
        link.map(|link| link as u32)
    }

    fn detach(&mut self, node: usize) {
        let Branch { parent, previous, next, .. } = self.nodes[node];
        if previous == NONE {
            self.nodes[parent as usize].first_child = next
        } else {
            self.nodes[previous as usize].next = next
        }
        if next != NONE {
            self.nodes[next as usize].previous = previous;
        }
        self.nodes[node].parent = NONE;
    }

    /// Turns the tree round so that `node` is its root, and hangs it at the other end of `link`.
    fn merge_trees(&mut self, mut node: usize, mut link: u32) {
        loop {
            let Branch { parent: old_parent, up: old_link, .. } = self.nodes[node];
            if old_parent != NONE {
                self.detach(node);
            }
            let parent = self.graph.links[link as usize].to;
            let next = std::mem::replace(&mut self.nodes[parent as usize].first_child, node as u32);
            if next != NONE {
                self.nodes[next as usize].previous = node as u32;
            }
            self.nodes[node] = Branch { parent, up: link, next, previous: NONE, ..self.nodes[node] };
            if old_parent == NONE {
                return;
            }
            node = old_parent as usize;
            link = self.graph.links[old_link as usize].twin;
        }
    }

    fn push(&mut self, mut node: usize) {
        let mut amount = std::mem::take(&mut self.balance[node]);
        while amount > 0 && self.nodes[node].parent != NONE {
            let Branch { parent, up, .. } = self.nodes[node];
            let carried = amount.min(self.residual[up as usize]);
            debug_assert!(self.nodes[parent as usize].label <= self.nodes[node].label);
            self.residual[up as usize] -= carried;
            self.residual[self.graph.links[up as usize].twin as usize] += carried;
            if carried < amount {
                self.balance[node] = amount - carried;
                self.detach(node);
                self.enqueue(node);
            }
            node = parent as usize;
            amount = carried;
        }
        let had_surplus = self.balance[node] > 0;
        self.balance[node] += amount;
        if self.balance[node] > 0 && !had_surplus {
            self.enqueue(node);
        }
    }
}
