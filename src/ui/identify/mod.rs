//! The Identify workspace.

mod alternatives;
mod detail;
mod key;
pub mod labels;
mod options;
mod panel;
mod scene;

use alternatives::{LookAlikes, OtherPanels};
use key::KeyView;
use labels::{GENERAL, GENETIC, has_genotypes, labelled};
use leptos::prelude::*;
use options::{AllTests, Controls, Question};
use panel::PanelView;
use shortlist::job::Answer;

use super::app::Shown;
use super::compare;
use super::settings::Solving;
use super::widgets::{Stage, Tab, Workspace};

fn all_tests() -> AnyView {
    labelled(|labels| view! { <Stage class="single"><AllTests labels /></Stage> }.into_any())
}

fn has_look_alikes(shown: &Shown) -> bool {
    matches!(shown.report.as_ref().map(|report| &report.answer), Some(Answer::Identify(panel)) if !panel.inseparable.is_empty())
}

const TABS: &[Tab] = &[
    Tab::new("Panel", || labelled(|labels| view! { <PanelView labels /> }.into_any())),
    Tab::new("Key", || view! { <KeyView /> }.into_any()),
    Tab::new("Look-alikes", || view! { <Stage class="single"><LookAlikes /></Stage> }.into_any())
        .only_where(has_look_alikes),
    Tab::new("Other panels", || view! { <OtherPanels /> }.into_any()),
    Tab::new(GENERAL.all_tests, all_tests).only_where(|shown| !has_genotypes(shown)),
    Tab::new(GENETIC.all_tests, all_tests).only_where(has_genotypes),
    compare::TAB,
];

#[component]
pub fn IdentifyWorkspace() -> impl IntoView {
    view! { <Workspace tabs=TABS controls=|| view! { <Controls /> }.into_any()><Question /><Solving /></Workspace> }
}
