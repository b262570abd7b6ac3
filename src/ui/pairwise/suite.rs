//! The tests to run, and the one in hand.

use input::plural;
use leptos::prelude::*;
use model::Outline;
use model::parameters::Parameter;
use pairwise::{Listing, Test};
use shortlist::job::wire::{Delivery, Order};
use shortlist::job::{Model, Task};
use shortlist::share::cases::{Cases, FeatureColumn};

use super::exports::{Exports, for_download};
use super::matrix::{self, Matrix};
use super::scene::{CurrentScene, Scene, has_features};
use crate::app::App;
use crate::same::Same;
use crate::sharing;
use crate::widgets::{
    Bullets, Button, Cell, Detail, Details, Help, OnPaper, SearchField, Table, When, keyed, live, nothing, text_width,
};

/// With more columns, an alternative group has a row for each member. Its members' names would widen every column.
const MOST_GROUPED_COLUMNS: usize = 24;
const NAMED_FEATURES: usize = 300;

fn download_configurations(app: App, scene: &Scene) {
    let stored = scene.shown.report.as_deref().and_then(|report| serde_json::to_string(report).ok());
    let request = (*scene.shown.request).clone();
    let order = Order { request, stored, deliver: Delivery::Configurations, ..Order::default() };
    sharing::download_from_worker(app, &order, "-configurations.zip");
}

fn cell(outline: &Outline, product: &Test, column: &FeatureColumn) -> Cell {
    match product.value(column.feature) {
        1 if !column.alternatives.is_empty() => Cell::Text(column.case(outline, product).text.to_owned()),
        1 => Cell::Mark { sign: "✓", is_yes: true },
        0 => Cell::Mark { sign: "", is_yes: false },
        _ => Cell::Mark { sign: "?", is_yes: false },
    }
}

fn matrix_of_columns(app: App, scene: &Scene, columns: Vec<FeatureColumn>) -> Option<Matrix> {
    let suite = scene.suite()?;
    let name = |feature: usize| scene.model().name(feature);
    let widest =
        |column: &FeatureColumn| column.alternatives.iter().map(|&member| text_width(name(member))).fold(0.0, f64::max);
    let drawn = scene.clone();
    let shown = scene.shown.clone();
    Some(Matrix {
        noun: "Product",
        subject: "Feature",
        names: columns.iter().map(|column| name(column.feature).to_owned()).collect(),
        widths: columns.iter().map(widest).collect(),
        has_upright_names: true,
        coverage: suite.coverage.clone(),
        kept: suite.kept,
        cell: Box::new(move |product, place| match drawn.outline().zip(drawn.test(Some(product))) {
            Some((outline, product)) => cell(outline, product, &columns[place]),
            None => Cell::Text(String::new()),
        }),
        export: Box::new(move || for_download(app, &shown).map(|cases| cases.to_sheet()).unwrap_or_default()),
    })
}

fn matrix_of_features(app: App, scene: &Scene, outline: &Outline) -> Option<Matrix> {
    let grouped = Some(FeatureColumn::all(outline)).filter(|columns| columns.len() <= MOST_GROUPED_COLUMNS);
    let alone = |&feature: &usize| FeatureColumn { feature, alternatives: Vec::new() };
    let upright =
        grouped.and_then(|columns| matrix_of_columns(app, scene, columns)).filter(|matrix| !matrix.is_turned());
    upright.or_else(|| matrix_of_columns(app, scene, outline.scope.iter().map(alone).collect()))
}

fn matrix_of_parameters(scene: &Scene, listing: &Listing) -> Option<Matrix> {
    let suite = scene.suite()?;
    let sheet = Same::new(Cases::of(scene.model(), suite).to_sheet());
    let exported = sheet.clone();
    let widest =
        |parameter: &Parameter| parameter.values.iter().map(|value| text_width(value.name())).fold(1.0, f64::max);
    Some(Matrix {
        noun: "Test",
        subject: "Parameter",
        names: sheet.rows[0].clone(),
        widths: listing.parameters.iter().map(widest).collect(),
        has_upright_names: false,
        coverage: suite.coverage.clone(),
        kept: suite.kept,
        cell: Box::new(move |test, parameter| Cell::Text(sheet.rows[test + 1][parameter].clone())),
        export: Box::new(move || (*exported).clone()),
    })
}

fn matrix(app: App, scene: &Scene) -> Option<Matrix> {
    match scene.model() {
        Model::Features(outline) => matrix_of_features(app, scene, outline),
        Model::Parameters(listing) => matrix_of_parameters(scene, listing),
    }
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
        <When holds=move || has_features(scene) && scene.get().is_some_and(|scene| scene.shown.request.task == Task::Pairwise)>
            <Button label="FeatureIDE" on_press=archive />
        </When>
    }
    .into_any()
}

#[component]
pub fn Tests(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let query = RwSignal::new(String::new());
    let current = Memo::new(move |_| matrix(app, &scene.get()?).map(Same::new));
    keyed(
        move || has_features(scene),
        move |has_features| {
            let [title, class, hint, label] = if has_features {
                ["Products to test", "matrix", "Each column is a product.", "Filter the features"]
            } else {
                ["Tests to run", "", "Each column is a test.", "Filter the parameters"]
            };
            view! {
            <Table title class part="answer" rows=move || Some(matrix::rows(app, current.get()?, &query.get())) exports>
                <When holds=move || current.get().is_some_and(|matrix| matrix.is_turned())>
                    <p class="hint">{hint}</p>
                    <SearchField label query />
                </When>
                <When holds=move || has_features><Help topic="Product" /></When>
            </Table>
            <OnPaper title lines=move || current.get().filter(|matrix| matrix.is_turned()).map_or(Vec::new(), |matrix| matrix.lines()) />
        }
        .into_any()
        },
    )
}

/// A heading, and what the test has.
fn contents(scene: &Scene, place: usize) -> Option<(String, AnyView)> {
    let model = scene.model();
    let test = scene.test(Some(place))?;
    if let Model::Parameters(listing) = model {
        let cells = listing.cells(scene.suite()?).swap_remove(place);
        let items =
            cells.iter().enumerate().map(|(parameter, value)| format!("{}: {value}", model.name(parameter))).collect();
        return Some((
            format!("Test {}", place + 1),
            view! { <div class="exhibits"><Bullets items /></div> }.into_any(),
        ));
    }
    let features: Vec<&str> = model
        .shown_parameters()
        .into_iter()
        .filter(|&feature| test.has(feature))
        .map(|feature| model.name(feature))
        .collect();
    let more = if features.len() > NAMED_FEATURES { ", …" } else { "" };
    let names = features[..features.len().min(NAMED_FEATURES)].join(", ") + more;
    Some((
        format!("Product {} has {}", place + 1, plural(features.len(), "feature")),
        view! { <p class="hint">{names}</p> }.into_any(),
    ))
}

#[component]
pub fn TestDetail(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let card = move || {
        let scene = scene.get()?;
        let place = app.screen.selected()?;
        let (heading, contents) = contents(&scene, place)?;
        let contribution = matrix::contribution(&scene.suite()?.coverage, place);
        let card = view! {
            <Details class=|| "in-hand brief">
                <Detail heading on_close=move || app.select(None)><p>{contribution}</p>{contents}</Detail>
            </Details>
        };
        Some(card.into_any())
    };
    live(move || card().unwrap_or_else(nothing))
}
