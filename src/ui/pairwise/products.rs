//! The products-by-features table.

use leptos::prelude::*;

use super::columns::{Pager, PagerControls};
use super::exports::{Exports, cases};
use super::scene::{CurrentScene, Scene};
use crate::features::Outline;
use crate::job::Task;
use crate::job::summary::percent;
use crate::job::wire::{Delivery, Order};
use crate::pairwise::Suite;
use crate::share::cases::FeatureColumn;
use crate::ui::app::App;
use crate::ui::sharing;
use crate::ui::widgets::{Button, Cell, Rows, Table, When};

fn download_configurations(app: App, scene: &Scene) {
    let stored = scene.shown.report.as_deref().and_then(|report| serde_json::to_string(report).ok());
    let order = Order { request: (*scene.shown.request).clone(), stored, deliver: Delivery::Configurations };
    sharing::download_from_worker(app, &order, "-configurations.zip");
}

fn cell(outline: &Outline, suite: &Suite, product: usize, column: &FeatureColumn) -> Cell {
    match suite.choice(product, column.feature) {
        Some(true) if !column.alternatives.is_empty() => {
            Cell::Text(column.case(outline, suite, product).text.to_owned())
        }
        Some(true) => Cell::Mark { sign: "✓", is_yes: true },
        Some(false) => Cell::Mark { sign: "", is_yes: false },
        None => Cell::Mark { sign: "?", is_yes: false },
    }
}

fn cells(scene: &Scene, place: usize, columns: &[FeatureColumn], is_selected: bool) -> Vec<Cell> {
    let Some(suite) = scene.suite() else { return Vec::new() };
    let text = format!("Product {}{}", place + 1, if place < suite.kept { " (yours)" } else { "" });
    let mut cells = vec![Cell::Button { text, is_selected }, Cell::Number(percent(suite.coverage[place]))];
    cells.extend(columns.iter().map(|column| cell(scene.outline(), suite, place, column)));
    cells
}

#[component]
pub fn Products(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let all = Memo::new(move |_| scene.get().map_or(Vec::new(), |scene| FeatureColumn::all(scene.outline())));
    let names = move |columns: &[FeatureColumn]| {
        let Some(scene) = scene.get() else { return Vec::new() };
        columns.iter().map(|column| scene.outline().features[column.feature].name.clone()).collect::<Vec<String>>()
    };
    let pager = Pager::new((move || all.with(|all| names(all))).into());
    let rows = move || {
        let scene = scene.get()?;
        let selected = app.screen.view.with(|view| view.selected);
        let columns: Vec<FeatureColumn> =
            all.with(|all| pager.shown().into_iter().map(|place| all[place].clone()).collect());
        let shown = scene.shown.clone();
        Some(Rows {
            header: [vec!["Product".to_owned(), "Coverage".to_owned()], names(&columns)].concat(),
            count: scene.suite()?.products.len(),
            row: Box::new(move |place| cells(&scene, place, &columns, selected == Some(place))),
            act: Box::new(move |place, _, _| app.select(Some(place).filter(|_| selected != Some(place)))),
            export: Some(Box::new(move || cases(&shown).map(|cases| cases.to_sheet()).unwrap_or_default())),
        })
    };
    let archive = move || {
        if let Some(scene) = scene.get_untracked() {
            download_configurations(app, &scene);
        }
    };
    view! {
        <Table title="Products to test" class="matrix" rows>
            <PagerControls pager />
            <When holds=move || scene.get().is_some_and(|scene| scene.shown.request.task == Task::Pairwise)>
                <Button label="FeatureIDE" on_press=archive />
            </When>
            <Exports />
        </Table>
    }
}
