use std::sync::atomic::AtomicBool;

use input::Source;
use pairwise::Pick;
use search::Shared;
use serde_json::{Value, json};

use super::mending::MendedTable;
use super::{Change, TypedSheet, grid, numbers};
use crate::job::{self, Event, Request, Start, Task, Workspace};

fn typed(workspace: Workspace, cells: &str) -> Request {
    let mut request = TypedSheet::first_request(workspace);
    TypedSheet::change(&mut request, &Change::pasted(0, 0, cells)).unwrap();
    request
}

fn set(request: &mut Request, row: usize, column: usize, text: &str) {
    TypedSheet::change(request, &Change::cell(row, column, text)).unwrap();
}

fn result(request: &Request) -> Value {
    let subject = Shared::new(None);
    let keep = |event| {
        if let Event::Loaded(loaded) = event {
            *subject.lock() = Some(loaded);
        }
    };
    let report = job::run(request, Start::Nothing, 1, &AtomicBool::new(false), &keep).unwrap();
    serde_json::from_str(&job::to_json(&subject.into_inner().unwrap(), &report)).unwrap()
}

fn never(request: &mut Request, picks: [[&str; 2]; 2]) {
    let pick = |[parameter, value]: [&str; 2]| Pick { parameter: parameter.to_owned(), value: value.to_owned() };
    request.pairwise.never.push(picks.map(pick).into());
}

#[track_caller]
fn assert_only_lacks(request: &Request, all: usize, test: [&str; 2]) {
    let result = result(request);
    let tests = result["tests"].as_array().unwrap();
    assert!(tests.len() == all - 1 && !tests.contains(&json!(test)), "{tests:?}");
}

#[test]
fn a_cell_is_data() {
    let rows = [["# of users", "Android (14)"], ["Ratio w:h", "~5 s"], ["$ amount", "a|b"], ["Notes", "<Notes>"]];
    let result = result(&typed(Workspace::Pairwise, &rows.map(|row| row.join("\t")).join("\n")));
    assert_eq!(result["parameters"], json!(rows.map(|row| row[0])));
    assert_eq!(result["tests"], json!([rows.map(|row| row[1])]));
}

#[test]
fn a_rule_follows_its_values_and_goes_with_them() {
    let mut request = typed(Workspace::Pairwise, "Py\t3.1\t3.9\t3.10\nOS\tLinux, mac");
    never(&mut request, [["Py", "3.10"], ["OS", "Linux"]]);
    assert_only_lacks(&request, 6, ["3.10", "Linux"]);
    set(&mut request, 0, 1, "latest, 3.1, 3.9, 3.10");
    set(&mut request, 1, 1, "Ubuntu, mac");
    set(&mut request, 1, 0, "System");
    assert_only_lacks(&request, 8, ["3.10", "Ubuntu"]);
    set(&mut request, 1, 1, "mac");
    assert!(request.pairwise.never.is_empty());
}

#[test]
fn both_kinds_of_rule_follow_the_grid() {
    let text = "OS: Linux (3), mac\nDisk: SSD, HDD\nIF [OS] = \"Linux\" THEN [Disk] = \"SSD\";\n";
    let mut request = Request { task: Task::Pairwise, input: Source::new("m.pict", text), ..Request::default() };
    never(&mut request, [["OS", "Linux"], ["Disk", "HDD"]]);
    grid::change(&mut request, &Change::cell(0, 1, "Ubuntu (3), mac")).unwrap();
    grid::change(&mut request, &Change::cell(1, 0, "Drive")).unwrap();
    grid::change(&mut request, &Change::cell(3, 0, "Half-typed")).unwrap();
    assert_eq!(grid::draft(&request).rows[2].name, "Half-typed");
    assert_only_lacks(&request, 4, ["Ubuntu", "HDD"]);
    request.pairwise.never.pop().unwrap();
    assert_only_lacks(&request, 4, ["Ubuntu", "HDD"]);
}

#[test]
fn pins_and_prerequisites_follow_a_row_and_go_with_it() {
    let mut request = typed(Workspace::Release, "\tBase\t4\t1\n\tPay\t2\t9\tR1\n\tHelp\t3\t6");
    request.release.front = false;
    request.release.budget = "6".to_owned();
    request.release.pin_in.push("R2".to_owned());
    set(&mut request, 0, 0, "base");
    set(&mut request, 1, 0, "pay");
    assert_eq!(result(&request)["requirements"], json!(["base", "pay"]));
    TypedSheet::change(&mut request, &Change::RemoveRow(0)).unwrap();
    assert_eq!(result(&request)["requirements"], json!(["pay", "R3"]));
    assert_eq!(request.release.pin_in, ["pay"]);
    TypedSheet::change(&mut request, &Change::RemoveRow(0)).unwrap();
    assert!(request.release.pin_in.is_empty());
}

#[test]
fn an_estimate_from_the_plan_lands_in_its_cell() {
    let mut request = typed(Workspace::Release, "a\tA\t1\t1\nb\tB\t\t2");
    request.release.edits.push(release::Edit { id: "b".to_owned(), cost: Some("5".to_owned()), ..Default::default() });
    TypedSheet::take_in_edits(&mut request);
    assert_eq!(TypedSheet::of(&request).unwrap().get(1, 2), "5");
    assert!(request.release.edits.is_empty());
}

