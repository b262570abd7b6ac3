//! The options of a table of items by tests, and the list in which tests are forced in or out.

use identify::Listing;
use leptos::prelude::*;

use super::labels::{self, Labels};
use super::scene::Scene;
use crate::app::App;
use crate::same::Same;
use crate::settings::{RequestNumber, set_listed};
use crate::widgets::{Card, Cell, Checkbox, Help, Rows, SearchField, Sentence, Table, When, matches};

const FORCES: &[&str] = &["free", "in", "out"];

#[component]
pub fn Controls() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    view! {
        <div class="short">
            <RequestNumber
                label="Redundancy"
                is_count=true
                hint="1"
                get=|request| Some(request.identify.redundancy as f64)
                set=|request, count| request.identify.redundancy = count.unwrap_or(1.0) as usize
            />
        </div>
        <Sentence class="hint" text=move || scene.get().map_or("", |scene| labels::of(scene.listing()).redundancy_hint).to_owned() />
        <Help topic="Redundancy" />
        <When holds=move || scene.get().is_some_and(|scene| scene.listing().priced)>
            <Checkbox
                label="Ignore costs: fewest tests"
                checked=move || app.screen.request.with(|request| request.identify.unweighted)
                on_change=move |on| app.edit(|request| request.identify.unweighted = on)
            />
        </When>
    }
}

#[component]
pub fn Question() -> impl IntoView {
    view! {
        <Card title="Question">
            <RequestNumber
                label="Other panels to find"
                is_count=true
                hint="0"
                get=|request| Some(request.identify.alternatives as f64)
                set=|request, count| request.identify.alternatives = count.unwrap_or(0.0) as usize
            />
        </Card>
    }
}

pub fn force_cell(listing: &Listing, test: usize) -> Cell {
    Cell::force(FORCES, listing.forced_in.contains(&test), listing.forced_out.contains(&test))
}

fn cell(scene: &Scene, test: usize, column: usize) -> Cell {
    let listing = scene.listing();
    let is_chosen = scene.panel().is_some_and(|panel| panel.tests.contains(&test));
    match column {
        0 => Cell::Text(listing.tests[test].clone()),
        1 => Cell::Number(listing.scale.text(listing.costs[test])),
        2 => Cell::Mark { sign: if is_chosen { "✓ in" } else { "out" }, is_yes: is_chosen },
        _ => force_cell(listing, test),
    }
}

pub fn force(app: App, test: &str, choice: &str) {
    app.edit(|request| {
        set_listed(&mut request.identify.force_in, test, choice == FORCES[1]);
        set_listed(&mut request.identify.force_out, test, choice == FORCES[2]);
    });
}

#[component]
pub fn AllTests(labels: &'static Labels) -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let query = RwSignal::new(String::new());
    let rows = move || {
        let scene = scene.get()?;
        let query = query.get();
        let names = &scene.listing().tests;
        let tests = Same::new((0..names.len()).filter(|&test| matches(&query, &names[test])).collect::<Vec<_>>());
        let drawn_scene = scene.clone();
        let drawn_tests = tests.clone();
        let count = tests.len();
        let cell = move |row: usize, column| cell(&drawn_scene, drawn_tests[row], column);
        Some(Rows {
            edit: Box::new(move |row, _, choice| force(app, &scene.listing().tests[tests[row]], &choice)),
            ..Rows::new(&[labels.test, "Cost", "Panel", "Force"], count, Box::new(cell))
        })
    };
    view! { <Table title=labels.tests rows query><SearchField label=labels.search query /></Table> }
}
