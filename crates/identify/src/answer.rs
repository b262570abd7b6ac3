//! The answer to a test-cover problem. Links and project files store it without what the verifier fills in.

use serde::{Deserialize, Serialize};

use super::Column;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Panel {
    /// The most telling first.
    pub tests: Vec<usize>,
    pub cost: i64,
    pub lower_bound: i64,
    /// Other panels of the same cost.
    pub alternatives: Vec<Vec<usize>>,
    /// Whether the search for them was exhaustive.
    pub no_other_alternatives: bool,

    /// Pairs separated after each test.
    pub separated: Vec<u64>,
    pub inseparable_pairs: u64,
    /// Pairs that some tests separate, but fewer than the redundancy asks for.
    pub scarce_pairs: u64,
    /// The first groups of items that nothing separates.
    pub inseparable: Vec<Vec<usize>>,
    /// The cells of `tests`.
    pub columns: Vec<Column>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grounds: Option<Grounds>,
}

/// A reason why no panel is cheaper, which a person can check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Grounds {
    /// Any panel with one test fewer has at most this many combinations of results, too few for the items or classes.
    Counting { combinations: usize },
    /// One for each test that is not forced in. No test separates two of these pairs, and no forced test any.
    Pairs(Vec<Witness>),
}

/// Two items, and the test of the panel that separates them. No cheaper test does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    pub items: [usize; 2],
    pub test: usize,
    /// How many other tests separate them too.
    pub others: usize,
}

impl Panel {
    pub fn is_proven(&self) -> bool {
        self.cost == self.lower_bound
    }

    /// Without what the verifier fills in.
    pub fn claims(&self) -> Self {
        let Self { tests, cost, lower_bound, alternatives, no_other_alternatives, .. } = self.clone();
        Self { tests, cost, lower_bound, alternatives, no_other_alternatives, ..Self::default() }
    }
}
