//! Brings links, project files and stored work of earlier versions up to date. `tests/fixtures` has some of each.
//!
//! `upgrade` rewrites the stored JSON. Where a version may have read its files differently, it says so in the request,
//! and the job then asks here whether the stored answer still holds.

use encoding_rs::WINDOWS_1252;
use input::{Form, Result, Source};
use search::Control;
use serde::Deserialize;
use serde_json::Value;

use super::problem::Problem;
use super::solve::{Attempt, solve};
use super::{Answer, Request, Task};

/// Of links, project files and stored work.
pub const VERSION: u64 = 3;

pub(super) const SOLVED_AGAIN: &str =
    "This work was saved by an earlier version, which read its file differently. It has been solved again.";

/// How long a better answer than the stored one is looked for.
const SECONDS: f64 = 1.0;

/// Turns a project of an earlier `version` into one of today's. What is damaged stays so, for the reader to refuse.
pub fn upgrade(project: &mut Value, version: u64) {
    if version < 2 {
        from_version_1(project);
    }
    if version < 3 {
        from_version_2(project);
    }
    set(project, &["shortlist"], VERSION.into());
}

fn set(mut document: &mut Value, path: &[&str], value: Value) {
    for key in path {
        if !document.is_object() && !document.is_null() {
            return;
        }
        document = &mut document[key];
    }
    *document = value;
}

/// That version kept no folders of imports, never asked how to read a table, and had a tab for the columns.
fn from_version_1(project: &mut Value) {
    set(project, &["request", "loose_imports"], true.into());
    set(project, &["request", "table", "accepted"], true.into());
    set(project, &["request", "read_differently"], true.into());
    let shows_columns = project["view"]["tab"] == "Columns";
    set(project, &["view", "reading"], shows_columns.into());
}

/// That version passed over mistakes in a rule, asked less about tables, and took notes as a parameter and 0 as free.
fn from_version_2(project: &mut Value) {
    let table = &project["request"]["table"];
    let is_typed = table["accepted"] == true && table["header"] == 1;
    set(project, &["request", "table", "is_bare"], is_typed.into());
    set(project, &["request", "table", "accepted"], true.into());
    set(project, &["request", "pairwise", "reading", "lenient"], true.into());
    set(project, &["request", "pairwise", "reading", "notes"], "parameter".into());
    if project["request"]["task"] == "release" {
        set(project, &["request", "release", "words", "cost:0"], "0".into());
    }
    set(project, &["request", "read_by_version_2"], true.into());
    keep_decoding_of_version_2(project);
    if is_typed && project["request"]["task"] != "pairwise" {
        keep_typed_sheet(project);
    }
    if let Some(answer) = project.pointer_mut("/report/answer") {
        merge_suites(answer);
    }
}

/// It wrote a typed sheet as a file with tabs and quotes. Typed parameters were a PICT text, and stay one.
fn keep_typed_sheet(project: &mut Value) {
    let input = &project["request"]["input"];
    let is_sheet = input["name"] == "backlog.tsv" || input["name"] == "items.tsv";
    let Some(text) = input["text"].as_str().filter(|text| is_sheet && text.contains('\t')) else { return };
    let unquoted = |cell: &str| {
        let inner = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inner.map_or(cell.to_owned(), |inner| inner.replace("\"\"", "\""))
    };
    let line = |line: &str| line.split('\t').map(unquoted).collect::<Vec<_>>().join("\t") + "\n";
    let text: String = text.lines().map(line).collect();
    set(project, &["request", "input", "text"], text.into());
    set(project, &["request", "input", "form"], "typed".into());
}

/// It had one kind of suite for feature models, with products, and another for parameters.
fn merge_suites(answer: &mut Value) {
    let rename = |object: &mut Value| {
        if let Some(products) = object.as_object_mut().and_then(|fields| fields.remove("products")) {
            object["tests"] = products;
        }
    };
    if let Some(suite) = answer.pointer_mut("/pairwise/suite") {
        rename(suite);
        set(suite, &["grounds"], Value::Null);
        for point in suite.get_mut("front").and_then(Value::as_array_mut).into_iter().flatten() {
            rename(point);
        }
    } else if let Some(suite) = answer.get_mut("tests").map(Value::take) {
        *answer = serde_json::json!({ "pairwise": { "suite": suite } });
    }
}

