//! The products-by-features table.

use base64::{Engine, prelude::BASE64_STANDARD};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::scene::{CurrentScene, Scene};
use crate::job::Task;
use crate::job::summary::percent;
use crate::job::wire::{Delivery, Message, Order};
use crate::pairwise::Suite;
use crate::share::sheets;
use crate::ui::app::App;
use crate::ui::browser::{self, Solver};
use crate::ui::client;
use crate::ui::widgets::{Button, Cell, Rows, SearchField, Sentence, Table, When, matches};

/// Features shown at a time.
const PAGE: usize = 40;

/// A worker packs the archive, which for a large suite takes seconds.
fn download_configurations(app: App, scene: &Scene) {
    let solver = Solver::new(0, &JsValue::UNDEFINED);
    let finished = solver.clone();
    let name = app.screen.file_name("-configurations.zip");
    let stored = scene.shown.report.as_deref().and_then(|report| serde_json::to_string(report).ok());
    let order = Order { request: (*scene.shown.request).clone(), stored, deliver: Delivery::Configurations };
    let listener = move |message| {
        finished.close();
        match message {
            Some(Message::File(archive)) => {
                browser::download(&name, &BASE64_STANDARD.decode(archive).unwrap_or_default())
            }
            Some(Message::Failed(error)) => app.fail(error),
            _ => {}
        }
    };
    client::send(&solver, &order, Box::new(listener));
}

fn cells(suite: &Suite, place: usize, features: &[usize], is_selected: bool) -> Vec<Cell> {
    let text = format!("Product {}{}", place + 1, if place < suite.kept { " (yours)" } else { "" });
    let mut cells = vec![Cell::Button { text, is_selected }, Cell::Number(percent(suite.coverage[place]))];
    for &feature in features {
        cells.push(match suite.choice(place, feature) {
            Some(true) => Cell::Mark { sign: "✓", is_yes: true },
            Some(false) => Cell::Mark { sign: "", is_yes: false },
            None => Cell::Mark { sign: "?", is_yes: false },
        });
    }
    cells
}

#[component]
pub fn Products(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let query = RwSignal::new(String::new());
    let page = RwSignal::new(0usize);
    let matching = Memo::new(move |_| {
        let Some(scene) = scene.get() else { return Vec::new() };
        let outline = scene.outline();
        let query = query.get();
        outline.scope.iter().copied().filter(|&feature| matches(&query, &outline.features[feature].name)).collect()
    });
    let pages = move || matching.with(Vec::len).div_ceil(PAGE).max(1);
    let range = move || {
        let first = page.get() % pages() * PAGE;
        first..(first + PAGE).min(matching.with(Vec::len))
    };
    let rows = move || {
        let scene = scene.get()?;
        let selected = app.screen.view.with(|view| view.selected);
        let features = matching.with(|matching| matching[range()].to_vec());
        let mut header = vec!["Product".to_owned(), "Coverage".to_owned()];
        header.extend(features.iter().map(|&feature| scene.outline().features[feature].name.clone()));
        let exported = scene.clone();
        Some(Rows {
            header,
            count: scene.suite()?.products.len(),
            row: Box::new(move |place| {
                scene.suite().map_or(Vec::new(), |suite| cells(suite, place, &features, selected == Some(place)))
            }),
            act: Box::new(move |place, _, _| app.select(Some(place).filter(|_| selected != Some(place)))),
            export: Some(Box::new(move || {
                exported.suite().map(|suite| sheets::suite(exported.outline(), suite)).unwrap_or_default()
            })),
        })
    };
    let archive = move || {
        if let Some(scene) = scene.get_untracked() {
            download_configurations(app, &scene);
        }
    };
    view! {
        <Table title="Products to test" class="matrix" rows>
            <When holds=move || { pages() > 1 }>
                <div class="row">
                    <Sentence class="hint" text=move || format!("Features {}–{} of {}", range().start + 1, range().end, matching.with(Vec::len)) />
                    <Button label="Previous" on_press=move || page.set(untrack(|| page.get() % pages() + pages() - 1)) />
                    <Button label="Next" on_press=move || page.update(|page| *page += 1) />
                </div>
            </When>
            <SearchField label="Filter the columns" query />
            <When holds=move || scene.get().is_some_and(|scene| scene.shown.request.task == Task::Pairwise)>
                <Button label="FeatureIDE" on_press=archive />
            </When>
        </Table>
    }
}
