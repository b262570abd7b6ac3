//! The Release workspace.

mod amounts;
mod backlog;
mod controls;
mod detail;
mod editing;
mod front;
mod left_out;
mod options;
mod plan;
mod remarks;
mod roadmap;
mod scene;
mod versus;

use backlog::{Items, Kind};
use controls::Controls;
use detail::{Dependencies, Reasons};
use editing::NewRow;
use front::{FrontChart, FrontTable};
use left_out::LeftOut;
use leptos::prelude::*;
use options::Question;
use plan::PlanCard;
use release::Problem;
use roadmap::RoadmapView;
use scene::{CurrentScene, Scene};
use shortlist::job::Subject;
use versus::Versus;

use super::app::{App, Shown};
use super::compare;
use super::settings::Solving;
use super::widgets::{Details, Stage, Tab, When, Workspace, keyed};

pub const LEFT_OUT_TAB: &str = "Left out";

fn has(shown: &Shown, holds: fn(&Problem) -> bool) -> bool {
    matches!(&*shown.subject, Subject::Release(problem) if holds(problem))
}

fn has_one_release(shown: &Shown) -> bool {
    has(shown, |problem| problem.releases.is_empty())
}

const TABS: &[Tab] = &[
    Tab::new("Plan", || view! { <PlanView /> }.into_any()),
    Tab::new("Backlog", || view! { <BacklogView /> }.into_any()),
    Tab::new("Customers", || view! { <ItemsView kind=Kind::Customers /> }.into_any())
        .only_where(|shown| has(shown, |problem| !problem.clients().is_empty())),
    Tab::new("Parents", || view! { <ItemsView kind=Kind::Parents /> }.into_any())
        .only_where(|shown| has(shown, |problem| !problem.parents().is_empty())),
    Tab::new(LEFT_OUT_TAB, || view! { <Stage class="single"><LeftOut /></Stage> }.into_any())
        .only_where(|shown| has(shown, |problem| !problem.set_aside.is_empty())),
    Tab::new("Budgets", || view! { <BudgetsView /> }.into_any()).only_where(|shown| shown.request.release.front),
    Tab::new("Side by side", || view! { <Versus /> }.into_any()).only_where(has_one_release),
    compare::TAB.only_where(has_one_release),
];

#[component]
pub fn ReleaseWorkspace() -> impl IntoView {
    view! { <Workspace tabs=TABS controls=|| view! { <Controls /> }.into_any()><Question /><Solving /></Workspace> }
}

#[component]
fn PlanView() -> impl IntoView {
    let scene = Scene::current();
    keyed(
        move || scene.get().is_some_and(|scene| scene.has_releases()),
        move |has_releases| {
            if has_releases {
                return view! { <RoadmapView scene /> }.into_any();
            }
            view! { <Stage><Items scene kind=Kind::Requirements is_answer=true /><Beside scene /></Stage> }.into_any()
        },
    )
}

#[component]
fn ItemsView(kind: Kind) -> impl IntoView {
    let scene = Scene::current();
    view! {
        <Stage>
            <Items scene kind />
            <When holds=move || scene.get().is_some_and(|scene| !scene.has_releases())><Beside scene /></When>
        </Stage>
    }
}

/// The picture, and under it the row in hand or else the plan as a whole.
#[component]
fn Beside(scene: CurrentScene) -> impl IntoView {
    let screen = App::current().screen;
    let front = front::whole_front(scene);
    let has_focus =
        move || scene.get().zip(screen.selected()).is_some_and(|(scene, item)| item < scene.problem().items.len());
    view! {
        <div class="beside">
            <FrontChart scene front />
            <Details class=move || if has_focus() { "in-hand" } else { "" }>
                <When holds=has_focus><Reasons scene /><Dependencies scene /></When>
                <PlanCard scene front />
            </Details>
        </div>
    }
}

#[component]
fn BacklogView() -> impl IntoView {
    let scene = Scene::current();
    view! { <NewRow scene /><Stage class="single"><Items scene kind=Kind::Requirements /></Stage> }
}

#[component]
fn BudgetsView() -> impl IntoView {
    let scene = Scene::current();
    view! {
        <Stage class="narrow-list">
            <FrontTable scene />
            <div class="beside"><FrontChart scene front=front::whole_front(scene) has_hull=true /></div>
        </Stage>
    }
}
