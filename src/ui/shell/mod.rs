//! The frame around every view: the toolbar, the status line, and the page-wide events.

mod start;
mod status;

use leptos::ev;
use leptos::prelude::*;
use web_sys::{Element, HtmlInputElement};

use super::app::App;
use super::opening::{self, FILE_INPUT, Purpose};
use super::reading::ReadingPanel;
use super::widgets::keyed;
use super::{browser, identify, keeping, pairwise, release};
use crate::input::Source;
use crate::job::{self, Workspace};

pub fn page() -> impl IntoView {
    let app = App::new();
    let dragging = RwSignal::new(false);
    listen(app, dragging);
    keeping::follow_address(app);
    let name = Memo::new(move |_| app.shown.with(|shown| shown.as_ref().map(|shown| shown.request.input.name.clone())));
    let title = Memo::new(move |_| {
        app.unsettled.get().map(|unsettled| unsettled.read.request.input.name.clone()).or(name.get())
    });
    Effect::new(move || {
        document().set_title(&title.get().map_or("Shortlist".to_owned(), |name| format!("{name} – Shortlist")))
    });
    let chosen = move |event: ev::Event| {
        let input = event_target::<HtmlInputElement>(&event);
        opening::receive(app, input.files(), opening::take_purpose());
        input.set_value("");
    };
    // Views keep their zoom and filters through edits, and lose them with new work.
    let place =
        move || (app.shown.with(|shown| shown.as_ref().and_then(|shown| shown.request.task.workspace())), name.get());
    let content = keyed(place, move |(workspace, _)| match workspace {
        Some(Workspace::Release) => release::workspace(app),
        Some(Workspace::Pairwise) => pairwise::workspace(app),
        Some(Workspace::Identify) => identify::workspace(app),
        None => start::page(app),
    });
    // An answer about the last file would be taken for one about the file in question.
    let is_asking = Memo::new(move |_| {
        app.unsettled.with(|unsettled| unsettled.as_ref().is_some_and(|unsettled| unsettled.is_new))
    });
    view! {
        <header class="bar">
            <button type="button" class="brand" title="Go to the start page" on:click=move |_| keeping::go_home(app)>"Shortlist"</button>
            <h1 hidden=move || title.with(Option::is_none)>{move || title.get().unwrap_or_default()}</h1>
            {toolbar(app)}
            <input id=FILE_INPUT class="unseen" type="file" multiple tabindex="-1" aria-label="Files to open" on:change=chosen on:cancel=move |_: ev::Event| _ = opening::take_purpose() />
        </header>
        <main class:dragging=move || dragging.get()>
            {status::view(app)}
            <ReadingPanel app />
            <div hidden=move || is_asking.get()>{content}</div>
        </main>
    }
}

fn download_json(app: App) {
    let Some(shown) = app.shown.get_untracked() else { return };
    let compared = app.comparison.get_untracked().filter(|_| app.view.with_untracked(|view| view.tab == "Compare"));
    if let Some(report) = compared.or(shown.report) {
        browser::download(&app.file_name("-result.json"), job::to_json(&shown.subject, &report).to_string().as_bytes());
    }
}

fn toolbar(app: App) -> AnyView {
    type Tool = (&'static str, fn(App) -> bool, fn(App));
    const TOOLS: [Tool; 8] = [
        ("Stop", |app| app.busy.get(), App::stop),
        ("Open…", |_| true, |_| opening::choose(Purpose::Open)),
        ("Undo", |app| !app.undo.with(Vec::is_empty), |app| app.step(true)),
        ("Redo", |app| !app.redo.with(Vec::is_empty), |app| app.step(false)),
        ("Copy link", |_| true, keeping::copy_link),
        (
            "Download JSON",
            |app| app.shown.with(|shown| shown.as_ref().is_some_and(|shown| shown.report.is_some())),
            download_json,
        ),
        ("Save project", |_| true, keeping::save_project),
        ("Print", |_| true, |_| _ = window().print()),
    ];
    let tool = move |(label, enabled, press): Tool| {
        let is_replaced =
            move || app.unsettled.with(|unsettled| unsettled.as_ref().is_some_and(|unsettled| unsettled.is_new));
        let hidden = move || match label {
            "Stop" if enabled(app) => false,
            "Open…" if is_replaced() => false,
            _ => app.shown.with(Option::is_none) || is_replaced(),
        };
        view! { <button type="button" hidden=hidden disabled=move || !enabled(app) on:click=move |_| press(app)>{label}</button> }
    };
    view! { <div class="tools">{TOOLS.map(tool).into_iter().collect_view()}</div> }.into_any()
}

fn is_typing(event: &ev::Event) -> bool {
    ["INPUT", "TEXTAREA"].contains(&&*event_target::<Element>(event).node_name())
}

fn listen(app: App, dragging: RwSignal<bool>) {
    let has_files =
        |event: &ev::DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
            dragging.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| dragging.set(false));
    window_event_listener(ev::drop, move |event| {
        dragging.set(false);
        if has_files(&event) {
            event.prevent_default();
            if let Some(transfer) = event.data_transfer() {
                opening::receive_drop(app, &transfer);
            }
        }
    });
    window_event_listener(ev::paste, move |event| {
        let Some(data) = event.clipboard_data().filter(|_| !is_typing(&event)) else { return };
        // Spreadsheets also put a picture of the cells on the clipboard, so text comes first.
        match data.get_data("text/plain").unwrap_or_default() {
            text if text.trim().is_empty() => opening::receive(app, data.files(), Purpose::Open),
            text => opening::use_files(app, vec![Source::new(start::PASTED, text)], Purpose::Open),
        }
    });
    window_event_listener(ev::keydown, move |event| {
        if (event.ctrl_key() || event.meta_key()) && event.key().eq_ignore_ascii_case("z") && !is_typing(&event) {
            app.step(!event.shift_key());
        }
    });
    window_event_listener(ev::popstate, move |_| keeping::follow_address(app));
    window_event_listener_untyped("pagehide", move |_| keeping::save(app));
    window_event_listener_untyped("beforeprint", move |_| app.printing.set(true));
    window_event_listener_untyped("afterprint", move |_| app.printing.set(false));
}
