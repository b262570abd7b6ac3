//! What the user asks of a feature model.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    #[default]
    Concrete,
    All,
    Leaves,
}

/// How products get weights where no file gives them (Ferrer et al., section 5.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Weighting {
    Rank,
    Random,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Goal {
    #[default]
    Smallest,
    Steepest,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub features: Scope,
    /// Where not empty, these features count instead.
    pub only: Vec<String>,
    pub ignore: Vec<String>,
    pub force_on: Vec<String>,
    pub force_off: Vec<String>,
    pub strength: usize,
    pub weights: Option<Weighting>,
    /// The percentage of products that get a generated weight.
    pub prioritised: f64,
    pub goal: Goal,
    /// The percentage of coverage at which the suite may end.
    pub level: f64,
    pub front: bool,
    /// The most products that the user can afford.
    pub size: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            features: Scope::Concrete,
            only: Vec::new(),
            ignore: Vec::new(),
            force_on: Vec::new(),
            force_off: Vec::new(),
            strength: 2,
            weights: None,
            prioritised: 20.0,
            goal: Goal::Smallest,
            level: 100.0,
            front: false,
            size: None,
        }
    }
}

impl Options {
    /// Fewer features than the strength have no such tuples, so what they do have is covered.
    pub fn for_features(&self, features: usize) -> Self {
        Self { strength: self.strength.min(features.max(2)), ..self.clone() }
    }

    /// Whether the answer may leave pairs uncovered on purpose.
    pub fn is_partial(&self) -> bool {
        self.level < 100.0 || self.size.is_some()
    }
}
