//! The Release workspace.

mod backlog;
mod detail;
mod editing;
mod front;
mod options;
mod plan;
mod scene;
mod versus;

use leptos::prelude::*;

use super::compare;
use super::settings::Solving;
use super::widgets::{Tab, Workspace};
use backlog::{Items, Kind, SetAside};
use detail::Detail;
use editing::NewRow;
use front::{FrontChart, FrontTable};
use options::Question;
use plan::PlanCard;
use scene::Scene;
use versus::Versus;

const TABS: &[Tab] = &[
    Tab { name: "Plan", view: || view! { <PlanView /> }.into_any() },
    Tab { name: "Side by side", view: || view! { <Versus /> }.into_any() },
    compare::TAB,
];

#[component]
pub fn ReleaseWorkspace() -> impl IntoView {
    view! { <Workspace tabs=TABS><Question /><Solving /></Workspace> }
}

#[component]
fn PlanView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <div class="stack">
            <FrontChart scene />
            <PlanCard scene />
            <Items scene kind=Kind::Requirements />
            <Items scene kind=Kind::Parents />
            <SetAside scene />
            <Items scene kind=Kind::Customers />
            <Detail scene />
            <NewRow scene />
            <FrontTable scene />
        </div>
    }
}
