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
