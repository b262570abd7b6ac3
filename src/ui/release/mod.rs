//! The Release workspace.

mod backlog;
mod detail;
mod editing;
mod front;
mod options;
mod plan;
mod remarks;
mod roadmap;
mod scene;
mod versus;

use leptos::prelude::*;

use super::compare;
use super::settings::Solving;
use super::widgets::{Tab, When, Workspace, keyed};
use backlog::{Items, Kind, SetAside};
use detail::Detail;
use editing::NewRow;
use front::{FrontChart, FrontTable};
use options::Question;
use plan::PlanCard;
use roadmap::RoadmapView;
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
    let has_releases = move || scene.get().is_some_and(|scene| scene.has_releases());
    let answer = move |has_releases| {
        if has_releases {
            view! { <RoadmapView scene /> }.into_any()
        } else {
            view! { <FrontChart scene /><PlanCard scene /> }.into_any()
        }
    };
    view! {
        <div class="stack">
            {keyed(has_releases, answer)}
            <Items scene kind=Kind::Requirements />
            <Items scene kind=Kind::Parents />
            <SetAside scene />
            <Items scene kind=Kind::Customers />
            <When holds=move || !has_releases()><Detail scene /></When>
            <NewRow scene />
            <FrontTable scene />
        </div>
    }
}
