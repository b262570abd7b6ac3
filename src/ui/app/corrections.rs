//! Remembers a corrected reading in this browser, for the next file with the same headers.

use std::collections::BTreeMap;

use input::{Reading, TableOptions};
use serde::{Deserialize, Serialize};
use shortlist::job::{Request, Task};

use crate::browser;

/// The parts of a request that say how a table is read. Mended cells and odd rows are one file's own.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Corrections {
    task: Task,
    table: TableOptions,
    backlog_columns: BTreeMap<String, release::ColumnRole>,
    words: BTreeMap<String, String>,
    urgent: Option<release::End>,
    worth: Option<release::Worth>,
    unit: Option<String>,
    default_cost: Option<String>,
    items: Option<identify::Layout>,
    test_columns: BTreeMap<String, identify::Role>,
    class: Option<String>,
    unknown: Vec<String>,
    known: Vec<String>,
    cuts: Vec<String>,
    has_single_columns: bool,
}

impl Corrections {
    fn of(request: &Request) -> Self {
        let release = request.release.clone();
        let identify = request.identify.clone();
        Self {
            task: request.task,
            table: TableOptions { mends: Vec::new(), rows: BTreeMap::new(), ..request.table.clone() },
            backlog_columns: release.columns,
            words: release.words,
            urgent: release.urgent,
            worth: release.worth,
            unit: release.unit,
            default_cost: release.default_cost,
            items: identify.items,
            test_columns: identify.columns,
            class: identify.class,
            unknown: identify.unknown,
            known: identify.known,
            cuts: identify.cuts,
            has_single_columns: identify.has_single_columns,
        }
    }

    /// None but the workspace.
    pub fn only(task: Task) -> Self {
        Self { task, ..Self::default() }
    }

    pub fn apply(self, request: &mut Request) {
        let Request { task, table, release, identify, .. } = request;
        *task = self.task;
        *table = self.table;
        release.columns = self.backlog_columns;
        release.words = self.words;
        release.urgent = self.urgent;
        release.worth = self.worth;
        release.unit = self.unit;
        release.default_cost = self.default_cost;
        identify.items = self.items;
        identify.columns = self.test_columns;
        identify.class = self.class;
        identify.unknown = self.unknown;
        identify.known = self.known;
        identify.cuts = self.cuts;
        identify.has_single_columns = self.has_single_columns;
    }
}

pub fn is_corrected(request: &Request) -> bool {
    !request.table.mends.is_empty()
        || !request.table.rows.is_empty()
        || Corrections::of(request) != Corrections::only(request.task)
}

/// The next file may raise other questions, and those are asked.
pub fn remember(request: &Request, reading: &Reading) {
    let mut corrections = Corrections::of(request);
    corrections.table.accepted_questions = reading.doubts.iter().map(|doubt| doubt.question.clone()).collect();
    browser::keep_reading(&reading.signature, serde_json::to_string(&corrections).ok());
}

/// Undoing a correction also takes it out of the memory.
pub fn update_memory(request: &Request, reading: Option<&Reading>) {
    if let Some(reading) = reading.filter(|reading| is_remembered(reading)) {
        remember(request, reading);
    }
}

pub fn forget(reading: &Reading) {
    browser::keep_reading(&reading.signature, None);
}

pub fn is_remembered(reading: &Reading) -> bool {
    browser::kept_reading(&reading.signature).is_some()
}

/// The request with what is remembered for its headers, where that changes it.
pub fn recall(request: &Request, reading: &Reading) -> Option<Request> {
    let mut corrections: Corrections = serde_json::from_str(&browser::kept_reading(&reading.signature)?).ok()?;
    corrections.table.accepted = false;
    corrections.table.sheet.take_if(|sheet| !reading.sheets.contains(sheet));
    let mut corrected = request.clone();
    corrections.apply(&mut corrected);
    (corrected.task != Task::Detect && corrected != *request).then_some(corrected)
}
