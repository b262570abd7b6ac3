//! The options of a table of items by tests, and the list in which tests are forced in or out.

use leptos::prelude::*;

use super::scene::Scene;
use crate::ui::app::App;
use crate::ui::same::Same;
use crate::ui::settings::{RequestNumber, set_listed};
use crate::ui::widgets::{Card, Cell, Checkbox, Rows, SearchField, Table, When, matches};

const FORCES: &[&str] = &["free", "in", "out"];

#[component]
pub fn Question() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    view! {
        <Card title="Question">
            <When holds=move || scene.get().is_some_and(|scene| scene.listing().priced)>
                <Checkbox
                    label="Ignore costs: fewest tests"
                    checked=move || app.screen.request.with(|request| request.identify.unweighted)
                    on_change=move |on| app.edit(|request| request.identify.unweighted = on)
                />
            </When>
            <RequestNumber
                label="Redundancy"
                hint="1"
                get=|request| Some(request.identify.redundancy as f64)
                set=|request, count| request.identify.redundancy = count.unwrap_or(1.0) as usize
            />
            <p class="hint">"Tests that must separate each pair. With 2, one failed reading does no harm; with 3, one wrong reading is outvoted."</p>
            <RequestNumber
                label="Other panels to find"
                hint="0"
                get=|request| Some(request.identify.alternatives as f64)
                set=|request, count| request.identify.alternatives = count.unwrap_or(0.0) as usize
            />
        </Card>
    }
}

fn cells(scene: &Scene, test: usize) -> Vec<Cell> {
    let listing = scene.listing();
    let is_chosen = scene.panel().is_some_and(|panel| panel.tests.contains(&test));
    vec![
        Cell::Text(listing.tests[test].clone()),
        Cell::Number(listing.scale.text(listing.costs[test])),
        Cell::Mark { sign: if is_chosen { "✓ in" } else { "out" }, is_yes: is_chosen },
        Cell::force(FORCES, listing.forced_in.contains(&test), listing.forced_out.contains(&test)),
    ]
}

fn force(app: App, test: &str, choice: &str) {
    app.edit(|request| {
        set_listed(&mut request.identify.force_in, test, choice == FORCES[1]);
        set_listed(&mut request.identify.force_out, test, choice == FORCES[2]);
    });
}

#[component]
pub fn AllTests() -> impl IntoView {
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
        Some(Rows {
            header: ["Test", "Cost", "Panel", "Force"].map(str::to_owned).into(),
            count: tests.len(),
            row: Box::new(move |row| cells(&drawn_scene, drawn_tests[row])),
            act: Box::new(move |row, _, choice| force(app, &scene.listing().tests[tests[row]], &choice)),
            export: None,
        })
    };
    view! { <Table title="Tests" rows><SearchField label="Find a test" query /></Table> }
}
