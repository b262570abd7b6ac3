//! The start page: what each workspace is for, and ways to bring a file.

use input::Source;
use leptos::prelude::*;
use shortlist::job::Workspace;

use super::generators::Generators;
use super::recent::RecentWork;
use crate::app::App;
use crate::browser;
use crate::opening::{self, Purpose};
use crate::widgets::{Button, Fold};

pub const PASTED: &str = "Pasted text";

#[component]
pub fn StartPage() -> impl IntoView {
    view! {
        <div class="start">
            <h1>"Which few should we pick?"</h1>
            <p class="lead">"Shortlist answers with proof, in this tab. Your files never leave your machine."</p>
            <div class="dropzone">
                <div class="row primary"><Button label="Choose a file…" on_press=|| opening::choose(Purpose::Open) /></div>
                <p>"or drop it here, or paste it. Shortlist works out what kind of file it is."</p>
            </div>
            <div class="three">
                <Introduction
                    workspace=Workspace::Release
                    title="Release"
                    question="Which requirements go into the next release, and what does each budget buy?"
                    formats="A backlog from a spreadsheet, Jira, Azure DevOps, GitHub, GitLab, Linear, Trello and others, or an NRP file."
                >
                    <Example label="Library app" files=&["library-backlog.csv"] />
                    <Example label="Clinic with customers" files=&["clinic-backlog.csv", "clinic-customers.csv"] />
                </Introduction>
                <Introduction
                    workspace=Workspace::Pairwise
                    title="Pairwise"
                    question="Which few configurations or products do we test, and in what order?"
                    formats="Parameters from PICT, ACTS, CTWedge, a spreadsheet or a CI matrix, or a feature model in SXFM, FeatureIDE XML, UVL or DIMACS."
                >
                    <Example label="Web checkout" files=&["web-checkout.pict"] />
                    <Example label="Cargo bike" files=&["cargo-bike.xml"] />
                    <Example label="Coffee machine with sales" files=&["coffee-machine.uvl", "coffee-sales.csv"] />
                </Introduction>
                <Introduction
                    workspace=Workspace::Identify
                    title="Identify"
                    question="Which fewest or cheapest tests tell all items apart?"
                    formats="A spreadsheet of items by tests, or genotypes and characters from VCF, PLINK, DArT, FASTA, NEXUS and others."
                >
                    <Example label="Heat pump faults" files=&["heat-pump-faults.csv"] />
                    <Example label="Kitchen powders" files=&["kitchen-powders.csv"] />
                </Introduction>
            </div>
            <RecentWork />
            <Fold title="Type or paste text"><TextBox name=PASTED text="" /></Fold>
            <Fold title="Generate a random problem"><Generators /></Fold>
        </div>
    }
}

/// The children are its examples.
#[component]
fn Introduction(
    workspace: Workspace,
    title: &'static str,
    question: &'static str,
    formats: &'static str,
    children: Children,
) -> impl IntoView {
    let app = App::current();
    view! {
        <section class="card">
            <img src=browser::app_address(&format!("pictures/{}.svg", title.to_lowercase())) alt="" width="300" height="110" />
            <h2>{title}</h2>
            <p>{question}</p>
            <p class="hint">{formats}</p>
            <div class="row examples"><span class="hint">"Try"</span>{children()}</div>
            <div class="row"><Button label="Start with an empty sheet" on_press=move || app.start_sheet(workspace) /></div>
        </section>
    }
}

#[component]
fn Example(label: &'static str, files: &'static [&'static str]) -> impl IntoView {
    let app = App::current();
    view! { <button type="button" class="link" on:click=move |_| opening::open_examples(app, files)>{label}</button> }
}

#[component]
pub fn TextBox(#[prop(into)] name: String, #[prop(into)] text: String) -> impl IntoView {
    let app = App::current();
    let typed = RwSignal::new(text.clone());
    let open = move || opening::use_files(app, vec![Source::new(&name, typed.get_untracked())], Purpose::Open);
    view! {
        <textarea aria-label="Text of a file" rows="10" wrap="off" spellcheck="false" prop:value=text on:input=move |event| typed.set(event_target_value(&event))></textarea>
        <div class="row"><Button label="Open this text" on_press=open /></div>
    }
}
