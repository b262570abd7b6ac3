//! The identification key: to click through, and as a table to print or export.

use identify::{Listing, Panel, key};
use input::{listed, plural};
use leptos::prelude::*;
use shortlist::share::{KeyStep, sheets};

use super::scene::{Scene, with_panel};
use crate::app::App;
use crate::browser;
use crate::widgets::{Bullets, Button, Card, SheetTable, When, live, nothing};

/// Each step replaces the buttons, so the focus rests on what holds them.
const HOLDER: &str = "key";

#[component]
pub fn KeyView() -> impl IntoView {
    let scene = Scene::current();
    let view = App::current().screen.view;
    let given = Memo::new(move |_| view.with(|view| view.key.clone()));
    let step = move || match with_panel(scene, |listing, panel| Position::after(&given.get(), listing, panel)) {
        Some(position) => view! { <Step position /> }.into_any(),
        None => nothing(),
    };
    view! {
        <div class="stack">
            <div id=HOLDER tabindex="-1" class="screen-only" aria-live="polite">{live(step)}</div>
            <SheetTable title="The whole key" sheet=move || with_panel(scene, sheets::key) />
        </div>
    }
}

/// Where some answers lead, in words.
struct Position {
    /// Those that the key has asked for so far.
    results: Vec<KeyStep>,
    /// The next question, or what the item is.
    sentence: String,
    /// Both empty at the end of the key.
    answers: Vec<(String, KeyStep)>,
    still_possible: String,
}

impl Position {
    fn after(given: &[KeyStep], listing: &Listing, panel: &Panel) -> Self {
        let test = |question: &key::Question| &listing.tests[panel.tests[question.test]];
        let step = |question: &key::Question, branch: &key::Branch| KeyStep {
            test: test(question).clone(),
            result: panel.columns[question.test].states[usize::from(branch.state)].clone(),
        };
        let mut items: Vec<usize> = (0..listing.items.len()).collect();
        let mut results = Vec::new();
        while let Some(question) = key::next_question(listing, &panel.columns, &items)
            && let Some(branch) = question.answers.iter().find(|branch| given.contains(&step(&question, branch)))
            && results.len() < given.len()
        {
            results.push(step(&question, branch));
            items.clone_from(&branch.items);
        }
        let possible = key::names(listing, &items);
        let names = listed(&possible);
        let Some(question) = key::next_question(listing, &panel.columns, &items) else {
            let sentence = match possible.len() {
                1 => format!("It is {names}."),
                _ => format!("It is one of these, which {} separates: {names}.", listing.no_test()),
            };
            return Self { results, sentence, answers: Vec::new(), still_possible: String::new() };
        };
        let answer = |branch: &key::Branch| {
            let step = step(&question, branch);
            (format!("{} ({})", step.result, plural(branch.items.len(), listing.nouns().item)), step)
        };
        Self {
            results,
            sentence: format!("What is the result of {}?", test(&question)),
            answers: question.answers.iter().map(answer).collect(),
            still_possible: format!("Still possible: {names}."),
        }
    }
}

#[component]
fn Step(position: Position) -> impl IntoView {
    let app = App::current();
    let Position { results, sentence, answers, still_possible } = position;
    let has_started = !results.is_empty();
    let has_ended = answers.is_empty();
    let items: Vec<String> = results.iter().map(|step| format!("{}: {}", step.test, step.result)).collect();
    let results = StoredValue::new(results);
    let go = move |change: &dyn Fn(&mut Vec<KeyStep>)| {
        browser::focus(HOLDER);
        let mut steps = results.get_value();
        change(&mut steps);
        app.change_view(|view| view.key = steps);
    };
    let answer = move |(label, step): (String, KeyStep)| {
        view! { <Button label on_press=move || go(&|steps| steps.push(step.clone())) /> }
    };
    view! {
        <Card title="Identify one, step by step">
            <Bullets items />
            <p class="answer">{sentence}</p>
            <div class="row primary" hidden=has_ended>{answers.into_iter().map(answer).collect_view()}</div>
            <p class="hint" hidden=has_ended>{still_possible}</p>
            <When holds=move || has_started>
                <div class="row">
                    <Button label="One step back" on_press=move || go(&|steps| { steps.pop(); }) />
                    <Button label="Start over" on_press=move || go(&Vec::clear) />
                </div>
            </When>
        </Card>
    }
}
