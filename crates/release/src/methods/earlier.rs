//! The plans of an earlier answer, for a search to go on from.

use search::bits;

use super::board::Candidate;
use super::reduced::{Reduced, Selection};
use crate::{Answer, Front};

/// Each plan takes a bit for every node. Of a front that would take more words than this, only a sample is taken.
const MOST_WORDS: usize = 1 << 24;

/// By rising cost. `answer` is a valid one of the problem that was reduced.
pub fn plans(reduced: &Reduced, answer: &Answer) -> Vec<Candidate> {
    let selections = match answer {
        Answer::Plan(plan) => vec![nodes_of(reduced, &plan.requirements)],
        Answer::Front(front) if front.groups == reduced.members => points_of(reduced, front),
        _ => Vec::new(),
    };
    let free_riders = reduced.free_riders();
    let candidate = |nodes: Selection| {
        let mut closed = reduced.nothing();
        reduced.close(&mut closed, bits::members(&nodes).map(|node| node as u32));
        Candidate::of(Candidate::of(closed, reduced).served(reduced, &free_riders).selection, reduced)
    };
    selections.into_iter().map(candidate).collect()
}

fn nodes_of(reduced: &Reduced, requirements: &[usize]) -> Selection {
    let is_built =
        |&node: &usize| reduced.members[node].first().is_some_and(|member| requirements.binary_search(member).is_ok());
    bits::collect(reduced.graph.len(), (0..reduced.graph.len()).filter(is_built))
}

fn points_of(reduced: &Reduced, front: &Front) -> Vec<Selection> {
    let mut nodes = reduced.nothing();
    let stride = 1 + front.changes.len().saturating_mul(nodes.len()) / MOST_WORDS;
    let mut selections = Vec::new();
    for (place, changes) in front.changes.iter().enumerate() {
        for &node in changes {
            nodes[node as usize / 64] ^= 1 << (node % 64);
        }
        if place % stride == 0 {
            selections.push(nodes.clone());
        }
    }
    selections
}
