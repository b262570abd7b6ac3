//! The clauses as columns see them: which a change of one cell can break, and which columns they tie together.

use petgraph::unionfind::UnionFind;
use search::Lit;

use crate::combinations::problem::Problem;

#[derive(Clone, Copy)]
pub struct Term {
    pub column: u16,
    lit: Lit,
}

impl Term {
    /// `taken` is the literal of the column's symbol. The variables of the column's other symbols are false.
    #[inline]
    pub fn holds(self, taken: Lit) -> bool {
        if taken.var() == self.lit.var() { taken == self.lit } else { !self.lit.is_positive() }
    }
}

#[derive(Clone, Default)]
pub struct Ties {
    /// Places in `Rules::clauses`.
    pub clauses: Vec<usize>,
    /// Whether further clauses go through variables that stand for no value, so that only propagation can judge them.
    pub has_gates: bool,
    /// A place in `Rules::components`.
    pub component: usize,
}

pub struct Rules {
    pub clauses: Vec<Vec<Term>>,
    /// One for each column.
    pub ties: Vec<Ties>,
    /// No clause joins the columns of two.
    pub components: Vec<Vec<u16>>,
}

impl Rules {
    /// `column_of` has each parameter's column.
    pub fn new(problem: &Problem, column_of: &[u16]) -> Self {
        let columns = column_of.len();
        let mut owners = vec![None; problem.variables];
        for setting in problem.settings() {
            if let Some(lit) = problem.choice(setting).lit {
                owners[lit.var().index()] = Some(column_of[setting.parameter]);
            }
        }
        let node = |lit: &Lit| owners[lit.var().index()].map_or(columns + lit.var().index(), usize::from);
        let mut joined = UnionFind::new(columns + problem.variables);
        let mut rules = Self { clauses: Vec::new(), ties: vec![Ties::default(); columns], components: Vec::new() };
        // Every symbol keeps to the clauses within its own column.
        for clause in problem.clauses.iter().filter(|clause| clause.iter().any(|lit| node(lit) != node(&clause[0]))) {
            let term = |&lit: &Lit| Some(Term { column: owners[lit.var().index()]?, lit });
            let terms: Vec<Term> = clause.iter().filter_map(term).collect();
            for lit in clause {
                joined.union(node(lit), node(&clause[0]));
            }
            let has_gates = terms.len() < clause.len();
            for term in &terms {
                let ties = &mut rules.ties[usize::from(term.column)];
                ties.has_gates |= has_gates;
                if !has_gates && ties.clauses.last() != Some(&rules.clauses.len()) {
                    ties.clauses.push(rules.clauses.len());
                }
            }
            if !has_gates {
                rules.clauses.push(terms);
            }
        }
        let mut places = vec![None; columns + problem.variables];
        for column in 0..columns {
            let place = *places[joined.find_mut(column)].get_or_insert(rules.components.len());
            if place == rules.components.len() {
                rules.components.push(Vec::new());
            }
            rules.components[place].push(column as u16);
            rules.ties[column].component = place;
        }
        rules
    }
}
