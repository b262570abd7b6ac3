//! Shows how a table was read, and lets the user correct that.

mod columns;
mod memory;
mod settings;
mod words;

use leptos::prelude::*;

pub use memory::{is_remembered, recall, remember};

use super::app::{App, Occasion, Read, State};
use super::keeping;
use super::widgets::{button, keyed, nothing, when};
use crate::job::{Request, Task};
use crate::share::View;
use columns::Columns;
use memory::Corrections;
use settings::Settings;
use words::Words;

fn set_open(app: App, is_open: bool) {
    app.view.update(|view| view.reading = is_open);
    keeping::save_soon(app);
}

/// One line on how the shown table was read.
#[component]
pub fn ReadingLine(app: App) -> impl IntoView {
    let summary = Memo::new(move |_| {
        let shown = app.shown.get().filter(|_| app.unsettled.with(Option::is_none))?;
        Some(shown.reading?.summary.clone())
    });
    let is_open = move || app.view.with(|view| view.reading);
    view! {
        <p class="read-as" hidden=move || summary.with(Option::is_none)>
            {move || summary.get().map(|summary| format!("Read as {summary}. "))}
            <button type="button" class="link" aria-expanded=move || is_open().to_string() on:click=move |_| set_open(app, !is_open())>
                "Change the reading"
            </button>
        </p>
    }
}

/// The table's first rows under the role of each column. It opens by itself where there is a question or a faulty cell.
#[component]
pub fn ReadingPanel(app: App) -> impl IntoView {
    let read = Memo::new(move |_| {
        app.read().filter(|_| app.unsettled.with(Option::is_some) || app.view.with(|view| view.reading))
    });
    let subject =
        move || read.with(|read| read.as_ref().map(|read| (read.request.task, read.request.input.name.clone())));
    keyed(subject, move |subject| {
        let Some((task, name)) = subject else { return nothing() };
        view! {
            <section class="card reading" aria-label="How the file is read">
                <header><h2>{format!("How {name} is read")}</h2><Actions app read /></header>
                {(task == Task::Detect).then(|| view! { <Workspaces app /> })}
                <Settings app read task />
                <Columns app read task />
                <Words app read />
            </section>
        }
        .into_any()
    })
}

#[component]
fn Workspaces(app: App) -> impl IntoView {
    view! {
        <div class="row primary">
            {button("A backlog to plan", move || app.correct(|request| request.task = Task::Release))}
            {button("Items with their test results", move || app.correct(|request| request.task = Task::Identify))}
        </div>
    }
}

#[component]
fn Actions(app: App, read: Memo<Option<Read>>) -> impl IntoView {
    let holds = move |test: fn(&Read) -> bool| read.with(|read| read.as_ref().is_some_and(test));
    let can_accept = move || app.state.get() == State::Asking && holds(|read| read.request.task != Task::Detect);
    let can_reset = move || holds(|read| memory::is_corrected(&read.request) || is_remembered(&read.reading));
    let reset = move || {
        let Some(read) = read.get_untracked() else { return };
        memory::forget(&read.reading);
        let mut request = Request::clone(&read.request);
        Corrections::only(request.task).apply(&mut request);
        let is_new = app.unsettled.get_untracked().is_some_and(|unsettled| unsettled.is_new);
        app.submit(request, None, if is_new { Occasion::New(View::default()) } else { Occasion::Edit });
    };
    let close = move || match app.unsettled.get_untracked() {
        Some(_) => app.dismiss_error(),
        None => set_open(app, false),
    };
    view! {
        <div class="tools">
            {when(can_accept, move || button("Go on as shown", move || app.correct(|request| request.table.accepted = true)))}
            {when(can_reset, move || button("Forget my corrections", reset))}
            {button("Close", close)}
        </div>
    }
}
