use std::sync::atomic::AtomicBool;

use input::testing::workbook;
use input::{Source, Table, formulas};
use search::Shared;
use serde_json::json;

use super::*;
use crate::job::{self, Event, Excerpt, Request, Task};

/// One project file and one link for each workspace, as each released version wrote them. Never edit these.
const FIXTURES: [(&str, &str); 12] = [
    (include_str!("../../tests/fixtures/v1-release.json"), include_str!("../../tests/fixtures/v1-release.link")),
    (include_str!("../../tests/fixtures/v1-pairwise.json"), include_str!("../../tests/fixtures/v1-pairwise.link")),
    (include_str!("../../tests/fixtures/v1-identify.json"), include_str!("../../tests/fixtures/v1-identify.link")),
    (include_str!("../../tests/fixtures/v2-release.json"), include_str!("../../tests/fixtures/v2-release.link")),
    (include_str!("../../tests/fixtures/v2-pairwise.json"), include_str!("../../tests/fixtures/v2-pairwise.link")),
    (include_str!("../../tests/fixtures/v2-identify.json"), include_str!("../../tests/fixtures/v2-identify.link")),
    (include_str!("../../tests/fixtures/v2-parameters.json"), include_str!("../../tests/fixtures/v2-parameters.link")),
    (include_str!("../../tests/fixtures/v2-roadmap.json"), include_str!("../../tests/fixtures/v2-roadmap.link")),
    (include_str!("../../tests/fixtures/v2-comparison.json"), include_str!("../../tests/fixtures/v2-comparison.link")),
    (include_str!("../../tests/fixtures/v3-release.json"), include_str!("../../tests/fixtures/v3-release.link")),
    (include_str!("../../tests/fixtures/v3-pairwise.json"), include_str!("../../tests/fixtures/v3-pairwise.link")),
    (include_str!("../../tests/fixtures/v3-identify.json"), include_str!("../../tests/fixtures/v3-identify.link")),
];

/// Whether every field of `old` is still in `new`, unchanged.
fn survives(old: &serde_json::Value, new: &serde_json::Value) -> bool {
    old.as_object().map_or(old == new, |fields| fields.iter().all(|(name, value)| survives(value, &new[name])))
}

/// Moves a suite's tests to where they are now kept. The two counts that have no place there are counted again on opening.
fn as_one_kind_of_suite(answer: &mut serde_json::Value) {
    if let Some(suite) = answer.get("tests") {
        *answer = json!({ "pairwise": { "suite": suite } });
    } else if let Some(suite) = answer.pointer_mut("/pairwise/suite") {
        *suite = serde_json::from_str(&suite.to_string().replace("\"products\"", "\"tests\"")).unwrap();
        suite.as_object_mut().unwrap().retain(|name, _| !["valid_triples", "weighted_pairs"].contains(&&**name));
    }
}

#[test]
fn released_projects_and_links_open_whole() {
    for (file, link) in FIXTURES {
        let project = Project::from_file(file.as_bytes()).unwrap();
        assert_eq!(Project::from_fragment(&link.trim()[1..]), Ok(project.clone()));
        let mut old: serde_json::Value = serde_json::from_str(file).unwrap();
        if old["shortlist"] == 2 {
            old["request"]["table"]["accepted"] = true.into();
        }
        old["shortlist"] = job::migration::VERSION.into();
        if let Some(unchecked) = old.pointer_mut("/view/compared/report/unchecked") {
            *unchecked = true.into();
        }
        as_one_kind_of_suite(&mut old["report"]["answer"]);
        assert!(survives(&old, &serde_json::from_slice(&project.to_file()).unwrap()), "{old}");
        let report = job::run(&project.request, project.report.into(), 1, &AtomicBool::new(false), &|_| {}).unwrap();
        assert!(report.unchecked && report.status() == Some("optimal"));
    }
}

/// Opens work as version 1 saved it, and returns the result JSON.
fn reopened(task: &str, text: &str, answer: serde_json::Value) -> serde_json::Value {
    let request = json!({ "task": task, "input": { "name": "t.csv", "text": text }, "release": { "budget": "100%" } });
    let file = json!({ "shortlist": 1, "request": request, "report": { "answer": answer, "run": {} } });
    result_of(Project::from_file(file.to_string().as_bytes()).unwrap())
}

fn result_of(project: Project) -> serde_json::Value {
    let subject = Shared::new(None);
    let keep = |event| {
        if let Event::Loaded(loaded) = event {
            *subject.lock() = Some(loaded);
        }
    };
    let report = job::run(&project.request, project.report.into(), 1, &AtomicBool::new(false), &keep).unwrap();
    serde_json::from_str(&job::to_json(&subject.into_inner().unwrap(), &report)).unwrap()
}

