use std::sync::atomic::AtomicBool;

use super::*;
use crate::input::{Source, Table, formulas};
use crate::job::{self, Request};

/// One project file and one link for each workspace, as each released version wrote them. Never edit these.
const FIXTURES: [(&str, &str); 3] = [
    (include_str!("../../tests/fixtures/v1-release.json"), include_str!("../../tests/fixtures/v1-release.link")),
    (include_str!("../../tests/fixtures/v1-pairwise.json"), include_str!("../../tests/fixtures/v1-pairwise.link")),
    (include_str!("../../tests/fixtures/v1-identify.json"), include_str!("../../tests/fixtures/v1-identify.link")),
];

/// Whether every field of `old` is still in `new`, unchanged.
fn survives(old: &serde_json::Value, new: &serde_json::Value) -> bool {
    old.as_object().map_or(old == new, |fields| fields.iter().all(|(name, value)| survives(value, &new[name])))
}

#[test]
fn released_projects_and_links_open_whole() {
    for (file, link) in FIXTURES {
        let project = Project::from_file(file.as_bytes()).unwrap();
        assert_eq!(Project::from_fragment(&link.trim()[1..]), Ok(project.clone()));
        assert!(survives(&serde_json::from_str(file).unwrap(), &serde_json::from_slice(&project.to_file()).unwrap()));
        let report = job::run(&project.request, project.report, 1, &AtomicBool::new(false), &|_| {}).unwrap();
        assert!(report.unchecked && report.status() == Some("optimal"));
    }
}

#[test]
fn a_link_that_is_cut_or_altered_anywhere_is_refused_or_unharmed() {
    let project = Project::from_file(FIXTURES[2].0.as_bytes()).unwrap();
    let link = project.to_fragment();
    for place in 0..link.len() {
        assert!(Project::from_fragment(&link[..place]).is_err(), "cut at {place}");
        let altered = format!("{}Q{}", &link[..place], &link[place + 1..]);
        assert!(Project::from_fragment(&altered).ok().is_none_or(|opened| opened == project), "altered at {place}");
    }
}

#[test]
fn newer_versions_and_bombs_are_refused() {
    assert!(Project::from_file(br#"{"shortlist": 2, "request": []}"#).unwrap_err().cause.contains("format 2"));
    let input = Source::new("big", vec![b' '; crate::input::limits::FILE_BYTES + 1]);
    let bomb = Project::new(Request { input, ..Request::default() }, None, View::default()).to_fragment();
    assert!(Project::from_fragment(&bomb).unwrap_err().cause.contains("unpacks to more"));
}

#[test]
fn formulas_are_guarded_in_csv_and_read_back_unchanged() {
    let cells = ["=1+1", "@x", "-2.5", "-2+3", "+", "a;b \"c\"", "x;=1+1;y"];
    let csv = Sheet::new(cells).to_csv();
    assert_eq!(csv, "\u{feff}'=1+1,'@x,-2.5,'-2+3,+,\"a;b \"\"c\"\"\",\"x;'=1+1;y\"\r\n");
    let table = Table::parse(&Source::new("t", csv).text(&mut Vec::new()).unwrap()).unwrap();
    assert_eq!(table.rows[0].cells().collect::<Vec<_>>(), cells);
}

#[test]
fn no_separator_turns_any_text_into_a_formula() {
    let parts =
        ["x", "1", "-2", "=1+1", "＝1", "＋", "－", "＠a", "@", "+", ";", ",", "\t", "\n", "\r\n", "\"", "'", " "];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let mut text = |_| (0..rng.usize(1..6)).map(|_| parts[rng.usize(..parts.len())]).collect::<String>();
        let cells: Vec<String> = (0..3).map(&mut text).collect();
        let csv = Sheet::new(cells.clone()).to_csv();
        for separator in [b',', b';', b'\t'] {
            let mut reader = csv::ReaderBuilder::new();
            let reader = reader.has_headers(false).flexible(true).delimiter(separator).from_reader(csv.as_bytes());
            for record in reader.into_records().map(Result::unwrap) {
                for cell in record.iter().map(str::trim) {
                    let harmless = ["+", "-"].contains(&cell) || cell.parse::<f64>().is_ok();
                    assert!(harmless || !cell.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']), "{csv:?}");
                }
            }
        }
        for cell in cells {
            assert_eq!(formulas::unguarded(&formulas::guarded(&cell)), cell);
        }
    }
}
