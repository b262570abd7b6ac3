use std::sync::atomic::AtomicBool;

use super::*;
use crate::input::{Source, Table};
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
    let cells = ["=1+1", "@x", "-2.5", "-2+3", "+", "a;b \"c\""];
    let csv = Sheet::new(cells).to_csv();
    assert_eq!(csv, "\u{feff}'=1+1,'@x,-2.5,'-2+3,+,\"a;b \"\"c\"\"\"\r\n");
    let table = Table::parse(&Source::new("t", csv).text(&mut Vec::new()).unwrap()).unwrap();
    assert_eq!(table.rows[0].cells().collect::<Vec<_>>(), cells);
}
