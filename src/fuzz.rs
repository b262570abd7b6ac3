//! Seeded fuzzing of every reader and of stored answers: whatever the bytes, a job ends in an answer or a plain error.
//!
//! `SHORTLIST_FUZZ=1000000 cargo test fuzz` runs longer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use input::{Fault, Source};
use search::Shared;
use serde_json::Value;

use crate::job::{Event, Report, Request, Task, run, summary, to_json};
use crate::share::Project;

const FEATUREIDE: &str = "<featureModel><struct><and name='R'><alt mandatory='true' name='G'><feature name='A'/><feature name='B'/></alt>\
<or abstract='true' name='O'><feature name='C'/></or></and></struct><constraints><rule><eq><disj><var>A</var><not><var>C</var></not></disj>\
<conj><var>B</var><var>O</var></conj></eq></rule></constraints></featureModel>";
const IMPORTING: &str = "namespace n\nimports\n part as p\nfeatures\n R {constraints [p.X => Y], a {b 'c'}}\n  [1..2] /* c */\n   p.P\n   Y\n";
const COFFEE: &[u8] = include_bytes!("../public/examples/coffee-machine.uvl");

const MAIN_FILES: [(Task, &[u8]); 20] = [
    (Task::Release, include_bytes!("../public/examples/library-backlog.csv")),
    (Task::Release, include_bytes!("../tests/fixtures/library-backlog.xlsx")),
    (Task::Release, b"2\n2\n3 4\n1\n5\n1\n1 3\n2\n10 2 2 3\n7 1 1\n"),
    (Task::Pairwise, include_bytes!("../public/examples/cargo-bike.xml")),
    (Task::Inspect, COFFEE),
    (Task::Inspect, FEATUREIDE.as_bytes()),
    (Task::Pairwise, IMPORTING.as_bytes()),
    (Task::Pairwise, b"c 1 A\np cnf 4 3\n1 -2 0\n2 3 4 0\n-1 -4 0\n"),
    (Task::Pairwise, b"A: 1, 2 (3), ~4\nB: x|y, z\nC @ 1: <A>\n{A, B} @ 2\nIF [A] < [C] OR NOT [B] LIKE \"x*\" THEN [C] IN {1, 2} ELSE IsNegative(A);\n"),
    (Task::Pairwise, b"[Parameter]\na (int) : 1, 2, 3; 0\nb (int) : 0..2\nc (boolean) : true, false\n[Relation]\nR1 : (a, b, c, 3)\n[Constraint]\n!c => a % b + 1 >= -b * 2\n"),
    (Task::Pairwise, b"jobs:\n t:\n  strategy:\n   matrix:\n    os: &o [a, 'b']\n    n: [1, {k: *o}]\n    exclude:\n     - {os: a, n: 1}\n    include:\n     - {os: b, n: 1}\n"),
    (Task::Pairwise, b"OS,Size,Fast\nLinux,1,yes\nmacOS,2,no\nWindows,,\n"),
    (Task::Release, include_bytes!("../tests/fixtures/spring-backlog.xls")),
    (Task::Release, b"Summary,Issue key,Issue Type,Status,Priority,Estimate,Parent\nA,P-1,Epic,Open,Must,,\nB,P-2,Story,Done,P1,1w 2d,P-1\nC,P-3,Sub-task,New,Won't,1-2h,P-2\nD,P-4,Task,New,Should,1:30,P-1\n"),
    (Task::Release, b"#,Idea,Reach,Impact,Confidence,Size\n1,A,2k,High,80%,XL\n1.1,B,10,0.5,50,S\n,Total,,,,10\n"),
    (Task::Identify, b"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\n1\t5\t.\tA\tG,T\t.\t.\t.\tGT:DP\t0|1:3\t2/2\n"),
    (Task::Identify, b"#NEXUS\nbegin data; dimensions nchar=2; format symbols=\"012\" matchchar=.; charstatelabels 1 'a b'/x y, 2 c;\nmatrix [c]\np 0(01)\nq .2\nr 1?;end;"),
    (Task::Identify, b"Cats\nm\nn\nPOP\nw , 0102 0303\nx , 0201 0000\nPOP\ny , 0101 0304\n"),
    (Task::Identify, b"sample,pop,m,,n,\nw,P,120,124,A,T\nx,P,124,0,{01},0/1\ny,Q,NA,V,C,C\n"),
    (Task::Identify, include_bytes!("../public/examples/heat-pump-faults.csv")),
];

const SNIPPETS: [&str; 28] = [
    "\n",
    "\t",
    " ",
    ",",
    ";",
    "\"",
    "'",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "&",
    ":",
    "-",
    ".",
    "0",
    "é",
    "\u{feff}",
    "e99",
    "cost",
    "18446744073709551615",
    "999999999999999",
    "0.000000001",
    "<!--",
];

fn rounds() -> u64 {
    std::env::var("SHORTLIST_FUZZ").map_or(6000, |count| count.parse().unwrap())
}

