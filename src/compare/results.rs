//! The measurements of a comparison.

use input::{plural, with_commas};
use serde::{Deserialize, Serialize};

/// A staircase by rising x: cost and value, or products and coverage.
pub type Curve = Vec<Spot>;

/// How the names of the measures of time start.
pub const SECONDS: &str = "Seconds";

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
    #[serde(default)]
    pub is_random: bool,
    pub trials: Vec<Trial>,
    /// The worst, median and best attainment surfaces: what all runs, half of them and any of them reached.
    pub surfaces: [Curve; 3],
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    #[serde(default)]
    pub file: String,
    pub measures: Vec<String>,
    pub entrants: Vec<Entrant>,
    pub planned: usize,
    /// The exact front, where the default method proved it.
    pub exact: Curve,
    pub notes: Vec<String>,
    /// The results on each further file.
    #[serde(default)]
    pub more: Vec<Results>,
    /// Whether each trial is a mean over one file, so that the entrants' trials go in step.
    #[serde(skip)]
    pub is_overall: bool,
}

impl Results {
    pub fn files(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(&self.more)
    }

    pub fn headline(&self) -> String {
        let trials = self.files().flat_map(|file| &file.entrants).flat_map(|entrant| &entrant.trials);
        let cut = trials.clone().filter(|trial| trial.cut_short).count();
        let cut = if cut > 0 { format!("; the time limit cut in on {cut}") } else { String::new() };
        let files = if self.more.is_empty() { String::new() } else { format!(" on {} files", self.more.len() + 1) };
        format!(
            "{} of {} of {}{files} finished{cut}.",
            with_commas(trials.count().to_string()),
            plural(self.files().map(|file| file.planned).sum(), "run"),
            plural(self.entrants.len(), "method")
        )
    }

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