/// It had its own way to decode text. Pins and edits name rows as it read them, so that way must stay.
fn keep_decoding_of_version_2(project: &mut Value) {
    for field in ["input", "customers", "priorities", "suite", "more_suite", "more_inputs", "imports"] {
        let files = match project.pointer_mut(&format!("/request/{field}")) {
            Some(Value::Array(files)) => &mut files[..],
            Some(file) => std::slice::from_mut(file),
            None => &mut [],
        };
        for file in files {
            if let Ok(source) = Source::deserialize(&*file) {
                *file = serde_json::json!(with_encoding_of_version_2(source));
            }
        }
    }
}

/// What a packed file holds shows only once it is unpacked. Only the work of earlier versions has an encoding set.
pub(super) fn after_unpacking(source: Source) -> Source {
    if source.encoding.is_some() && source.form == Form::Inflated { with_encoding_of_version_2(source) } else { source }
}

fn with_encoding_of_version_2(source: Source) -> Source {
    if let Some(mark) = missing_utf16_mark(&source) {
        Source { bytes: [&mark, &*source.bytes].concat().into(), ..source }
    } else if str::from_utf8(&source.bytes).is_err() {
        let bytes = source.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&source.bytes).into();
        Source { bytes, encoding: Some(WINDOWS_1252), ..source }
    } else {
        source
    }
}

/// Version 2 took a text with a zero in every other byte for UTF-16.
fn missing_utf16_mark(source: &Source) -> Option<[u8; 2]> {
    let head = &source.bytes[..source.bytes.len().min(1024)];
    let [even, odd] = [0, 1].map(|offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count());
    let is_utf16 = even.max(odd) * 4 > head.len() && even.min(odd) * 20 < head.len();
    let has_mark = matches!(head, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    (is_utf16 && !has_mark).then_some(if even > odd { [0xfe, 0xff] } else { [0xff, 0xfe] })
}

/// Version 1 took every table that it did not know for one of items by tests.
pub(super) fn is_misplaced_backlog(request: &Request) -> bool {
    request.read_differently
        && request.task == Task::Identify
        && request
            .input
            .tables(&mut Vec::new())
            .is_ok_and(|tables| release::evidence(&tables[0]) == release::Evidence::Export)
}

/// Whether a stored answer fails, or is beaten, only because its files are now read differently.
pub(super) fn is_outdated(problem: &Problem, request: &Request, verified: &Result<Answer>, control: Control) -> bool {
    let is_feature_model = matches!(problem, Problem::Pairwise(instance) if instance.has_features());
    (request.read_differently || (request.read_by_version_2 && !is_feature_model))
        && verified.as_ref().map_or(true, |answer| is_refuted(problem, request, answer, control))
}

/// An answer can be valid under both readings and the best only under the old one. A better answer then shows that.
fn is_refuted(problem: &Problem, request: &Request, stored: &Answer, control: Control) -> bool {
    if let Problem::Pairwise(instance) = problem {
        // Open cells were filled in one fixed way, so the bound does not hold.
        return instance.has_features() && instance.has_open_cells() && stored.suite().is_some();
    }
    let settings = super::Settings::default();
    let found = solve(problem, Attempt::new(request, &settings), control.restarted(Some(SECONDS)), &mut Vec::new());
    match (stored, found.map(|found| found.answer)) {
        (Answer::Release(release::Answer::Plan(old)), Ok(Answer::Release(release::Answer::Plan(new)))) => {
            new.value > old.bound
        }
        (Answer::Release(release::Answer::Front(old)), Ok(Answer::Release(release::Answer::Front(new)))) => {
            new.points.iter().any(|point| {
                let within = old.points.partition_point(|old| old.cost <= point.cost);
                within == 0 || point.value > old.points[within - 1].ceiling
            })
        }
        (Answer::Identify(old), Ok(Answer::Identify(new))) => new.cost < old.lower_bound,
        _ => false,
    }
}
