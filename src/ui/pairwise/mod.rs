//! The Pairwise workspace. Only the views of the model itself differ between features and parameters.

mod analysis;
mod coverage;
mod diagram;
mod exports;
mod features;
mod matrix;
mod options;
mod pairs;
mod parameters;
mod scene;
mod suite;

use analysis::{Analysis, FindingsView, inspection};
use coverage::CoverageCurve;
use diagram::{Constraints, Diagram, FeatureDiagram};
use features::FeaturesView;
use leptos::prelude::*;
use options::{Controls, OwnTests, Question};
use pairs::PairsView;
use parameters::{PairGrid, ParametersView, TextView};
use scene::{Scene, has_features};
use shortlist::share::sheets;
use suite::{TestDetail, Tests};

use super::app::Shown;
use super::compare;
use super::settings::Solving;
use super::typing::Editor;
use super::widgets::{Details, SheetTable, Stage, Tab, When, Workspace, keyed};

pub const EDIT_TAB: &str = "Edit model";
pub const TEXT_TAB: &str = "Edit as text";

const FEATURE_TABS: &[Tab] = &[
    Tab::new("Suite", || view! { <SuiteView /> }.into_any()),
    Tab::new("Model", || view! { <DiagramView /> }.into_any()),
    Tab::new("Pairs", || view! { <PairsView /> }.into_any()),
    Tab::new("Features", || view! { <FeaturesView /> }.into_any()),
    Tab::new(EDIT_TAB, || view! { <EditorView /> }.into_any()),
    compare::TAB,
];

const PARAMETER_TABS: &[Tab] = &[
    Tab::new("Tests", || view! { <SuiteView /> }.into_any()),
    Tab::new("Parameters and rules", || view! { <ParametersView /> }.into_any()),
    Tab::new("Pairs", || view! { <PairsView /> }.into_any()),
    Tab::new("Analysis", || view! { <FindingsView /> }.into_any()),
    Tab::new(TEXT_TAB, || view! { <TextView /> }.into_any()).only_where(has_text),
    compare::TAB,
];

fn has_text(shown: &Shown) -> bool {
    shown.request.input.form != input::Form::Typed
}

#[component]
pub fn PairwiseWorkspace() -> impl IntoView {
    let scene = Scene::current();
    keyed(
        move || has_features(scene),
        |has_features| {
            let tabs = if has_features { FEATURE_TABS } else { PARAMETER_TABS };
            let controls = || view! { <Controls /> }.into_any();
            view! { <Workspace tabs controls><Question /><OwnTests /><Solving /></Workspace> }.into_any()
        },
    )
}

#[component]
fn EditorView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <Stage>
            <Editor />
            <div class="beside">
                <FeatureDiagram diagram=Diagram::new(scene) />
                <Details><Analysis scene inspection=inspection(scene) /></Details>
            </div>
        </Stage>
    }
}

#[component]
fn DiagramView() -> impl IntoView {
    let diagram = Diagram::new(Scene::current());
    view! { <Stage class="wide-picture"><FeatureDiagram diagram is_large=true /><div class="beside"><Constraints diagram /></div></Stage> }
}

#[component]
fn SuiteView() -> impl IntoView {
    let scene = Scene::current();
    let best = move || {
        let scene = scene.get()?;
        scene.suite().filter(|suite| !suite.front.is_empty()).map(|suite| sheets::coverage_front(scene.model(), suite))
    };
    let missing = move || {
        let scene = scene.get()?;
        Some(sheets::missing(scene.model(), scene.suite()?.audit.as_ref()?))
    };
    let has_table = move || {
        scene
            .get()
            .is_some_and(|scene| scene.suite().is_some_and(|suite| suite.audit.is_some() || !suite.front.is_empty()))
    };
    view! {
        <Stage>
            <Tests scene />
            <div class="beside">
                <div class="lesser"><CoverageCurve scene /></div>
                <TestDetail scene />
                <When holds=move || !has_table() && has_features(scene)><FeatureDiagram diagram=Diagram::new(scene) /></When>
                <When holds=move || !has_table() && !has_features(scene)><PairGrid scene /></When>
                <SheetTable title="Best coverage for each size" sheet=best />
                <SheetTable title="Missing combinations" sheet=missing />
            </div>
        </Stage>
    }
}
