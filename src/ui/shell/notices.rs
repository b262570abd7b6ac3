//! Notices: one line each, with the action that settles it.

use ::pairwise::HURRIED;
use input::{Form, plural};
use leptos::prelude::*;
use shortlist::job::Subject;

use crate::app::{App, Shown, threads_wanted};
use crate::pairwise;
use crate::widgets::{Button, Dismiss, Help, Notice, When, keyed, nothing};

/// Further warnings are folded away.
const OPEN_WARNINGS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Tab(&'static str),
    Reading,
    Sheet,
    Options,
}

#[derive(Clone, PartialEq)]
struct Warning {
    text: String,
    action: &'static str,
    goal: Place,
}

fn warning(shown: &Shown, text: &str) -> Warning {
    let request = &shown.request;
    let mut attached = [&request.customers, &request.priorities, &request.suite].into_iter().flatten();
    let (action, goal) = match &*shown.subject {
        _ if text.starts_with(HURRIED) => ("Change the time limit", Place::Options),
        _ if attached.any(|file| text.starts_with(&file.name)) => ("Change that file", Place::Options),
        _ if request.input.form == Form::Typed => ("Show the sheet", Place::Sheet),
        _ if shown.reading.is_some() => ("Review the reading", Place::Reading),
        Subject::Model(_) => ("Edit the model", Place::Tab(pairwise::EDIT_TAB)),
        Subject::Parameters(_) => ("Edit the model", Place::Tab(pairwise::TEXT_TAB)),
        _ => ("Show the options", Place::Options),
    };
    Warning { text: text.to_owned(), action, goal }
}

#[component]
fn Warnings() -> impl IntoView {
    let app = App::current();
    let screen = app.screen;
    let dismissed = RwSignal::new(Vec::<String>::new());
    let is_unfolded = RwSignal::new(false);
    let warnings = move || {
        let is_current = screen.flaw.with(Option::is_none) && screen.opening.with(Option::is_none);
        let Some(shown) = screen.shown.get().filter(|_| is_current) else { return Vec::new() };
        let texts = shown.report.iter().flat_map(|report| &report.warnings);
        let mut warnings: Vec<Warning> = texts.map(|text| warning(&shown, text)).collect();
        dismissed.with(|dismissed| warnings.retain(|warning| !dismissed.contains(&warning.text)));
        warnings
    };
    let unfolding = move |count: usize| {
        let label = move || if is_unfolded.get() { "Fewer notes".to_owned() } else { plural(count, "more note") };
        view! { <button type="button" class="link more-notes" on:click=move |_| is_unfolded.update(|open| *open = !*open)>{label}</button> }.into_any()
    };
    let line = move |place: usize, count: usize, Warning { text, action, goal }: Warning| {
        let go = move || match goal {
            Place::Tab(name) => app.open_tab(name),
            Place::Reading => app.change_view(|view| view.reading = true),
            Place::Sheet => app.change_view(|view| view.typing = true),
            Place::Options => screen.has_options.set(true),
        };
        let own = text.clone();
        let dismiss = move || dismissed.update(|dismissed| dismissed.push(own.clone()));
        let is_last_open = place + 1 == OPEN_WARNINGS && count > OPEN_WARNINGS;
        view! {
            <div hidden=move || { place >= OPEN_WARNINGS && !is_unfolded.get() } class="warning">
                <Notice class="caution" text>
                    <Button label=action on_press=go />
                    {if is_last_open { unfolding(count - OPEN_WARNINGS) } else { nothing() }}
                    <Dismiss label="Hide this note" on_press=dismiss />
                </Notice>
            </div>
        }
    };
    keyed(warnings, move |warnings| {
        let count = warnings.len();
        warnings.into_iter().enumerate().map(|(place, warning)| line(place, count, warning)).collect_view().into_any()
    })
}

#[component]
fn Unchecked() -> impl IntoView {
    let app = App::current();
    let compared = untrack(|| app.screen.view.get()).compared.filter(|_| untrack(|| app.screen.is_comparing()));
    match compared {
        Some(compared) => {
            let repeat = move || app.compare(compared.comparison.clone(), compared.settings.clone());
            let text = "This comparison was saved or sent, and its runs are unchecked until they are repeated.";
            view! { <Notice text><Button label="Repeat the runs" on_press=repeat /></Notice> }.into_any()
        }
        None => {
            let text = "This answer was saved or sent. It keeps to the input, but its claim to be best is unchecked.";
            view! { <Notice text><Button label="Prove again" on_press=move || app.run_again() /></Notice> }.into_any()
        }
    }
}

#[component]
pub fn Notices() -> impl IntoView {
    let app = App::current();
    let screen = app.screen;
    let unchecked =
        move || screen.report().filter(|report| report.unchecked && !app.run.busy.get() && screen.is_current());
    let lacks_threads = move || app.run.threads.get() == Some(1) && threads_wanted() > 1;
    let passing = move |text: String| {
        if text.is_empty() {
            return nothing();
        }
        view! { <Notice text><Dismiss label="Hide this note" on_press=move || screen.notice.set(String::new()) /></Notice> }.into_any()
    };
    let file = move || screen.shown.with(|shown| Some(shown.as_ref()?.request.input.name.clone()));
    view! {
        {keyed(unchecked, |report| if report.is_some() { view! { <Unchecked /> }.into_any() } else { nothing() })}
        <When holds=lacks_threads>
            <Notice text="Running on one thread: everything works, more slowly."><Help topic="Threads" /></Notice>
        </When>
        <div aria-live="polite">{keyed(move || screen.notice.get(), passing)}</div>
        {keyed(file, |_| view! { <Warnings /> }.into_any())}
    }
}
