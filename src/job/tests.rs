use std::sync::atomic::AtomicBool;

use input::Source;
use release::generate::Recipe;
use search::Shared;

use super::*;

const BACKLOG: &str = "id,cost,value,requires\na,4,0,\nb,2,10,a\nc,3,6,\nd,5,7,\n";

fn request(task: Task, name: &str, text: &str) -> Request {
    Request { task, input: Source::new(name, text), ..Request::default() }
}

fn run(request: &Request, start: Start) -> (Subject, Report) {
    let subject = Shared::new(None);
    let keep = |event| {
        if let Event::Loaded(loaded) = event {
            *subject.lock() = Some(loaded);
        }
    };
    let report = super::run(request, start, 1, &AtomicBool::new(false), &keep).unwrap();
    (subject.into_inner().unwrap(), report)
}

fn within(request: &Request, seconds: f64) -> Request {
    Request { settings: Settings { time_limit: Some(seconds), ..request.settings.clone() }, ..request.clone() }
}

/// Questions that are soon proven, but not without a search.
fn questions(seed: u64) -> Vec<Request> {
    let backlog = request(Task::Release, "r.txt", &Recipe::new("nrp1", 1).unwrap().generate(seed).unwrap());
    let [mut front, mut roadmap] = [backlog.clone(), request(Task::Release, "b.csv", BACKLOG)];
    front.release.front = true;
    roadmap.release.releases = format!("{},5", 4 + seed);
    let model = request(Task::Pairwise, "m.xml", include_str!("../../public/examples/cargo-bike.xml"));
    let mut kept = request(Task::Pairwise, "m.uvl", "features\n R\n  optional\n   A\n   B\n   C\n   D\n   E\n");
    kept.suite = Some(Source::new("s.csv", ["A,B,C,D,E\n1,1,0,0,1\n", "A,B\n1,0\n"][seed as usize % 2]));
    let mut strong = kept.clone();
    strong.pairwise.strength = 4;
    let mut all = vec![backlog, front, roadmap, model, kept, strong];
    all.push(request(
        Task::Pairwise,
        "m.pict",
        "A: 1,2,3,~4\nB: 1,2,3\nC: 1,2\nD: 1,2\nE: 1,2\nIF [A] = 1 THEN [B] <> 2;",
    ));
    all.push(request(Task::Identify, "t.csv", &identify::generate::table(24, 25, 0.25, seed).unwrap()));
    all
}

/// What an answer reaches, whatever its bound.
fn reached(subject: &Subject, report: &Report) -> String {
    let json: serde_json::Value = serde_json::from_str(&to_json(subject, report)).unwrap();
    let size = |field: &str| json[field].as_array().map(Vec::len);
    let front = json["front"].as_array().map(|points| points.iter().map(|point| &point["value"]).collect::<Vec<_>>());
    format!("{} {:?} {:?} {front:?}", json["value"], size("products"), size("tests"))
}

#[test]
fn a_search_goes_on_from_an_earlier_answer_and_never_falls_back() {
    for question in (1..=4).flat_map(questions) {
        let (subject, best) = run(&question, Start::Nothing);
        let name = &question.input.name;
        assert_eq!(best.status(), Some("optimal"), "{name}");
        let hasty = run(&within(&question, 0.0), Start::Nothing).1;
        let improved = run(&question, Start::Improving(hasty)).1;
        assert_eq!(
            (reached(&subject, &improved), improved.status()),
            (reached(&subject, &best), best.status()),
            "{name}"
        );
        let kept = run(&within(&question, 0.0), Start::Improving(best.clone())).1;
        assert_eq!(reached(&subject, &kept), reached(&subject, &best), "{name}");
        assert!(question.release.front || kept.status() == Some("optimal"), "{name}");
    }
}

#[test]
fn a_bound_that_came_in_a_link_is_not_taken_over() {
    let question = request(Task::Pairwise, "m.xml", include_str!("../../public/examples/cargo-bike.xml"));
    let (subject, best) = run(&question, Start::Nothing);
    let mut forged = Report { unchecked: true, ..best.clone() };
    let Answer::Pairwise(pairwise::Answer::Suite(suite)) = &mut forged.answer else { panic!() };
    suite.tests.push(suite.tests[0].clone());
    suite.coverage.push(1.0);
    suite.lower_bound = suite.tests.len();
    let improved = run(&question, Start::Improving(forged)).1;
    assert_eq!(summary::headline(&subject, &improved), summary::headline(&subject, &best));
}

fn said(request: &Request) -> (String, grounds::Grounds) {
    let (subject, report) = run(request, Start::Nothing);
    (summary::for_page(&subject, request, &report).to_string(), grounds::grounds(&subject, request, &report))
}

#[test]
fn a_front_is_told_by_the_plan_for_its_budget() {
    let mut question = request(Task::Release, "b.csv", BACKLOG);
    question.release.front = true;
    question.release.budget = "7".to_owned();
    let (headline, grounds) = said(&question);
    assert_eq!(
        headline,
        "Build 2 of 4 requirements, for a value of 10 at a cost of 6 out of 7: proven optimal. Every budget is solved, by 8 different plans."
    );
    assert!(
        grounds.text.starts_with("The cheapest plan that is worth more than 10 costs 8, which is 1 over the budget.")
    );
    question.release.budget = "0".to_owned();
    assert!(said(&question).0.starts_with("Nothing of value fits a budget of 0. "));
}

#[test]
fn a_proof_names_what_cannot_share_a_product_or_a_test() {
    let model = "features\n R {abstract}\n  alternative\n   A\n   B\n   C\n";
    let grounds = said(&request(Task::Pairwise, "m.uvl", model)).1;
    assert_eq!(grounds.text, "No two of these 3 pairs fit in one product, so they alone take 3 products.");
    assert_eq!(grounds.exhibits.len(), 3);

    let parameters = "Size: 1, 2\nOS: a, b, c\nMode: x, y, z\nIF [OS] = \"a\" THEN [Mode] <> \"x\";";
    let grounds = said(&request(Task::Pairwise, "m.pict", parameters)).1;
    assert_eq!(grounds.text, "There are 8 valid combinations of OS and Mode, and a test has only one.");

    let grounds = said(&request(Task::Identify, "t.csv", "item,p,q,r\na,0,0,0\nb,1,0,0\nc,0,1,0\nd,0,0,1\n")).1;
    assert_eq!(grounds.exhibits, ["a and b: only p", "a and c: only q", "a and d: only r"]);
    let grounds = said(&request(Task::Identify, "t.csv", "item,p,q,r\na,0,0,1\nb,1,0,1\nc,0,1,0\n")).1;
    assert_eq!(
        grounds.text,
        "Any 1 of these tests can give at most 2 combinations of results, which is too few for 3 items."
    );
}

#[test]
fn a_markdown_backlog_may_start_with_html() {
    let text = "<h1>Plan</h1>\n\n| id | cost | value |\n|---|---|---|\n| a | 1 | 2 |\n| b | 2 | 3 |\n";
    let mut dropped = request(Task::Identify, "README.md", text);
    detect::resolve(&dropped, &|_| {}).unwrap().apply(&mut dropped);
    assert_eq!(dropped.task, Task::Release);
}
