//! The Pairwise workspace.

mod coverage;
mod diagram;
mod editor;
mod exports;
mod features;
mod matrix;
mod options;
mod parameters;
mod products;
mod scene;

use coverage::{CoverageCurve, PairsView};
use diagram::{Constraints, Diagram, FeatureDiagram};
use editor::Editor;
use features::{Analysis, FeaturesView, inspection};
use leptos::prelude::*;
use options::{Controls, OwnProducts, Question};
use parameters::ParametersWorkspace;
pub use parameters::TEXT_TAB;
use products::{ProductDetail, Products};
use scene::Scene;
use shortlist::job::{Answer, Subject};
use shortlist::share::sheets;

use super::app::App;
use super::compare;
use super::settings::Solving;
use super::widgets::{Details, SheetTable, Stage, Tab, When, Workspace, keyed};

pub const EDIT_TAB: &str = "Edit model";

const TABS: &[Tab] = &[
    Tab::new("Suite", || view! { <SuiteView /> }.into_any()),
    Tab::new("Model", || view! { <ModelView /> }.into_any()),
    Tab::new("Pairs", || view! { <PairsView /> }.into_any()),
    Tab::new("Features", || view! { <FeaturesView /> }.into_any()),
    Tab::new(EDIT_TAB, || view! { <EditorView /> }.into_any()),
    compare::TAB,
];

#[component]
pub fn PairwiseWorkspace() -> impl IntoView {
    let shown = App::current().screen.shown;
    let has_parameters = move || shown.get().is_some_and(|shown| matches!(*shown.subject, Subject::Parameters(_)));
    keyed(has_parameters, |has_parameters| {
        if has_parameters {
            return view! { <ParametersWorkspace /> }.into_any();
        }
        let controls = || view! { <Controls afford="Products I can afford" /> }.into_any();
        view! { <Workspace tabs=TABS controls><Question /><OwnProducts /><Solving /></Workspace> }.into_any()
    })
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
fn ModelView() -> impl IntoView {
    let diagram = Diagram::new(Scene::current());
    view! { <Stage class="wide-picture"><FeatureDiagram diagram is_large=true /><div class="beside"><Constraints diagram /></div></Stage> }
}

#[component]
fn SuiteView() -> impl IntoView {
    let screen = App::current().screen;
    let scene = Scene::current();
    let best = move || scene.get()?.suite().filter(|suite| !suite.front.is_empty()).map(sheets::coverage_front);
    let missing = move || {
        let scene = scene.get()?;
        let Answer::Audit(audit) = scene.answer()? else { return None };
        Some(sheets::missing_pairs(scene.outline(), audit))
    };
    let has_focus = move || scene.get().is_some_and(|scene| scene.product(screen.selected()).is_some());
    let has_table = move || {
        let Some(scene) = scene.get() else { return false };
        matches!(scene.answer(), Some(Answer::Audit(_))) || scene.suite().is_some_and(|suite| !suite.front.is_empty())
    };
    view! {
        <Stage>
            <Products scene />
            <div class="beside">
                <div class="lesser"><CoverageCurve scene /></div>
                <When holds=has_focus><Details class=|| "in-hand brief"><ProductDetail scene /></Details></When>
                <When holds=move || !has_table()><FeatureDiagram diagram=Diagram::new(scene) /></When>
                <SheetTable title="Best coverage for each size" sheet=best />
                <SheetTable title="Missing pairs" sheet=missing />
            </div>
        </Stage>
    }
}
