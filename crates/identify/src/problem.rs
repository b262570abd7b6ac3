//! A table of items by tests, as the user stated it.

use input::Scale;
use serde::{Deserialize, Serialize};

use super::Layout;

pub const UNKNOWN: u16 = u16::MAX;

/// A result that is one of several states, though not of all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mixture {
    pub text: String,
    pub states: Vec<u16>,
}

/// One test's result for every item.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Column {
    pub states: Vec<String>,
    pub mixtures: Vec<Mixture>,
    /// Each a code: a place in `states`, counted on into `mixtures`; or `UNKNOWN`.
    pub cells: Vec<u16>,
}

impl Column {
    /// How many codes there are, besides `UNKNOWN`.
    pub fn codes(&self) -> usize {
        self.states.len() + self.mixtures.len()
    }

    pub fn mixture(&self, code: u16) -> Option<&Mixture> {
        self.mixtures.get(usize::from(code).checked_sub(self.states.len())?)
    }

    /// Whether no state is possible under both codes.
    pub fn differ(&self, a: u16, b: u16) -> bool {
        if a == b || a == UNKNOWN || b == UNKNOWN {
            return false;
        }
        let lone_a = [a];
        let lone_b = [b];
        let first = self.mixture(a).map_or(&lone_a[..], |mixture| &mixture.states);
        let second = self.mixture(b).map_or(&lone_b[..], |mixture| &mixture.states);
        !first.iter().any(|state| second.contains(state))
    }

    pub fn separates(&self, a: usize, b: usize) -> bool {
        self.differ(self.cells[a], self.cells[b])
    }

    pub fn text(&self, item: usize) -> &str {
        let code = self.cells[item];
        self.states
            .get(usize::from(code))
            .or(self.mixture(code).map(|mixture| &mixture.text))
            .map_or("?", String::as_str)
    }
}

/// What the user calls an item and a test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nouns {
    pub item: &'static str,
    pub test: &'static str,
}

impl Nouns {
    pub fn of(has_genotypes: bool) -> Self {
        if has_genotypes { Self { item: "sample", test: "marker" } } else { Self { item: "item", test: "test" } }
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
    pub has_genotypes: bool,
    pub forced_in: Vec<usize>,
    pub forced_out: Vec<usize>,
    /// Each item's place in `class_names`, where only items of different classes need telling apart. Else empty.
    pub classes: Vec<u16>,
    pub class_names: Vec<String>,
    /// The headers of the columns that hold no results.
    pub ignored: Vec<String>,
    /// How the file was read, in one line.
    pub summary: String,
}

impl Listing {
    pub fn nouns(&self) -> Nouns {
        Nouns::of(self.has_genotypes)
    }

    /// What separates look-alikes. A barred test might.
    pub fn no_test(&self) -> String {
        if self.forced_out.is_empty() { "nothing".to_owned() } else { format!("no allowed {}", self.nouns().test) }
    }

    pub fn must_differ(&self, a: usize, b: usize) -> bool {
        self.classes.is_empty() || self.classes[a] != self.classes[b]
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    pub listing: Listing,
    pub columns: Vec<Column>,
    pub redundancy: usize,
}
