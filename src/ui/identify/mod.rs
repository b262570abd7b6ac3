//! The Identify workspace.

mod key;
mod options;
mod panel;
mod scene;

use leptos::prelude::*;

use super::compare;
use super::settings::Solving;
use super::widgets::{Tab, Workspace};
use key::KeyView;
use options::{AllTests, Question};
use panel::PanelView;

const TABS: &[Tab] = &[
    Tab { name: "Panel", view: || view! { <PanelView /> }.into_any() },
    Tab { name: "Key", view: || view! { <KeyView /> }.into_any() },
    Tab { name: "All tests", view: || view! { <AllTests /> }.into_any() },
    compare::TAB,
];

#[component]
pub fn IdentifyWorkspace() -> impl IntoView {
    view! { <Workspace tabs=TABS><Question /><Solving /></Workspace> }
}
