//! The frame around every view: the toolbar, the status line, and the page-wide events.

mod closing;
mod events;
mod generators;
mod notices;
mod proof;
mod recent;
mod remedies;
mod start;
mod status;
mod toolbar;

use leptos::ev;
use leptos::prelude::*;
use shortlist::job::Workspace;
use start::StartPage;
use status::Status;
use toolbar::Toolbar;
use web_sys::HtmlInputElement;

use super::app::App;
use super::identify::IdentifyWorkspace;
use super::opening::{self, FILE_INPUT};
use super::pairwise::PairwiseWorkspace;
use super::reading::ReadingPanel;
use super::release::ReleaseWorkspace;
use super::typing::Typing;
use super::widgets::{Sentence, keyed, nothing};
use super::{browser, navigation};

#[component]
pub fn Page() -> impl IntoView {
    let app = App::provide();
    let screen = app.screen;
    let dragging = RwSignal::new(false);
    events::listen(app, dragging);
    browser::close_menus_when_left();
    browser::ignore_stray_clicks();
    navigation::follow_address(app);

    let title = Memo::new(move |_| Some(screen.request.get().input.name.clone()).filter(|name| !name.is_empty()));
    Effect::new(move || {
        document().set_title(&title.get().map_or("Shortlist".to_owned(), |name| format!("{name} – Shortlist")))
    });
    // Views keep their zoom and filters through edits, and lose them with new work.
    let work = move || (screen.shown.get().and_then(|shown| shown.request.task.workspace()), title.get());
    let is_out_of_date = Memo::new(move |_| screen.has_document() && !screen.is_current());
    let content = keyed(work, |(workspace, title)| match workspace {
        Some(Workspace::Release) => view! { <ReleaseWorkspace /> }.into_any(),
        Some(Workspace::Pairwise) => view! { <PairwiseWorkspace /> }.into_any(),
        Some(Workspace::Identify) => view! { <IdentifyWorkspace /> }.into_any(),
        None if title.is_some() => nothing(),
        None => view! { <StartPage /> }.into_any(),
    });
    view! {
        <header class="bar">
            <button type="button" class="brand" title="Go to the start page" on:click=move |_| navigation::go_home(app)>"Shortlist"</button>
            <h1 hidden=move || title.with(Option::is_none)>{move || title.get().unwrap_or_default()}</h1>
            <Sentence class="hint took" text=move || status::how_it_went(app) />
            <Toolbar />
            <FileInput />
        </header>
        <main class=move || if dragging.get() { "dragging" } else { "" }>
            <Status />
            <ReadingPanel />
            <Typing />
            <div class="content" class:out-of-date=move || is_out_of_date.get()>{content}</div>
        </main>
    }
}

#[component]
fn FileInput() -> impl IntoView {
    let app = App::current();
    let chosen = move |event: ev::Event| {
        let input = event_target::<HtmlInputElement>(&event);
        opening::receive(app, input.files(), opening::take_purpose());
        input.set_value("");
    };
    let cancelled = |_: ev::Event| _ = opening::take_purpose();
    view! { <input id=FILE_INPUT class="unseen" type="file" multiple tabindex="-1" aria-label="Files to open" on:change=chosen on:cancel=cancelled /> }
}
