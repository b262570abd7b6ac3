//! The products to test, and the one in hand.

use input::plural;
use leptos::prelude::*;
use shortlist::job::Task;
use shortlist::job::wire::{Delivery, Order};
use shortlist::share::cases::FeatureColumn;

use super::exports::{Exports, for_download};
use super::matrix::{self, Matrix};
use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::same::Same;
use crate::sharing;
use crate::widgets::{Button, Cell, Detail, Help, SearchField, Table, When, live, nothing, text_width};

/// With more columns, an alternative group has a row for each member. Its members' names would widen every column.
const MOST_GROUPED_COLUMNS: usize = 24;
const NAMED_FEATURES: usize = 300;

fn download_configurations(app: App, scene: &Scene) {
    let stored = scene.shown.report.as_deref().and_then(|report| serde_json::to_string(report).ok());
    let request = (*scene.shown.request).clone();
    let order = Order { request, stored, deliver: Delivery::Configurations, ..Order::default() };
    sharing::download_from_worker(app, &order, "-configurations.zip");
}

fn cell(scene: &Scene, product: usize, column: &FeatureColumn) -> Cell {
    match scene.suite().map(|suite| (suite, suite.choice(product, column.feature))) {
        Some((suite, Some(true))) if !column.alternatives.is_empty() => {
            Cell::Text(column.case(scene.outline(), suite, product).text.to_owned())
        }
        Some((_, Some(true))) => Cell::Mark { sign: "✓", is_yes: true },
        Some((_, None)) => Cell::Mark { sign: "?", is_yes: false },
        _ => Cell::Mark { sign: "", is_yes: false },
    }
}

fn matrix_of(app: App, scene: &Scene, columns: Vec<FeatureColumn>) -> Option<Matrix> {
    let suite = scene.suite()?;
    let name = |feature: usize| &scene.outline().features[feature].name;
    let widest =
        |column: &FeatureColumn| column.alternatives.iter().map(|&member| text_width(name(member))).fold(0.0, f64::max);
    let drawn = scene.clone();
    let shown = scene.shown.clone();
    Some(Matrix {
        noun: "Product",
        subject: "Feature",
        names: columns.iter().map(|column| name(column.feature).clone()).collect(),
        widths: columns.iter().map(widest).collect(),
        has_upright_names: true,
        coverage: suite.coverage.clone(),
        kept: suite.kept,
        cell: Box::new(move |product, place| cell(&drawn, product, &columns[place])),
        export: Box::new(move || for_download(app, &shown).map(|cases| cases.to_sheet()).unwrap_or_default()),
    })
}

fn matrix(app: App, scene: &Scene) -> Option<Matrix> {
    let grouped = Some(FeatureColumn::all(scene.outline())).filter(|columns| columns.len() <= MOST_GROUPED_COLUMNS);
    let alone = |&feature: &usize| FeatureColumn { feature, alternatives: Vec::new() };
    let upright = grouped.and_then(|columns| matrix_of(app, scene, columns)).filter(|matrix| !matrix.is_turned());
    upright.or_else(|| matrix_of(app, scene, scene.outline().scope.iter().map(alone).collect()))
}

fn exports() -> AnyView {
    let app = App::current();
    let scene = Scene::current();
    let archive = move || {
        if let Some(scene) = scene.get_untracked() {
            download_configurations(app, &scene);
        }
    };
    view! {
        <Exports />
        <When holds=move || scene.get().is_some_and(|scene| scene.shown.request.task == Task::Pairwise)>
            <Button label="FeatureIDE" on_press=archive />
        </When>
    }
    .into_any()
}

#[component]
pub fn Products(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let query = RwSignal::new(String::new());
    let current = Memo::new(move |_| matrix(app, &scene.get()?).map(Same::new));
    view! {
        <Table title="Products to test" class="matrix" part="answer" rows=move || Some(matrix::rows(app, current.get()?, &query.get())) exports>
            <When holds=move || current.get().is_some_and(|matrix| matrix.is_turned())>
                <p class="hint">"Each column is a product."</p>
                <SearchField label="Filter the features" query />
            </When>
            <Help topic="Product" />
        </Table>
    }
}

#[component]
pub fn ProductDetail(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let card = move || {
        let scene = scene.get()?;
        let place = app.screen.selected()?;
        let product = scene.product(Some(place))?;
        let outline = scene.outline();
        let features: Vec<&str> = outline
            .scope
            .iter()
            .filter(|&&feature| product.has(feature))
            .map(|&feature| &*outline.features[feature].name)
            .collect();
        let heading = format!("Product {} has {}", place + 1, plural(features.len(), "feature"));
        let more = if features.len() > NAMED_FEATURES { ", …" } else { "" };
        let names = features[..features.len().min(NAMED_FEATURES)].join(", ") + more;
        let contribution = matrix::contribution(&scene.suite()?.coverage, place);
        Some(view! { <Detail heading on_close=move || app.select(None)><p>{contribution}</p><p class="hint">{names}</p></Detail> }.into_any())
    };
    live(move || card().unwrap_or_else(nothing))
}
