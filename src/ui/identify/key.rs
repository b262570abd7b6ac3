//! The identification key: to click through, and as a table to print or export.

use identify::{Listing, Panel, key};
use input::{listed, plural};
use leptos::prelude::*;
use shortlist::share::sheets;

use super::scene::{Scene, with_panel};
use crate::browser;
use crate::widgets::{Bullets, Button, Card, SheetTable, When, live, nothing};

/// Each step replaces the buttons, so the focus rests on what holds them.
const HOLDER: &str = "key";

#[component]
pub fn KeyView() -> impl IntoView {
    let scene = Scene::current();
    // The place of the answer given at each step.
    let path = RwSignal::new(Vec::<usize>::new());
    let tests = Memo::new(move |_| with_panel(scene, |_, panel| panel.tests.clone()));
    Effect::new(move || {
        tests.track();
        path.set(Vec::new());
    });
    let step = move || match with_panel(scene, |listing, panel| Position::after(&path.get(), listing, panel)) {
        Some(position) => view! { <Step position path /> }.into_any(),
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
    results: Vec<String>,
    /// The next question, or what the item is.
    sentence: String,
    /// Both empty at the end of the key.
    answers: Vec<String>,
    still_possible: String,
}

impl Position {
    fn after(path: &[usize], listing: &Listing, panel: &Panel) -> Self {
        let test = |question: &key::Question| &listing.tests[panel.tests[question.test]];
        let result = |question: &key::Question, branch: &key::Branch| {
            &panel.columns[question.test].states[usize::from(branch.state)]
        };
        let mut items: Vec<usize> = (0..listing.items.len()).collect();
        let mut results = Vec::new();
        for &place in path {
            let Some(question) = key::next_question(listing, &panel.columns, &items) else { break };
            let Some(branch) = question.answers.get(place) else { break };
            results.push(format!("{}: {}", test(&question), result(&question, branch)));
            items.clone_from(&branch.items);
        }
        let possible = key::names(listing, &items);
        let names = listed(&possible);
        let Some(question) = key::next_question(listing, &panel.columns, &items) else {
            let sentence = match possible.len() {
                1 => format!("It is {names}."),
                _ => format!("It is one of these, which nothing separates: {names}."),
            };
            return Self { results, sentence, answers: Vec::new(), still_possible: String::new() };
        };
        let answer = |branch: &key::Branch| {
            format!("{} ({})", result(&question, branch), plural(branch.items.len(), listing.nouns().item))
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
fn Step(position: Position, path: RwSignal<Vec<usize>>) -> impl IntoView {
    let Position { results, sentence, answers, still_possible } = position;
    let has_started = !results.is_empty();
    let has_ended = answers.is_empty();
    let go = move |change: &dyn Fn(&mut Vec<usize>)| {
        browser::focus(HOLDER);
        path.update(change);
    };
    let answer =
        move |(place, label): (usize, String)| view! { <Button label on_press=move || go(&|path| path.push(place)) /> };
    view! {
        <Card title="Identify one, step by step">
            <Bullets items=results />
            <p class="answer">{sentence}</p>
            <div class="row primary" hidden=has_ended>{answers.into_iter().enumerate().map(answer).collect_view()}</div>
            <p class="hint" hidden=has_ended>{still_possible}</p>
            <When holds=move || has_started>
                <div class="row">
                    <Button label="One step back" on_press=move || go(&|path| { path.pop(); }) />
                    <Button label="Start over" on_press=move || go(&Vec::clear) />
                </div>
            </When>
        </Card>
    }
}
