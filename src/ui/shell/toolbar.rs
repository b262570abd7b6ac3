//! The buttons that act on the whole work.

use leptos::prelude::*;

use crate::app::App;
use crate::opening::{self, Purpose};
use crate::widgets::{Menu, Sentence, When};
use crate::{browser, sharing};

fn has_work(app: App) -> bool {
    app.screen.has_document()
}

fn about_link(app: App) -> Option<String> {
    Some(format!("A link holds {}.", sharing::link_content(&app.screen.shown.get()?)))
}

#[component]
fn Tool(
    label: &'static str,
    #[prop(optional)] class: &'static str,
    #[prop(default = has_work)] shown: fn(App) -> bool,
    #[prop(default = |_| true)] enabled: fn(App) -> bool,
    #[prop(default = |_| None)] hint: fn(App) -> Option<String>,
    on_press: fn(App),
) -> impl IntoView {
    let app = App::current();
    view! { <button type="button" class=class title=move || hint(app) hidden=move || !shown(app) disabled=move || !enabled(app) on:click=move |_| on_press(app)>{label}</button> }
}

#[component]
pub fn Toolbar() -> impl IntoView {
    let app = App::current();
    view! {
        <div class="tools">
            <Tool label="Stop" shown=|app| app.run.busy.get() on_press=|app| app.run.stop() />
            <Tool label="Undo" class="quiet" shown=|app| has_work(app) && (app.history.can_undo() || app.history.can_redo()) enabled=|app| app.history.can_undo() on_press=App::undo />
            <Tool label="Copy link" class="strong" enabled=|app| app.screen.is_current() hint=about_link on_press=sharing::copy_link />
            <Tool label="Download JSON" class="quiet" enabled=|app| app.screen.is_current() && app.screen.report().is_some() on_press=sharing::download_json />
            <a class="manual" href=browser::app_address("manual/page.html") target="_blank">"Manual"</a>
            <When holds=move || has_work(app)>
                <Menu label="More actions" sign="⋯">
                    <Tool label="Open a file…" shown=|_| true on_press=|_| opening::choose(Purpose::Open) />
                    <Tool label="Redo" enabled=|app| app.history.can_redo() on_press=App::redo />
                    <Tool label="Save project" on_press=sharing::save_project />
                    <Tool label="Print" enabled=|app| app.screen.is_current() on_press=|_| { let _ = window().print(); } />
                    <a href=browser::app_address("manual/page.html") target="_blank">"Read the manual"</a>
                    <Sentence class="hint" text=move || about_link(app).unwrap_or_default() />
                </Menu>
            </When>
        </div>
    }
}
