//! The clauses as columns see them, and which columns they tie together.
//!
//! A *node* is a column, or a gate that depends on several columns. Its *states* are the column's symbols counted from 0, or
//! false and true. A set of states for every node lies in one array of words.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;
use search::bits::{self, Matrix};
use search::{Engine, Lit, Var};

use super::part::{Column, Symbol};
use crate::combinations::problem::Problem;

/// Holds where the node has one of the states in a word. A clause's terms of one node are next to one another.
#[derive(Clone, Copy)]
pub struct Term {
    pub node: usize,
    pub word: usize,
    pub states: u64,
}

/// All the clauses between a node and one other.
pub struct Relation {
    pub other: usize,
    /// For each state of the node, those of the other that go with it.
    pub partners: Matrix,
    /// The most states of the node that one of the other refuses. While more are left, the other loses none.
    pub most_refused: usize,
}

#[derive(Default)]
pub struct Node {
    pub size: usize,
    pub words: Range<usize>,
    /// Those that refuse the most come first.
    pub relations: Vec<Relation>,
    /// Places in `Rules::clauses`.
    pub clauses: Vec<usize>,
    /// Whether a gate is tied to it, so that only propagation can judge a change.
    pub has_gates: bool,
    /// A place in `Rules::components`.
    pub component: usize,
}

#[derive(Default)]
pub struct Rules {
    /// The columns come first.
    pub nodes: Vec<Node>,
    /// Those of one node, or of more than two.
    pub clauses: Vec<Vec<Term>>,
    /// No clause joins the columns of two.
    pub components: Vec<Vec<u16>>,
}

/// Some states of a node: those in which a variable or a clause holds.
#[derive(Clone)]
struct Meaning {
    node: usize,
    states: Vec<u64>,
}

impl Rules {
    /// `engine` has assumed the facts of the part.
    pub fn new(problem: &Problem, columns: &[Column], symbols: &[Symbol], engine: &mut Engine) -> Self {
        let mut rules = Self::default();
        let mut meanings = vec![None; problem.variables];
        for column in columns {
            let own = &symbols[column.symbols.start.into()..column.symbols.end.into()];
            let node = rules.add_node(own.len());
            let values: FxHashSet<Var> =
                problem.choices[column.parameter].iter().filter_map(|choice| Some(choice.lit?.var())).collect();
            for (variable, states) in decided_by(own, engine) {
                // A value belongs to its own column, though another may decide it too.
                if meanings[variable.index()].is_none() || values.contains(&variable) {
                    meanings[variable.index()] = Some(Meaning { node, states });
                }
            }
        }
        let mut relations = BTreeMap::new();
        let mut ties = Vec::new();
        for clause in problem.clauses.iter().filter(|clause| !engine.satisfies(clause)) {
            let open = clause.iter().copied().filter(|&lit| engine.is_open(lit));
            let Some(parts) = rules.translate(open, &mut meanings) else { continue };
            let last = parts[parts.len() - 1].node;
            for part in &parts {
                rules.nodes[part.node].has_gates |= last >= columns.len();
                ties.push([part.node, last]);
            }
            if let [first, second] = &parts[..] {
                rules.relate(first, second, &mut relations);
                rules.relate(second, first, &mut relations);
            } else {
                rules.add_clause(&parts);
            }
        }
        for (&[node, other], partners) in &relations {
            let back = &relations[&[other, node]];
            let fewest = (0..back.rows()).map(|state| bits::count(back.row(state))).min().unwrap_or(0);
            let most_refused = partners.rows() - fewest;
            rules.nodes[node].relations.push(Relation { other, partners: partners.clone(), most_refused });
        }
        for node in &mut rules.nodes {
            node.relations.sort_by_key(|relation| Reverse(relation.most_refused));
        }
        rules.find_components(columns.len(), &ties);
        rules
    }

    fn add_node(&mut self, size: usize) -> usize {
        let first = self.nodes.last().map_or(0, |last| last.words.end);
        self.nodes.push(Node { size, words: first..first + bits::words_for(size), ..Node::default() });
        self.nodes.len() - 1
    }

    pub fn all_states(&self, node: usize) -> Vec<u64> {
        bits::from_fn(self.nodes[node].size, |_| true)
    }

