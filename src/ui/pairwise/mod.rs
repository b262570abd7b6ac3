//! The Pairwise workspace.

mod columns;
mod coverage;
mod diagram;
mod editor;
mod exports;
mod features;
mod layout;
mod notation;
mod options;
mod parameters;
mod products;
mod scene;

use leptos::prelude::*;

use super::app::App;
use super::compare;
use super::settings::Solving;
use super::widgets::{SheetTable, Tab, Workspace, keyed};
use crate::job::{Answer, Subject};
use crate::share::sheets;
use coverage::{CoverageCurve, PairsView};
use diagram::FeatureDiagram;
use editor::Editor;
use features::{Analysis, FeaturesView, inspection};
use options::{OwnProducts, Question};
use parameters::ParametersWorkspace;
use products::Products;
use scene::Scene;

const TABS: &[Tab] = &[
    Tab { name: "Suite", view: || view! { <SuiteView /> }.into_any() },
    Tab { name: "Pairs", view: || view! { <PairsView /> }.into_any() },
    Tab { name: "Features", view: || view! { <FeaturesView /> }.into_any() },
    Tab { name: "Edit model", view: || view! { <EditorView /> }.into_any() },
    compare::TAB,
];

#[component]
pub fn PairwiseWorkspace() -> impl IntoView {
    let shown = App::current().screen.shown;
    let has_parameters = move || shown.get().is_some_and(|shown| matches!(*shown.subject, Subject::Parameters(_)));
    keyed(has_parameters, |has_parameters| {
        if has_parameters {
            view! { <ParametersWorkspace /> }.into_any()
        } else {
            view! { <Workspace tabs=TABS><Question /><OwnProducts /><Solving /></Workspace> }.into_any()
        }
    })
}

#[component]
fn EditorView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <div class="stack">
            <div class="two"><Editor /><FeatureDiagram scene /></div>
            <Analysis scene inspection=inspection(scene) />
        </div>
    }
}

#[component]
fn SuiteView() -> impl IntoView {
    let scene = Scene::current();
    let best = move || scene.get()?.suite().filter(|suite| !suite.front.is_empty()).map(sheets::coverage_front);
    let missing = move || {
        let scene = scene.get()?;
        let Answer::Audit(audit) = scene.answer()? else { return None };
        Some(sheets::missing_pairs(scene.outline(), audit))
    };
    view! {
        <div class="stack">
            <FeatureDiagram scene />
            <Products scene />
            <CoverageCurve scene />
            <SheetTable title="Products needed" sheet=move || scene.get()?.suite().map(|suite| sheets::levels("Products", &suite.coverage)) />
            <SheetTable title="Best coverage for each size" sheet=best />
            <SheetTable title="Missing pairs" sheet=missing />
        </div>
    }
}
