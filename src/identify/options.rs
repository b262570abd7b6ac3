//! How to read a table of items by tests, and what to ask of it.

use serde::{Deserialize, Serialize};

/// Where the items are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    #[default]
    Rows,
    Columns,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// `None` to guess.
    pub items: Option<Layout>,
    /// Marks unknown cells, as empty and `?` always do.
    pub missing: String,
    pub unweighted: bool,
    /// How many tests must separate each pair, where so many exist.
    pub redundancy: usize,
    pub force_in: Vec<String>,
    pub force_out: Vec<String>,
    /// How many other panels of the same cost to look for.
    pub alternatives: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            items: None,
            missing: String::new(),
            unweighted: false,
            redundancy: 1,
            force_in: Vec::new(),
            force_out: Vec::new(),
            alternatives: 0,
        }
    }
}
