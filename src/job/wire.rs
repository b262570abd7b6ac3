//! What passes between the page and the worker, as JSON.

use input::{Error, Reading};
use serde::{Deserialize, Serialize};

use super::{Event, Excerpt, Report, Request};

/// What the page sends to the worker.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Order {
    pub request: Request,
    /// A report to verify instead of solving, as JSON.
    pub stored: Option<String>,
    /// Whether the search goes on from that report instead.
    pub improves: bool,
    /// Whether the search waits until the page has drawn what was read.
    pub waits: bool,
    pub deliver: Delivery,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Delivery {
    #[default]
    Report,
    /// The result JSON alone, for benchmarks.
    Json,
    /// A suite as FeatureIDE configurations.
    Configurations,
    /// The cells that the answer uses, for a link.
    Excerpt,
    /// How a table is read, with all its rows.
    Reading,
    /// The question as an LP file, without solving it.
    Lp,
}

/// What the worker sends to the page.
#[derive(Serialize, Deserialize)]
pub enum Message {
    Event(Event),
    Done(Report),
    /// A file in Base64.
    File(String),
    Excerpt(Excerpt),
    Reading(Box<Reading>),
    Failed(Error),
}

impl Message {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a message has only string keys")
    }
}
