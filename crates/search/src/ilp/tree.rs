//! The search: in each round, the most promising open branches get a short depth-first turn, side by side.
//!
//! Invariant: every solution that beats the incumbent lies in an open branch, and is worth at most that one's bound.
//! Turns share nothing until their round ends, so the answer does not depend on timing.

use std::sync::Arc;

use super::branching::{Decision, History, Observation};
use super::core::Core;
use super::node::{Incumbent, Node};
use super::{Ilp, IlpProgress, IlpSolution};
use crate::{Control, Shared};

const NODES_A_TURN: u64 = 32;
/// Once the open branches take this much memory, the newest go first, which keeps their number from growing.
const OPEN_BYTES: usize = 64 << 20;

struct Branch {
    parent: Arc<Node>,
    /// `None` for the root.
    decision: Option<Decision>,
    /// No solution in the parent is worth more; and the part of a unit that rounding took off.
    bound: i64,
    fraction: f64,
    bytes: usize,
}

struct Turn {
    open: Vec<Branch>,
    incumbent: Incumbent,
    history: History,
    observations: Vec<Observation>,
    nodes: u64,
}

pub fn search(
    ilp: &Ilp,
    start: Option<IlpSolution>,
    control: Control,
    report: &(dyn Fn(&IlpProgress) + Sync),
) -> IlpProgress {
    let mut incumbent = Incumbent::none(ilp);
    let mut history = History::new(ilp.objective.len(), ilp.implied);
    if let Some(start) = start {
        incumbent.offer(start);
    }
    let bound = ilp.objective.iter().map(|&gain| gain.max(0)).sum();
    let root =
        |node: Node| Branch { bytes: node.bytes(), parent: Arc::new(node), decision: None, bound, fraction: 0.0 };
    let mut open: Vec<Branch> = Node::of(Core::whole(ilp)).map(root).into_iter().collect();
    let mut nodes = 0;
    let mut reported = None;
    loop {
        open.retain(|branch| branch.bound > incumbent.cutoff);
        let reached = incumbent.best.as_ref().map_or(i64::MIN, |best| best.worth);
        let bound = open.iter().map(|branch| branch.bound).fold(reached, i64::max);
        let progress = || IlpProgress { best: incumbent.best.clone(), bound, nodes };
        if reported.replace((reached, bound)) != Some((reached, bound)) {
            report(&progress());
        }
        if open.is_empty() || control.expired() {
            return progress();
        }

        // Twice as many turns as threads even out their lengths.
        let usual = if control.threads == 1 { 1 } else { 2 * control.threads };
        let count = open.len().min(ilp.turns.unwrap_or(usual));
        let starts: Vec<Shared<Vec<Branch>>> = (0..count).map(|_| Shared::new(vec![take_next(&mut open)])).collect();
        let turns = control.map(count, |place| {
            let open = std::mem::take(&mut *starts[place].read());
            let incumbent = incumbent.clone();
            let history = history.clone();
            Turn { open, incumbent, history, observations: Vec::new(), nodes: 0 }.play(control)
        });
        for mut turn in turns {
            open.append(&mut turn.open);
            nodes += turn.nodes;
            for observation in &turn.observations {
                history.record(observation);
            }
            if let Some(best) = turn.incumbent.best {
                incumbent.offer(best);
            }
        }
    }
}

fn take_next(open: &mut Vec<Branch>) -> Branch {
    let is_full = open.iter().fold(0usize, |sum, branch| sum.saturating_add(branch.bytes)) > OPEN_BYTES;
    let promise = |&place: &usize| (open[place].bound, open[place].fraction.to_bits());
    let place = if is_full { None } else { (0..open.len()).max_by_key(promise) };
    open.remove(place.unwrap_or(open.len() - 1))
}

impl Turn {
    fn play(mut self, control: Control) -> Self {
        while self.nodes < NODES_A_TURN
            && !control.expired()
            && let Some(branch) = self.open.pop()
        {
            if branch.bound > self.incumbent.cutoff {
                self.nodes += 1;
                self.visit(branch, control);
            }
        }
        self
    }

    fn visit(&mut self, branch: Branch, control: Control) {
        let core = branch.parent.core.clone();
        let mut node = Some(Arc::unwrap_or_clone(branch.parent));
        if let Some(decision) = branch.decision {
            node = node.and_then(|node| node.deciding(decision, control));
        }
        let relaxed = node.as_mut().and_then(|node| node.relax(&mut self.incumbent, control));

        if let Some(Decision { variable, on, distance }) = branch.decision.filter(|decision| decision.distance > 0.0) {
            let cutoff = self.incumbent.cutoff;
            let left = relaxed.as_ref().map_or(0.0, |relaxed| relaxed.bound.above(cutoff));
            let loss = ((branch.bound - cutoff) as f64 + branch.fraction - left).max(0.0) / distance;
            let observation = Observation { origin: core.origins[variable], on, loss };
            self.history.record(&observation);
            self.observations.push(observation);
        }
        let (Some(node), Some(relaxed)) = (node, relaxed) else { return };
        let decisions = self.history.choose(&node.core, &node.domain, relaxed.point.as_deref());
        let bound = relaxed.bound.worth().min(branch.bound);
        let fraction = relaxed.bound.above(relaxed.bound.worth());
        let bytes = node.bytes();
        let parent = Arc::new(node);
        for decision in decisions.into_iter().rev() {
            self.open.push(Branch { parent: parent.clone(), decision: Some(decision), bound, fraction, bytes });
        }
    }
}