#[test]
fn a_barred_test_stays_barred_under_a_new_name() {
    let mut request = typed(Workspace::Identify, "\tp\t\noak\tyes\tyes\n\tno\tno");
    request.identify.force_out.push("p".to_owned());
    set(&mut request, 0, 1, "lobed");
    assert_eq!(request.identify.force_out, ["lobed"]);
    assert_eq!(result(&request)["tests"], json!(["Test 2"]));
}

#[test]
fn numbers_are_read_one_way_and_doubtful_lists_are_refused() {
    assert_eq!(["1,000", "7,5", "95%"].map(|text| numbers::number(text).unwrap()), [1000.0, 7.5, 95.0]);
    for (text, releases, expected) in [
        ("1,000", 2, "1000"),
        ("7,5", 1, "7.5"),
        ("7,5h", 3, "7.5h"),
        ("1,200, 7,5; 2w", 3, "1200, 7.5, 2w"),
        ("40,40,30", 3, "40, 40, 30"),
        ("30%,20%", 2, "30%, 20%"),
    ] {
        assert_eq!(numbers::amounts(text, releases).unwrap(), expected);
    }
    for text in ["40,30", "100,200"] {
        assert!(numbers::amounts(text, 2).unwrap_err().cause.contains("one amount or several"));
    }
}

#[test]
fn timings_return_with_their_releases() {
    let mut options = release::Options::default();
    options.pin_to.extend([("a", "1"), ("b", "3")].map(|(id, release)| (id.to_owned(), release.to_owned())));
    let whole = options.clone();
    for (releases, active) in [(1, 0), (2, 1), (3, 2)] {
        options.fit_timings(releases);
        assert_eq!(options.pin_to.len(), active);
    }
    assert_eq!(options, whole);
}

#[test]
fn the_last_change_of_a_cell_wins_and_a_files_rows_keep_their_links() {
    let rows: String = (0..100).map(|row| format!("r{row},1,{row},{}\n", if row == 99 { "r0" } else { "" })).collect();
    let input = Source::new("b.csv", format!("id,cost,value,requires\n{rows}"));
    let mut request = Request { task: Task::Release, input, ..Request::default() };
    request.release.budget = "6".to_owned();
    request.release.pin_in.push("r99".to_owned());
    request.release.edits.push(release::Edit { id: "r99".into(), cost: Some("20".into()), ..Default::default() });
    let table = |request: &Request| MendedTable { reading: job::whole_reading(request).unwrap() };
    assert_eq!(table(&request).text(&request, 99, 1), "20");
    for change in [
        Change::cell(5, 1, "1..5"),
        Change::cell(99, 1, "4"),
        Change::cell(5, 1, "1"),
        Change::cell(99, 0, "last"),
        Change::cell(0, 0, "first"),
        Change::pasted(101, 0, "new\t1\t500"),
    ] {
        table(&request).change(&mut request, &change).unwrap();
    }
    assert_eq!(result(&request)["requirements"], json!(["first", "last", "new"]));
    table(&request).change(&mut request, &Change::RemoveRow(99)).unwrap();
    assert_eq!(result(&request)["requirements"], json!(["r94", "r95", "r96", "r97", "r98", "new"]));
}

#[test]
fn a_cost_that_is_typed_into_a_second_column_counts() {
    let input = Source::new("b.csv", "id,Story Points,Story point estimate,value\na,8,,1\nb,,2,2\n");
    let mut request = Request { task: Task::Release, input, ..Request::default() };
    request.release.budget = "100%".to_owned();
    MendedTable { reading: job::whole_reading(&request).unwrap() }
        .change(&mut request, &Change::cell(0, 2, "4"))
        .unwrap();
    assert_eq!(result(&request)["cost"], 6);
}

#[test]
fn a_row_cannot_lose_its_name_on_the_way_to_another() {
    let mut sheet = typed(Workspace::Release, "a\tA\t1\t1\nb\tB\t1\t2\ta");
    assert!(TypedSheet::change(&mut sheet, &Change::cell(0, 0, "b")).is_err());
    let file = |task, name, text| Request { task, input: Source::new(name, text), ..Request::default() };
    for name in ["", "b"] {
        let mut backlog = file(Task::Release, "b.csv", "id,cost,value,requires\na,1,1,\nb,1,2,a\n");
        let table = MendedTable { reading: job::whole_reading(&backlog).unwrap() };
        assert!(table.change(&mut backlog, &Change::cell(0, 0, name)).is_err());
        assert!(grid::change(&mut file(Task::Pairwise, "m.pict", "a: 1\nb: 2\n"), &Change::cell(0, 0, name)).is_err());
    }
}

#[test]
fn budgets_and_limits_return_with_their_releases() {
    let limits = [("Web", "9, 5, 4"), ("App", "3")].map(|(team, limit)| (team.to_owned(), limit.to_owned())).into();
    let whole = release::Options { releases: "10, 8, 6".to_owned(), limits, ..Default::default() };
    let mut options = whole.clone();
    options.fit_amounts(1);
    assert_eq!([&*options.releases, &options.limits["Web"]], ["10", "9"]);
    options.fit_amounts(3);
    assert_eq!(options, whole);
    options.fit_amounts(4);
    assert_eq!(options.releases, "10, 8, 6, 6");
}
