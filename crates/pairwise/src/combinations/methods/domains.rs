//! The states that each node can still have, as a row's symbols are assumed one by one.
//!
//! Whole sets are narrowed at once, so a rule such as `A <= B` costs a few words, however many values it compares.

use search::bits;

use super::rules::{Relation, Rules, Term};

#[derive(Clone, Copy)]
struct Change {
    node: usize,
    word: usize,
    before: u64,
}

pub struct Domains<'a> {
    rules: &'a Rules,
    words: Vec<u64>,
    trail: Vec<Change>,
    /// The states that a node is about to be narrowed to.
    allowed: Vec<u64>,
}

impl<'a> Domains<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let words = (0..rules.nodes.len()).flat_map(|node| rules.all_states(node)).collect();
        let mut domains = Self { rules, words, trail: Vec::new(), allowed: Vec::new() };
        let holds = (0..rules.nodes.len()).all(|node| domains.follow(node)) && domains.propagate(0);
        debug_assert!(holds, "a part has no tests");
        domains.trail.clear();
        domains
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[u64] {
        &self.words[self.rules.nodes[node].words.clone()]
    }

    /// How much has been narrowed since the last reset.
    pub fn changes(&self) -> usize {
        self.trail.len()
    }

    pub fn reset(&mut self) {
        self.undo(0);
    }

    fn undo(&mut self, level: usize) {
        for Change { word, before, .. } in self.trail.drain(level..).rev() {
            self.words[word] = before;
        }
    }

    /// On a conflict nothing changes.
    #[must_use]
    #[inline]
    pub fn assume(&mut self, node: usize, state: usize) -> bool {
        bits::has(self.of(node), state) && self.fix(node, state)
    }

    fn fix(&mut self, node: usize, state: usize) -> bool {
        let level = self.trail.len();
        self.allowed.clear();
        self.allowed.resize(self.of(node).len(), 0);
        bits::insert(&mut self.allowed, state);
        let holds = self.narrow(node) && self.propagate(level);
        if !holds {
            self.undo(level);
        }
        holds
    }

    /// Keeps the allowed states. Returns whether any is left.
    #[inline]
    fn narrow(&mut self, node: usize) -> bool {
        let mut left = 0;
        for (word, allowed) in self.rules.nodes[node].words.clone().zip(&self.allowed) {
            let before = self.words[word];
            if before & !allowed != 0 {
                self.trail.push(Change { node, word, before });
                self.words[word] &= allowed;
            }
            left |= self.words[word];
        }
        left != 0
    }

    fn propagate(&mut self, mut next: usize) -> bool {
        while let Some(&Change { node, .. }) = self.trail.get(next) {
            next += self.trail[next..].iter().take_while(|change| change.node == node).count();
            if !self.follow(node) {
                return false;
            }
        }
        true
    }

    /// Narrows the neighbours of a node to what its states leave them.
    fn follow(&mut self, node: usize) -> bool {
        let rules = self.rules;
        let own = &rules.nodes[node];
        let left = bits::count(self.of(node));
        for relation in own.relations.iter().take_while(|relation| relation.most_refused >= left) {
            let mut is_empty = true;
            for (place, word) in rules.nodes[relation.other].words.clone().enumerate() {
                let before = self.words[word];
                let after = partners(relation, self.of(node), place, before);
                if after != before {
                    self.trail.push(Change { node: relation.other, word, before });
                    self.words[word] = after;
                }
                is_empty &= after == 0;
            }
            if is_empty {
                return false;
            }
        }
        own.clauses.iter().all(|&clause| self.enforce(&rules.clauses[clause]))
    }

    #[inline]
    fn enforce(&mut self, clause: &[Term]) -> bool {
        let mut open = clause.iter().filter(|term| self.words[term.word] & term.states != 0).map(|term| term.node);
        let Some(node) = open.next() else { return false };
        if open.any(|other| other != node) {
            return true;
        }
        self.allowed.clear();
        self.allowed.extend(clause.iter().filter(|term| term.node == node).map(|term| term.states));
        self.narrow(node)
    }
}

/// Which of the `wanted` states, in one word of the other node, go with any of `states`.
#[inline]
fn partners(relation: &Relation, states: &[u64], word: usize, wanted: u64) -> u64 {
    let mut lonely = wanted;
    for (start, &some) in (0..).step_by(64).zip(states) {
        let mut left = some;
        // From both ends, since one of them goes with the most where values are compared.
        while left != 0 && lonely != 0 {
            let [first, last] = [left.trailing_zeros(), left.ilog2()];
            lonely &= !(relation.partners.row(start + first as usize)[word]
                | relation.partners.row(start + last as usize)[word]);
            left &= !(1 << first | 1 << last);
        }
    }
    wanted & !lonely
}