fn mutated(bytes: &[u8], rng: &mut Rng) -> Source {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..40) * rng.usize(..2)).min(bytes.len());
        match rng.u8(..8) {
            0 => bytes.truncate(start),
            1 => _ = bytes.splice(start..end, [rng.u8(..)]),
            2 => _ = bytes.drain(start..end),
            3 => _ = bytes.splice(start..start, bytes[start..end].to_vec()),
            _ => {
                _ = bytes.splice(
                    start..(start + rng.usize(..2)).min(bytes.len()),
                    SNIPPETS[rng.usize(..SNIPPETS.len())].bytes(),
                )
            }
        }
    }
    Source::new("fuzzed", bytes)
}

fn ends_well(mut request: Request, stored: Option<Report>, seed: u64) {
    request.settings.time_limit = Some(0.001);
    let subject = Shared::new(None);
    let forged = stored.is_some();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let keep = |event| {
            if let Event::Loaded(loaded) = event {
                *subject.lock() = Some(loaded)
            }
        };
        let report = run(&request, stored.into(), 1, &AtomicBool::new(false), &keep)?;
        let subject = subject.lock().take().unwrap();
        Ok((summary::headline(&subject, &report), to_json(&subject, &report)))
    }));
    let well = |outcome: &input::Result<_>| {
        outcome.as_ref().err().is_none_or(|error| forged || matches!(error.fault, Fault::Input | Fault::Unsure))
    };
    assert!(
        outcome.as_ref().is_ok_and(well),
        "seed {seed}: {outcome:?}\n{}",
        String::from_utf8_lossy(&request.input.bytes)
    );
}

#[test]
fn readers_survive_damaged_files() {
    for seed in 0..rounds() {
        let mut rng = Rng::with_seed(seed);
        let mut request = Request::default();
        match rng.usize(..MAIN_FILES.len() + 2).checked_sub(2).map(|place| MAIN_FILES[place]) {
            Some((task, bytes)) => {
                (request.task, request.input) = (if rng.bool() { task } else { Task::Detect }, mutated(bytes, &mut rng))
            }
            None if rng.bool() => {
                request.task = Task::Pairwise;
                request.input = Source::new("m", COFFEE);
                let products = Some(mutated(include_bytes!("../public/examples/coffee-sales.csv"), &mut rng));
                *(if rng.bool() { &mut request.priorities } else { &mut request.suite }) = products;
            }
            None => {
                request.task = Task::Release;
                request.input = Source::new("b", include_bytes!("../public/examples/clinic-backlog.csv"));
                request.customers = Some(mutated(include_bytes!("../public/examples/clinic-customers.csv"), &mut rng));
            }
        }
        if request.task == Task::Pairwise {
            request.imports.push(Source::new("part.uvl", "features\n P\n  optional\n   X\n"));
        }
        request.release.front = rng.bool();
        if rng.u8(..4) == 0 {
            request.release.releases = "20%,20%".to_owned();
        }
        request.table.accepted = rng.bool();
        ends_well(request, None, seed);
    }
}

/// Changes one value somewhere in a JSON document.
fn forge(value: &mut Value, rng: &mut Rng) {
    let pick = |count: usize, rng: &mut Rng| rng.usize(..count);
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let place = pick(fields.len(), rng);
            if let Some(field) = fields.values_mut().nth(place) {
                forge(field, rng);
            }
        }
        Value::Array(items) if !items.is_empty() => match (pick(items.len(), rng), rng.u8(..6)) {
            (place, 0) => _ = items.remove(place),
            (place, 1) => items.push(items[place].clone()),
            (place, _) => forge(&mut items[place], rng),
        },
        Value::Number(_) => *value = [0, 1, 3, -1, 99_999, i64::MAX, i64::MIN][pick(7, rng)].into(),
        Value::Bool(truth) => *truth ^= true,
        Value::String(text) => *text = ["", "AAAAAAAAAAA", "//////////8//////////w", "-1"][pick(4, rng)].to_owned(),
        _ => {}
    }
}

#[test]
fn forged_projects_are_refused_or_verified() {
    let files = [
        include_str!("../tests/fixtures/v1-release.json"),
        include_str!("../tests/fixtures/v1-pairwise.json"),
        include_str!("../tests/fixtures/v1-identify.json"),
        include_str!("../tests/fixtures/v2-release.json"),
        include_str!("../tests/fixtures/v2-pairwise.json"),
        include_str!("../tests/fixtures/v2-identify.json"),
        include_str!("../tests/fixtures/v2-parameters.json"),
        include_str!("../tests/fixtures/v3-release.json"),
    ];
    for seed in 0..rounds() / 2 {
        let mut rng = Rng::with_seed(seed);
        let mut document: Value = serde_json::from_str(files[rng.usize(..files.len())]).unwrap();
        forge(if rng.bool() { &mut document["report"]["answer"] } else { &mut document }, &mut rng);
        if let Ok(project) = Project::from_file(document.to_string().as_bytes()) {
            ends_well(project.request, project.report, seed);
        }
    }
}
