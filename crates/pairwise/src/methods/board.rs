//! What a run has found and proven so far. Kept products are not part of it.

use std::sync::Arc;

use search::Assignment;

use crate::space::tuples::Tuple;

pub type Products = Arc<Vec<Assignment>>;

/// The best suite found of one size.
#[derive(Clone)]
pub struct BestOfSize {
    pub products: Products,
    pub covered: i64,
    pub proven: bool,
}

#[derive(Clone, Default)]
pub struct Board {
    /// The smallest suite that reaches the run's target.
    pub suite: Option<Products>,
    /// Whether the method chose the suite's order.
    pub ordered: bool,
    pub lower_bound: usize,
    /// The largest clique, in which a lone literal may repeat.
    pub clique: Vec<Tuple>,
    /// For the user: the largest without such literals, and the number of independent variables.
    pub apart: Vec<Tuple>,
    pub independent: usize,
    /// The tuples that local search most often left uncovered, the worst first.
    pub stubborn: Vec<Tuple>,
    /// For the sizes 1, 2, …
    pub front: Vec<BestOfSize>,
    pub greedy: Products,
    pub warnings: Vec<String>,
}

impl Board {
    pub fn size(&self) -> usize {
        self.suite.as_ref().map_or(usize::MAX, |suite| suite.len())
    }

    /// True where the suite is the smallest so far.
    pub fn offer(&mut self, suite: Vec<Assignment>) -> bool {
        let is_smaller = suite.len() < self.size();
        if is_smaller {
            debug_assert!(suite.len() >= self.lower_bound, "a suite beats the bound");
            self.suite = Some(Arc::new(suite));
            self.ordered = false;
        }
        is_smaller
    }

    pub fn is_settled(&self) -> bool {
        self.lower_bound >= self.size()
    }
}
