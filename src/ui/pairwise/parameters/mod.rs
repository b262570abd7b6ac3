//! The Pairwise workspace for parameters with values.

mod grid;
mod listed;
mod never;
mod pairs;
mod scene;
mod table;

use grid::Grid;
use leptos::prelude::*;
use listed::Listed;
use model::parameters::{Format, Layout};
use pairs::PairGrid;
use scene::{CurrentScene, Scene};
use shortlist::share::sheets;
use table::{TestDetail, Tests, current_matrix};

use super::coverage::{CURVE_HINT, curve};
use super::editor::Editor;
use super::options::{Controls, Extent, OwnSuite};
use crate::app::App;
use crate::charts::PlotFigure;
use crate::settings::{RequestChoice, Solving};
use crate::widgets::{Card, Named, SheetTable, Stage, Tab, TextField, When, Workspace, keyed, named};

pub const TEXT_TAB: &str = "Edit as text";

const TABS: &[Tab] = &[
    Tab::new("Tests", || view! { <TestsView /> }.into_any()),
    Tab::new("Parameters and rules", || view! { <ModelView /> }.into_any()),
    Tab::new(TEXT_TAB, || view! { <TextView /> }.into_any()),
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
        <Workspace tabs=TABS controls=|| view! { <Controls afford="Tests I can afford" /> }.into_any()>
            <Card title="Question">
                <Extent />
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
    let current = current_matrix(scene);
    let plot = move || {
        let scene = scene.get()?;
        let share = if scene.listing().is_weighted() { "Weight, %" } else { "Coverage, %" };
        let coverage = Some(scene.suite()?.coverage.clone()).filter(|coverage| !coverage.is_empty())?;
        Some(curve(app, ["Tests", share], "test", coverage))
    };
    let missing = move || {
        let scene = scene.get()?;
        Some(sheets::missing_tuples(scene.listing(), scene.suite()?.audit.as_ref()?))
    };
    let is_audit = move || scene.get().is_some_and(|scene| scene.suite().is_some_and(|suite| suite.audit.is_some()));
    view! {
        <Stage>
            <Tests current />
            <div class="beside">
                <div class="lesser">
                    <PlotFigure title="Cumulative coverage" hint=CURVE_HINT part="picture" fills=true plot marked=move || app.screen.selected() />
                </div>
                <TestDetail current />
                <When holds=move || !is_audit()><PairGrid scene /></When>
                <SheetTable title="Missing combinations" sheet=missing />
            </div>
        </Stage>
    }
}

#[component]
fn ModelView() -> impl IntoView {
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
    view! { <Stage class="narrow-list">{model}<div class="beside"><Tests current=current_matrix(scene) /></div></Stage> }
}

#[component]
fn TextView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <Stage class="narrow-list">
            <When holds=move || !is_workbook(scene)><Editor /></When>
            <When holds=move || is_workbook(scene)><p class="card">"This file is no text. Change it where it was made, and open it again."</p></When>
            <div class="beside"><Tests current=current_matrix(scene) /></div>
        </Stage>
    }
}
