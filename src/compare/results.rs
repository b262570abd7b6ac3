//! The measurements of a comparison.

use serde::{Deserialize, Serialize};

use crate::input::plural;

/// A staircase by rising x: cost and value, or products and coverage.
pub type Curve = Vec<Spot>;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub seed: u64,
    /// One for each measure.
    pub values: Vec<Option<f64>>,
    pub cut_short: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entrant {
    pub name: String,
    pub trials: Vec<Trial>,
    /// The worst, median and best attainment surfaces: what all runs, half of them and any of them reached.
    pub surfaces: [Curve; 3],
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub measures: Vec<String>,
    pub entrants: Vec<Entrant>,
    pub planned: usize,
    /// The exact front, where the default method proved it.
    pub exact: Curve,
    pub notes: Vec<String>,
}

impl Results {
    pub fn finished(&self) -> usize {
        self.entrants.iter().map(|entrant| entrant.trials.len()).sum()
    }

    pub fn headline(&self) -> String {
        let cut = self.entrants.iter().flat_map(|entrant| &entrant.trials).filter(|trial| trial.cut_short).count();
        let cut = if cut > 0 { format!("; the time limit cut in on {cut}") } else { String::new() };
        format!(
            "{} of {} of {} finished{cut}.",
            self.finished(),
            plural(self.planned, "run"),
            plural(self.entrants.len(), "method")
        )
    }
}

#[cfg(not(feature = "worker"))]
impl Results {
    /// For each entrant.
    pub fn samples(&self, measure: usize) -> Vec<Vec<f64>> {
        self.entrants
            .iter()
            .map(|entrant| entrant.trials.iter().filter_map(|trial| trial.values[measure]).collect())
            .collect()
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        self.entrants.iter().map(|entrant| entrant.name.clone())
    }
}
