//! The Pairwise workspace for parameters with values.

mod grid;
mod listed;
mod never;
mod pairs;
mod scene;
mod table;

use leptos::prelude::*;

use super::coverage::curve;
use super::editor::Editor;
use super::options::{OwnSuite, Strength, set_size};
use crate::features::parameters::{Format, Layout};
use crate::share::sheets;
use crate::ui::app::App;
use crate::ui::charts::PlotFigure;
use crate::ui::settings::{RequestChoice, RequestNumber, Solving};
use crate::ui::widgets::{Card, Named, SheetTable, Tab, TextField, When, Workspace, keyed, named};
use grid::Grid;
use listed::Listed;
use pairs::PairGrid;
use scene::{CurrentScene, Scene};
use table::Tests;

const TABS: &[Tab] = &[
    Tab { name: "Tests", view: || view! { <TestsView /> }.into_any() },
    Tab { name: "Edit as text", view: || view! { <TextView /> }.into_any() },
];

const LAYOUTS: &[Named<Option<Layout>>] = &[
    named("Found from the cells", None),
    named("The columns", Some(Layout::Columns)),
    named("The rows", Some(Layout::Rows)),
];

fn has_format(scene: CurrentScene, format: Format) -> bool {
    scene.get().is_some_and(|scene| scene.listing().format == format)
}

fn is_workbook(scene: CurrentScene) -> bool {
    scene.get().is_some_and(|scene| scene.shown.request.input.text(&mut Vec::new()).is_err())
}

#[component]
pub fn ParametersWorkspace() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let part = move |label: &'static str| {
        let value =
            move || app.screen.request.with(|request| request.pairwise.reading.part.clone().unwrap_or_default());
        let on_change = move |text: String| {
            app.edit(|request| request.pairwise.reading.part = Some(text).filter(|text| !text.is_empty()))
        };
        view! { <TextField label hint="the one that looks right" value on_change /> }
    };
    view! {
        <Workspace tabs=TABS>
            <Card title="Question">
                <Strength />
                <RequestNumber label="Tests I can afford" hint="any number" get=|request| request.pairwise.size.map(|size| size as f64) set=set_size />
                <When holds=move || has_format(scene, Format::Table)>
                    <RequestChoice
                        label="The parameters are"
                        values=LAYOUTS
                        get=|request| request.pairwise.reading.layout
                        set=|request, layout| request.pairwise.reading.layout = layout
                    />
                </When>
                <When holds=move || is_workbook(scene)>{part("Sheet")}</When>
                <When holds=move || has_format(scene, Format::Matrix)>{part("Job")}</When>
            </Card>
            <Card title="Your tests"><OwnSuite /></Card>
            <Solving />
        </Workspace>
    }
}

#[component]
fn TestsView() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    // The grid writes PICT's usual signs.
    let is_editable = move || {
        let syntax = app.screen.request.with(|request| request.pairwise.reading.pict.unwrap_or_default());
        has_format(scene, Format::Pict) && syntax == Default::default() && !is_workbook(scene)
    };
    let model = keyed(is_editable, move |is_editable| {
        if is_editable { view! { <Grid scene /> }.into_any() } else { view! { <Listed scene /> }.into_any() }
    });
    let plot = move || {
        let scene = scene.get()?;
        let share = if scene.listing().is_weighted() { "Weighted coverage, %" } else { "Coverage, %" };
        Some(curve(app, ["Tests", share], "test", scene.suite()?.coverage.clone()))
    };
    let missing = move || {
        let scene = scene.get()?;
        Some(sheets::missing_tuples(scene.listing(), scene.suite()?.audit.as_ref()?))
    };
    view! {
        <div class="stack">
            <div class="model-and-tests">{model}<Tests scene /></div>
            <SheetTable title="Missing combinations" sheet=missing />
            <div class="two pairs-and-curve">
                <PairGrid scene />
                <PlotFigure title="Cumulative coverage" plot marked=move || app.screen.view.with(|view| view.selected) />
            </div>
        </div>
    }
}

#[component]
fn TextView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <div class="two">
            <When holds=move || !is_workbook(scene)><Editor /></When>
            <When holds=move || is_workbook(scene)><p class="hint">"This file is no text. Change it where it was made, and open it again."</p></When>
            <Tests scene />
        </div>
    }
}