#[test]
fn work_of_version_2_opens_without_new_questions() {
    let text = "id,Story Points,Status\na,0,Fixed - needs retest\nb,2,Open\nc,3,Open\n";
    let request =
        json!({ "task": "release", "input": { "name": "t.csv", "text": text }, "release": { "budget": "2" } });
    let project = Project::from_file(json!({ "shortlist": 2, "request": request }).to_string().as_bytes()).unwrap();
    assert_eq!(result_of(project)["requirements"], json!(["a", "b"]));
}

#[test]
fn earlier_work_that_is_now_read_differently_is_solved_again() {
    let plan = |cost: i64, value: i64, rows: &[usize]| json!({ "release": { "plan": { "budget": cost, "cost": cost, "value": value, "bound": value, "requirements": rows } } });
    let panel =
        |tests: &[usize]| json!({ "identify": { "tests": tests, "cost": tests.len(), "lower_bound": tests.len() } });
    for (task, text, answer, field, expected) in [
        ("release", "id,cost,value,parent\ne,8,1,\na,5,2,e\nb,3,3,e\n", plan(16, 6, &[0, 1, 2]), "cost", 8),
        (
            "identify",
            "Resumen,Clave de incidencia,Estado\nUno,A-1,Por hacer\nDos,A-2,Finalizada\n",
            panel(&[0]),
            "budget",
            1,
        ),
        // This panel is still valid, but the second test has become spare.
        ("identify", "sample,m,n\nx,A/A,A/T\ny,A/A,T/A\nz,G/G,A/T\n", panel(&[0, 1]), "cost", 1),
    ] {
        let result = reopened(task, text, answer);
        assert_eq!((&result[field], &result["unchecked"]), (&json!(expected), &json!(null)), "{text}");
        assert!(result["warnings"][0].as_str().unwrap().contains("solved again"), "{text}");
    }
    assert_eq!(reopened("release", "id,cost,value,Tärkeys\na,5,2,1\n", plan(5, 2, &[0]))["unchecked"], true);
}

#[test]
fn work_of_version_2_keeps_the_names_that_it_was_read_with() {
    use base64::{Engine, prelude::BASE64_STANDARD};
    let russian = encoding_rs::WINDOWS_1251.encode("id,cost,value\nвход,1,1\nпоиск книг,1,5\n").0.into_owned();
    let utf16 = "id,cost,value\nGröße,1,1\nb,1,5\n".encode_utf16();
    for (bytes, id) in [
        (russian.clone(), "âõîä"),
        (input::testing::gzipped(russian), "âõîä"),
        (utf16.clone().flat_map(u16::to_le_bytes).collect(), "Größe"),
        (input::testing::gzipped(utf16.flat_map(u16::to_be_bytes).collect::<Vec<u8>>()), "Größe"),
    ] {
        let input = json!({ "name": "t.csv", "base64": BASE64_STANDARD.encode(bytes) });
        let request = json!({ "task": "release", "input": input, "release": { "budget": "1", "pin_in": [id] } });
        let opened = Project::from_file(json!({ "shortlist": 2, "request": request }).to_string().as_bytes()).unwrap();
        let saved_again = Project::from_file(&opened.to_file()).unwrap();
        assert_eq!(result_of(saved_again)["requirements"], json!([id]));
    }
}

