//! What comes out of a job.

use input::Reading;
use model::{Inspection, Outline};
use pairwise::combinations;
use serde::{Deserialize, Serialize};

use super::Roles;
use crate::compare::Results;

/// The problem that was read, in as much detail as showing its answers takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    Release(release::Problem),
    Model(Outline),
    Parameters(combinations::Listing),
    Table(identify::Listing),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Release(release::Answer),
    Pairwise(pairwise::Answer),
    /// For a parameter model, also of an audit.
    Tests(combinations::TestSuite),
    Audit(pairwise::Audit),
    Inspection(Inspection),
    Identify(identify::Panel),
    Comparison(Results),
}

impl From<release::Answer> for Answer {
    fn from(answer: release::Answer) -> Self {
        Self::Release(answer)
    }
}

impl From<pairwise::Answer> for Answer {
    fn from(answer: pairwise::Answer) -> Self {
        Self::Pairwise(answer)
    }
}

impl From<combinations::TestSuite> for Answer {
    fn from(suite: combinations::TestSuite) -> Self {
        Self::Tests(suite)
    }
}

impl From<pairwise::Audit> for Answer {
    fn from(audit: pairwise::Audit) -> Self {
        Self::Audit(audit)
    }
}

impl From<Inspection> for Answer {
    fn from(inspection: Inspection) -> Self {
        Self::Inspection(inspection)
    }
}

impl From<identify::Panel> for Answer {
    fn from(panel: identify::Panel) -> Self {
        Self::Identify(panel)
    }
}

impl From<Results> for Answer {
    fn from(results: Results) -> Self {
        Self::Comparison(results)
    }
}

impl From<combinations::Outcome> for Answer {
    fn from(outcome: combinations::Outcome) -> Self {
        match outcome {
            combinations::Outcome::Suite(suite) => Self::Tests(suite),
            combinations::Outcome::Void(rules) => Self::Pairwise(pairwise::Answer::Void(rules)),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RunInfo {
    pub method: String,
    pub seed: u64,
    pub threads: usize,
    /// Solving alone, without reading the input.
    pub seconds: f64,
    pub nodes: u64,
}

/// A verified answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub answer: Answer,
    pub run: RunInfo,
    #[serde(default)]
    pub warnings: Vec<String>,
    /// The answer was stored or sent: it is valid, but its bound has not been proven here.
    #[serde(default)]
    pub unchecked: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Event {
    Detected(Roles),
    /// How the input was read as a table. An error or a question may follow.
    Read(Box<Reading>),
    Loaded(Subject),
    /// A sentence on how the first answer is getting on.
    Status(String),
    Progress(Report),
}

impl Report {
    /// `None` where the report is not that of one solve.
    pub fn status(&self) -> Option<&'static str> {
        let proven = match &self.answer {
            Answer::Release(answer) => answer.is_proven(),
            Answer::Pairwise(pairwise::Answer::Suite(suite)) => Some(suite.is_proven()),
            Answer::Pairwise(pairwise::Answer::Void(_)) => None,
            Answer::Tests(suite) if suite.audit.is_none() => Some(suite.lower_bound == suite.tests.len()),
            Answer::Identify(panel) => Some(panel.is_proven()),
            Answer::Tests(_) | Answer::Audit(_) | Answer::Inspection(_) | Answer::Comparison(_) => return None,
        };
        Some(proven.map_or("infeasible", |proven| if proven { "optimal" } else { "feasible" }))
    }
}
