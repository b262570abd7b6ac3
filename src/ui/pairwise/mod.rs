//! The Pairwise workspace.

mod coverage;
mod diagram;
mod editor;
mod features;
mod layout;
mod notation;
mod options;
mod products;
mod scene;

use leptos::prelude::*;

use super::compare;
use super::settings::Solving;
use super::widgets::{SheetTable, Tab, Workspace};
use crate::job::Answer;
use crate::share::sheets;
use coverage::{CoverageCurve, PairsView};
use diagram::FeatureDiagram;
use editor::EditorView;
use features::FeaturesView;
use options::{OwnProducts, Question};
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
    view! { <Workspace tabs=TABS><Question /><OwnProducts /><Solving /></Workspace> }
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
            <SheetTable title="Products needed" sheet=move || scene.get()?.suite().map(sheets::levels) />
            <SheetTable title="Best coverage for each size" sheet=best />
            <SheetTable title="Missing pairs" sheet=missing />
        </div>
    }
}
