//! A table of items by tests, as the user stated it.

use serde::{Deserialize, Serialize};

use super::Layout;
use crate::input::Scale;

pub const UNKNOWN: u16 = u16::MAX;

/// One test's result for every item.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub states: Vec<String>,
    /// A place in `states`, or `UNKNOWN`.
    pub cells: Vec<u16>,
}

impl Column {
    pub fn separates(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.cells[a], self.cells[b]);
        a != b && a != UNKNOWN && b != UNKNOWN
    }

    pub fn text(&self, item: usize) -> &str {
        self.states.get(self.cells[item] as usize).map_or("?", String::as_str)
    }
}

/// All of a problem but its cells, which can be too many to send to the page.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub items: Vec<String>,
    /// Distinct.
    pub tests: Vec<String>,
    pub costs: Vec<i64>,
    pub scale: Scale,
    /// Whether the table gives costs, even if they are not used.
    pub priced: bool,
    pub layout: Layout,
    pub forced_in: Vec<usize>,
    pub forced_out: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub listing: Listing,
    pub columns: Vec<Column>,
    pub redundancy: usize,
}
