//! The products-by-features table.

use base64::{Engine, prelude::BASE64_STANDARD};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::Scene;
use crate::job::Task;
use crate::job::summary::percent;
use crate::job::wire::{Delivery, Message, Order};
use crate::share::sheets;
use crate::ui::app::App;
use crate::ui::browser::{self, Solver};
use crate::ui::client;
use crate::ui::settings::{filter, matches};
use crate::ui::widgets::{self, Cell, Rows, button, group, sentence, when};

/// Features shown at a time.
const PAGE: usize = 40;

/// A worker packs the archive, which for a large suite takes seconds.
fn download_configurations(app: App, scene: &Scene) {
    let (solver, name) = (Solver::new(0, &JsValue::UNDEFINED), app.file_name("-configurations.zip"));
    let stored = scene.0.report.as_deref().and_then(|report| serde_json::to_string(report).ok());
    let order = Order { request: (*scene.0.request).clone(), stored, deliver: Delivery::Configurations };
    client::send(
        &solver.clone(),
        &order,
        Box::new(move |message| {
            solver.close();
            match message {
                Some(Message::File(archive)) => {
                    browser::download(&name, &BASE64_STANDARD.decode(archive).unwrap_or_default())
                }
                Some(Message::Failed(error)) => app.fail(error),
                _ => {}
            }
        }),
    );
}

pub fn table(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    let ((search, query), page) = (filter("Filter the columns"), RwSignal::new(0usize));
    let matching = Memo::new(move |_| {
        let named = |scene: &Scene| {
            scene
                .outline()
                .scope
                .iter()
                .copied()
                .filter(|&feature| query.with(|query| matches(query, &scene.outline().features[feature].name)))
                .collect()
        };
        scene.with(|scene| scene.as_ref().map_or(Vec::new(), named))
    });
    let pages = move || matching.with(Vec::len).div_ceil(PAGE).max(1);
    let first = move || page.get() % pages() * PAGE;
    let range = move || first()..(first() + PAGE).min(matching.with(Vec::len));
    let pager = move || {
        group(
            "row",
            vec![
                sentence("hint", move || {
                    format!("Features {}–{} of {}", range().start + 1, range().end, matching.with(Vec::len))
                }),
                button("Previous", move || page.set(untrack(|| page.get() % pages() + pages() - 1))),
                button("Next", move || page.update(|page| *page += 1)),
            ],
        )
    };
    let solved = move || scene.with(|scene| scene.as_ref().is_some_and(|scene| scene.0.request.task == Task::Pairwise));
    let archive = move || {
        button("FeatureIDE", move || scene.get_untracked().iter().for_each(|scene| download_configurations(app, scene)))
    };
    let tools = vec![when(move || pages() > 1, pager), search, when(solved, archive)];
    widgets::table(app, "Products to test", "matrix", tools, move || {
        let (scene, selected) = (scene.get()?, app.view.with(|view| view.selected));
        let (count, features) = (scene.suite()?.products.len(), matching.with(|matching| matching[range()].to_vec()));
        let names = features.iter().map(|&feature| scene.outline().features[feature].name.clone());
        let (header, exported) =
            (["Product".to_owned(), "Coverage".to_owned()].into_iter().chain(names).collect(), scene.clone());
        let row = move |place: usize| {
            let Some(suite) = scene.suite() else { return Vec::new() };
            let mark = |&feature: &usize| match suite.choice(place, feature) {
                Some(true) => Cell::Mark("✓", "yes"),
                Some(false) => Cell::Mark("", "no"),
                None => Cell::Mark("?", "no"),
            };
            let name = format!("Product {}{}", place + 1, if place < suite.kept { " (yours)" } else { "" });
            [Cell::Button(name, selected == Some(place)), Cell::Number(percent(suite.coverage[place]))]
                .into_iter()
                .chain(features.iter().map(mark))
                .collect()
        };
        Some(Rows {
            header,
            count,
            row: Box::new(row),
            act: Box::new(move |place, _, _| app.select(Some(place).filter(|_| selected != Some(place)))),
            export: Box::new(move || {
                exported.suite().map(|suite| sheets::suite(exported.outline(), suite)).unwrap_or_default()
            }),
        })
    })
}