    /// In the order of the nodes. `None` for a clause that always holds.
    fn translate(
        &mut self,
        clause: impl Iterator<Item = Lit>,
        meanings: &mut [Option<Meaning>],
    ) -> Option<Vec<Meaning>> {
        let mut parts: BTreeMap<usize, Vec<u64>> = BTreeMap::new();
        for lit in clause {
            let Meaning { node, states } = meanings[lit.var().index()]
                .get_or_insert_with(|| Meaning { node: self.add_node(2), states: bits::collect(2, [1]) });
            let part = parts.entry(*node).or_insert_with(|| bits::empty(self.nodes[*node].size));
            if lit.is_positive() {
                bits::unite(part, states);
            } else {
                let mut others = self.all_states(*node);
                bits::subtract(&mut others, states);
                bits::unite(part, &others);
            }
        }
        parts.retain(|_, states| !bits::is_empty(states));
        let can_fail = parts.iter().all(|(&node, states)| bits::count(states) < self.nodes[node].size);
        can_fail.then(|| parts.into_iter().map(|(node, states)| Meaning { node, states }).collect())
    }

    fn relate(&self, own: &Meaning, other: &Meaning, relations: &mut BTreeMap<[usize; 2], Matrix>) {
        let size = self.nodes[own.node].size;
        let partners = relations.entry([own.node, other.node]).or_insert_with(|| {
            let mut partners = Matrix::new(0, self.nodes[other.node].size);
            let all = self.all_states(other.node);
            for _ in 0..size {
                partners.push(&all);
            }
            partners
        });
        for state in (0..size).filter(|&state| !bits::has(&own.states, state)) {
            bits::intersect(partners.row_mut(state), &other.states);
        }
    }

    fn add_clause(&mut self, parts: &[Meaning]) {
        let mut terms = Vec::new();
        for Meaning { node, states } in parts {
            self.nodes[*node].clauses.push(self.clauses.len());
            let words = self.nodes[*node].words.clone().zip(states);
            terms.extend(words.map(|(word, &states)| Term { node: *node, word, states }));
        }
        self.clauses.push(terms);
    }

    fn find_components(&mut self, columns: usize, ties: &[[usize; 2]]) {
        let mut joined = UnionFind::new(self.nodes.len());
        for &[node, other] in ties {
            joined.union(node, other);
        }
        let mut places = vec![None; self.nodes.len()];
        for column in 0..columns {
            let place = *places[joined.find_mut(column)].get_or_insert(self.components.len());
            if place == self.components.len() {
                self.components.push(Vec::new());
            }
            self.components[place].push(column as u16);
            self.nodes[column].component = place;
        }
    }

    /// Whether the clauses of a column without gates hold, where each column has the state that `state_of` gives.
    #[inline]
    pub fn allow(&self, column: usize, state_of: impl Fn(usize) -> usize) -> bool {
        let holds = |term: &Term| {
            let state = state_of(term.node);
            self.nodes[term.node].words.start + state / 64 == term.word && term.states >> (state % 64) & 1 == 1
        };
        let Node { relations, clauses, .. } = &self.nodes[column];
        let own = state_of(column);
        relations.iter().all(|relation| relation.partners.has(own, state_of(relation.other)))
            && clauses.iter().all(|&clause| self.clauses[clause].iter().any(holds))
    }
}

/// The variables that every symbol of a column decides, each with the states in which it holds.
fn decided_by(symbols: &[Symbol], engine: &mut Engine) -> Vec<(Var, Vec<u64>)> {
    let ground = engine.level();
    let mut decided = Vec::new();
    for (state, lit) in symbols.iter().filter_map(|symbol| symbol.lit).enumerate() {
        let is_possible = engine.assume(lit);
        debug_assert!(is_possible, "no test has a symbol");
        if state == 0 {
            decided.extend(engine.since(ground).iter().map(|lit| (lit.var(), bits::empty(symbols.len()))));
        }
        decided.retain(|(variable, _)| !engine.is_open(variable.positive()));
        for (_, states) in decided.iter_mut().filter(|(variable, _)| engine.is_true(variable.positive())) {
            bits::insert(states, state);
        }
        engine.undo(ground);
    }
    decided
}
