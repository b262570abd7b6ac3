//! Shows how a table was read, and lets the user correct that.

mod columns;
mod rows;
mod settings;
mod words;

use columns::Columns;
use leptos::prelude::*;
use model::parameters::Layout;
use release::Reason;
use rows::OddRows;
use settings::{Settings, read_parameters};
use shortlist::job::{Subject, Task};
use words::Words;

use super::app::corrections::{self, Corrections};
use super::app::{App, Read, State};
use super::release::LEFT_OUT_TAB;
use super::typing::SheetButton;
use super::widgets::{Bullets, Button, When, capitalised, keyed, nothing};

/// One line on how the shown file was read.
#[component]
pub fn ReadingLine() -> impl IntoView {
    let app = App::current();
    let summary = Memo::new(move |_| {
        let shown = app.screen.shown.get().filter(|_| app.screen.flaw.with(Option::is_none))?;
        let shows_sheet = app.screen.sheet().is_some() && app.screen.view.with(|view| view.typing);
        if app.screen.opening.with(Option::is_some) || shows_sheet {
            return None;
        }
        match &*shown.subject {
            Subject::Parameters(listing) => Some(listing.summary.clone()),
            _ => Some(shown.reading?.summary.clone()),
        }
    });
    let has_no_panel = move || app.screen.shown.get().is_none_or(|shown| shown.reading.is_none());
    let is_open = move || app.screen.view.with(|view| view.reading);
    let toggle = move |_| app.change_view(|view| view.reading = !view.reading);
    let lacks_estimates = move || {
        let subject = app.screen.shown.get().map(|shown| shown.subject);
        matches!(subject.as_deref(), Some(Subject::Release(problem)) if problem.count_set_aside(&[Reason::Unestimated]) > 0)
    };
    view! {
        <p class="read-as" hidden=move || summary.with(Option::is_none)>
            {move || summary.get().map_or(String::new(), |summary| format!("Read as {summary}. "))}
            <button type="button" class="link" hidden=has_no_panel aria-expanded=move || is_open().to_string() on:click=toggle>"Change the reading"</button>
            <When holds=lacks_estimates>
                " · "<button type="button" class="link" on:click=move |_| app.open_tab(LEFT_OUT_TAB)>"Estimate the rest"</button>
            </When>
            <SheetButton />
        </p>
    }
}

/// The table under the role of each column. It opens by itself where there is a question or a faulty cell.
#[component]
pub fn ReadingPanel() -> impl IntoView {
    let app = App::current();
    let screen = app.screen;
    let read =
        Memo::new(move |_| screen.read().filter(|_| screen.is_unsettled() || screen.view.with(|view| view.reading)));
    let subject = move || read.get().map(|read| (read.request.task, read.request.input.name.clone()));
    // A single question is the headline.
    let questions = move || {
        let doubts =
            read.get().map(|read| read.reading.doubts.clone()).filter(|doubts| doubts.len() > 1).unwrap_or_default();
        doubts.iter().map(|doubt| capitalised(format!("{doubt}."))).collect::<Vec<String>>()
    };
    keyed(subject, move |subject| {
        let Some((task, name)) = subject else { return nothing() };
        let read_as = move |task: Task| app.correct(|request| request.task = task);
        view! {
            <section class="card reading" aria-label="How the file is read">
                <header><h2>{format!("How {name} is read")}</h2><Actions read /></header>
                <When holds=move || task == Task::Detect>
                    <div class="row primary">
                        <Button label="A backlog to plan" on_press=move || read_as(Task::Release) />
                        <Button label="Items with their test results" on_press=move || read_as(Task::Identify) />
                        <Button label="Parameters, one in each column" on_press=move || read_parameters(app, Layout::Columns) />
                        <Button label="Parameters, one in each row" on_press=move || read_parameters(app, Layout::Rows) />
                    </div>
                </When>
                {keyed(questions, |items| view! { <Bullets items /> }.into_any())}
                <Settings read task />
                <Columns read task />
                <Words read />
                <OddRows read task />
            </section>
        }
        .into_any()
    })
}

#[component]
fn Actions(read: Memo<Option<Read>>) -> impl IntoView {
    let app = App::current();
    let holds = move |test: fn(&Read) -> bool| read.with(|read| read.as_ref().is_some_and(test));
    let can_accept = move || app.run.state.get() == State::Asking && holds(|read| read.request.task != Task::Detect);
    let can_reset =
        move || holds(|read| corrections::is_corrected(&read.request) || corrections::is_remembered(&read.reading));
    let reset = move || {
        let Some(read) = read.get_untracked() else { return };
        corrections::forget(&read.reading);
        app.rewrite(|request| Corrections::only(request.task).apply(request));
    };
    let close = move || app.change_view(|view| view.reading = false);
    view! {
        <div class="tools">
            <When holds=can_accept><Button label="Go on as shown" on_press=move || app.correct(|request| request.table.accepted = true) /></When>
            <When holds=can_reset><Button label="Forget my corrections" on_press=reset /></When>
            <When holds=move || !app.screen.is_unsettled()><Button label="Close" on_press=close /></When>
        </div>
    }
}
