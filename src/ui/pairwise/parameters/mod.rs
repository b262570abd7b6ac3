//! The views of a parameter model itself.

mod grid;
mod listed;
mod never;
mod pairs;

use grid::Grid;
use leptos::prelude::*;
use listed::Listed;
use model::parameters::{Format, Layout};
pub use pairs::PairGrid;

use super::scene::{CurrentScene, Scene};
use super::suite::Tests;
use crate::app::App;
use crate::settings::RequestChoice;
use crate::typing::Editor;
use crate::widgets::{Named, Stage, TextField, When, keyed, named};

const LAYOUTS: &[Named<Option<Layout>>] = &[
    named("Found from the cells", None),
    named("The columns", Some(Layout::Columns)),
    named("The rows", Some(Layout::Rows)),
];

fn has_format(scene: CurrentScene, format: Format) -> bool {
    scene.get().is_some_and(|scene| scene.listing().is_some_and(|listing| listing.format == format))
}

fn is_workbook(scene: CurrentScene) -> bool {
    scene.get().is_some_and(|scene| scene.shown.request.input.text(&mut Vec::new()).is_err())
}

/// The options of how the file is read.
#[component]
pub fn ReadingOptions() -> impl IntoView {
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
    }
}

#[component]
pub fn ParametersView() -> impl IntoView {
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
    view! { <Stage class="narrow-list">{model}<div class="beside"><Tests scene /></div></Stage> }
}

#[component]
pub fn TextView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <Stage class="narrow-list">
            <When holds=move || !is_workbook(scene)><Editor /></When>
            <When holds=move || is_workbook(scene)><p class="card">"This file is no text. Change it where it was made, and open it again."</p></When>
            <div class="beside"><Tests scene /></div>
        </Stage>
    }
}
