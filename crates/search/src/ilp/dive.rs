//! One thread's depth-first search.
//!
//! Invariant: every solution of the dive's part that beats its cutoff lies in an open branch.

use std::sync::Arc;

use super::branching::{Decision, PseudoCosts};
use super::node::{Incumbent, NEARLY_WHOLE, Node, NodeSolver};
use crate::Control;

/// About this much work lies between two looks at the control.
const POLL_WORK: u64 = 100_000;
/// An open branch keeps its parent's basis only while all together take less memory than this.
const MOST_KEPT_BYTES: usize = 48_000_000;

pub struct Branch {
    parent: Arc<Node>,
    /// To be made in the parent. The last is this branch's own.
    decisions: Vec<Decision>,
    /// No solution in the branch is worth more.
    pub bound: i64,
    /// How far the parent's relaxation lay above the cutoff.
    headroom: f64,
    /// The bytes of the nodes that are kept for this branch and those before it.
    kept: usize,
}

pub struct Dive {
    pub open: Vec<Branch>,
    pub incumbent: Incumbent,
    pub pseudo_costs: PseudoCosts,
    pub solver: NodeSolver,
    pub nodes: u64,
}

impl Branch {
    pub fn root(node: Arc<Node>, bound: i64) -> Self {
        Self { parent: node, decisions: Vec::new(), bound, headroom: 0.0, kept: 0 }
    }
}

impl Dive {
    pub fn new(pseudo_costs: PseudoCosts) -> Self {
        let incumbent = Incumbent { best: None, cutoff: i64::MIN };
        Self { open: Vec::new(), incumbent, pseudo_costs, solver: NodeSolver::default(), nodes: 0 }
    }

    /// Goes on until no branch is open, `work` more is done or the control expires.
    pub fn run(&mut self, work: u64, control: Control) {
        let end = self.solver.work.saturating_add(work);
        let mut next_poll = self.solver.work + POLL_WORK;
        while self.solver.work < end
            && let Some(branch) = self.open.pop()
        {
            if branch.bound > self.incumbent.cutoff {
                self.nodes += 1;
                self.visit(branch, control);
            }
            if self.solver.work >= next_poll {
                if control.expired() {
                    return;
                }
                next_poll = self.solver.work + POLL_WORK;
            }
        }
    }

    fn visit(&mut self, branch: Branch, control: Control) {
        let Branch { parent, mut decisions, bound, headroom, mut kept } = branch;
        let cutoff = self.incumbent.cutoff;
        let own = decisions.last().filter(|own| own.distance > NEARLY_WHOLE).copied();
        let origin = own.map(|own| parent.core.origins[own.lit.var().index()].being(own.lit.is_positive()));
        let ancestor = (kept > MOST_KEPT_BYTES).then(|| parent.clone());
        let mut node = Arc::unwrap_or_clone(parent);
        self.solver.pending.clear();
        self.solver.pending.extend(decisions.iter().map(|decision| decision.lit));
        let is_open = node.domain.decide(&node.core, &mut self.solver.pending)
            && node.relax(&mut self.incumbent, &mut self.solver, control);
        if let (Some(own), Some(origin)) = (own, origin) {
            let left = if is_open { self.solver.bound.headroom(cutoff) } else { 0.0 };
            self.pseudo_costs.record(origin, (headroom - left).max(0.0) / own.distance);
        }
        if !is_open {
            return;
        }

        let [first, second] = self.pseudo_costs.choose(&node);
        let bound = bound.min(self.solver.bound.worth());
        let headroom = self.solver.bound.headroom(self.incumbent.cutoff);
        // With memory short, the second branch starts again from the last node that was kept.
        let ancestor = ancestor.filter(|ancestor| Arc::ptr_eq(&ancestor.core, &node.core));
        kept += node.bytes();
        let parent = Arc::new(node);
        if let Some(ancestor) = ancestor {
            let others = decisions.iter().copied().chain([second]).collect();
            self.open.push(Branch { parent: ancestor.clone(), decisions: others, bound, headroom, kept });
            decisions.push(first);
            self.open.push(Branch { parent: ancestor, decisions, bound, headroom, kept });
            return;
        }
        for decision in [second, first] {
            self.open.push(Branch { parent: parent.clone(), decisions: vec![decision], bound, headroom, kept });
        }
    }
}