#[test]
fn an_excerpt_poses_the_same_problem_without_the_other_cells() {
    let file = |text: &str| Source::new("t.csv", text);
    let model = || Source::new("m.uvl", "features\n R\n  optional\n   A\n   B\n");
    let request = |task: Task, input: Source| Request { task, input, ..Request::default() };
    let book =
        workbook("Ask SECRET\nID,Story,Owner,Points,Value\n1,Sign in,SECRET,1.234,5\n2,Sign out,,,1", &["D3:D4"]);
    let vcf = "##x=SECRET\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tx\ty\n1\t5\t.\tA\tG\t.\t.\tSECRET\tGT\t0/1\t1/1\n";
    for mut request in [
        request(
            Task::Release,
            file(
                "Summary;Issue key;Reporter;Status;Original estimate;Parent\n\"a;b\";A-1;SECRET;Open;;\n'=c;A-2;;Open;3600;A-1\n",
            ),
        ),
        request(Task::Release, Source::new("t.xlsx", book)),
        Request {
            customers: Some(file("id,mail,value,requests\nk,SECRET,5,a\n")),
            ..request(Task::Release, file("id,cost\na,1\n"))
        },
        request(Task::Identify, file("tree,Notes,t\noak,SECRET,+\nelm,,-\n")),
        request(
            Task::Identify,
            file(
                "oak,SECRET grows on the hill behind it,1\nelm,SECRET was seen near the old mill,1\nash,SECRET is hard to find in winter,0\n",
            ),
        ),
        request(Task::Identify, file(vcf)),
        request(
            Task::Release,
            file("id,title,cost,value,status\n1,SECRET,1,1,Rejected\n2,Pay,1,2,Open\n3,Ask,1,3,Open\n"),
        ),
        request(Task::Release, file("title,cost,value,status,requires\nSECRET,1,1,Done,\nPay,1,2,Open,SECRET\n")),
        request(
            Task::Pairwise,
            Source::new(
                "ci.yml",
                "env: {KEY: SECRET}\njobs:\n t:\n  strategy:\n   matrix: # SECRET\n    py: [3.10, '3.1']\n    on: [True, a b]\n    exclude: [{py: 3.10, on: true}]\n    include: [{on: a b, x: 1}]\n",
            ),
        ),
        request(
            Task::Pairwise,
            Source::new(
                "ci.yml",
                "t:\n script: SECRET\n parallel:\n  matrix:\n  - {A: [x, y], B: [1, 2]}\n  - {A: z}\n",
            ),
        ),
        Request {
            suite: Some(file("A,B,Tester\n1,x,SECRET\n2,gone,SECRET\n")),
            ..request(Task::Coverage, Source::new("m.pict", "A: 1, 2\nB: x, y\n"))
        },
        Request { suite: Some(file("buyer,A,B\nSECRET,1,?\n")), ..request(Task::Coverage, model()) },
        Request {
            priorities: Some(file("buyer;OS;Weight;weight\nSECRET;a,b;2;0,5\nSECRET;c;1;3\nSECRET;d;1;0,25\n")),
            ..request(Task::Pairwise, Source::new("model.csv", "OS,Weight\n\"a,b\",1\nc,2\n"))
        },
    ] {
        Excerpt::of(&request).unwrap_or_else(|error| panic!("{error}: {request:?}")).apply(&mut request);
        assert!(
            request.sources_mut().all(|source| !source.text(&mut Vec::new()).unwrap().contains("SECRET")),
            "{request:?}"
        );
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
    assert!(Project::from_file(br#"{"shortlist": 99, "request": []}"#).unwrap_err().cause.contains("format 99"));
    let input = Source::new("big", vec![b' '; input::limits::FILE_BYTES + 1]);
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

#[test]
fn a_suites_text_stays_text_in_every_export() {
    use model::parameters::{Format, Parameter, Value};
    use pairwise::{Listing, Suite, Test};

    let names = ["=1+1", "a|<b>\t\"c\"", "no", "${{ secrets.KEY }}\u{2028}"];
    let parameter =
        |name: &str| Parameter { name: "on".to_owned(), values: vec![Value::named(name)], ..Parameter::default() };
    let listing = Listing {
        parameters: names.map(parameter).into(),
        layers: Vec::new(),
        format: Format::Pict,
        inclusions: Vec::new(),
        summary: String::new(),
    };
    let cases = cases::Cases::of(
        crate::job::Model::Parameters(&listing),
        &Suite { tests: vec![Test::Values(vec![0; 4])], ..Suite::default() },
    );
    let row = |text: String| text.split('\n').rev().nth(1).unwrap().to_owned();
    assert_eq!(row(cases.to_sheet().to_tsv()), "'=1+1\t\"a|<b>\t\"\"c\"\"\"\tno\t${{ secrets.KEY }}\u{2028}");
    assert_eq!(row(cases.to_sheet().to_markdown()), "| =1+1 | a\\|\\<b\\> \"c\" | no | \\${{ secrets.KEY }}\u{2028} |");
    assert_eq!(
        row(cases.to_github()),
        r#"  - { "on": "=1+1", "on 2": "a|<b>\u0009\"c\"", "on 3": "no", "on 4": "${{ '${{' }} secrets.KEY }}\u2028" }"#
    );
    let objects: serde_json::Value = serde_json::from_str(&cases.to_json()).unwrap();
    assert_eq!(objects, json!([{ "on": names[0], "on 2": names[1], "on 3": names[2], "on 4": names[3] }]));
}

#[test]
fn a_sheet_that_version_2_typed_is_still_one() {
    let input =
        json!({ "name": "backlog.tsv", "text": "id\ttitle\tcost\tvalue\trequires\n\nR2\t\"\"\"Q\"\" x\"\t2\t3\t\n" });
    let request = json!({ "task": "release", "input": input, "table": { "header": 1, "accepted": true } });
    let project = Project::from_file(json!({ "shortlist": 2, "request": request }).to_string().as_bytes()).unwrap();
    assert_eq!(crate::typing::TypedSheet::of(&project.request).unwrap().rows[1], ["R2", "\"Q\" x", "2", "3", ""]);
}
