//! The answer in one sentence, and everything that qualifies it.

use leptos::prelude::*;

use super::start::TextBox;
use crate::features::missing_import;
use crate::features::parameters::{LAYOUT_QUESTION, Layout};
use crate::input::{Error, Fault, plural};
use crate::job::{Report, summary};
use crate::share::View;
use crate::ui::app::{App, Failure, Occasion, State, threads_wanted};
use crate::ui::opening::{self, Purpose};
use crate::ui::reading::ReadingLine;
use crate::ui::same::Same;
use crate::ui::widgets::{Bullets, Button, Fold, Sentence, When, keyed, live, nothing};

/// More warnings than this are folded away.
const OPEN_WARNINGS: usize = 4;
/// Longer texts are slow to type in.
const MENDABLE_BYTES: usize = 1 << 20;

#[derive(Clone, PartialEq)]
struct Headline {
    text: String,
    report: Same<Report>,
}

fn headline(app: App) -> Option<Headline> {
    let shown = app.screen.shown.get().filter(|_| !app.screen.is_replaced())?;
    let report = app.screen.report()?;
    Some(Headline { text: summary::headline(&shown.subject, &report), report })
}

fn state_name(state: State) -> &'static str {
    match state {
        State::Idle => "idle",
        State::Running => "running",
        State::Done => "done",
        State::Stopped => "stopped",
        State::Error => "error",
        State::Asking => "asking",
    }
}

fn as_sentence(error: &Error) -> String {
    let mut text = if error.fault == Fault::Unsure { error.cause.clone() } else { error.to_string() };
    let starts_with_file = error.file.is_some() && error.fault != Fault::Unsure;
    if !starts_with_file && let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    format!("{}.", text.trim_end_matches('.'))
}

fn how_it_went(state: State, headline: &Headline) -> String {
    let run = &headline.report.run;
    let time = summary::seconds(run.seconds);
    let nodes = if run.nodes > 1 { format!(" · {} nodes", summary::count(run.nodes)) } else { String::new() };
    let verb = if state == State::Stopped { "Stopped after" } else { "Took" };
    match state {
        State::Error | State::Asking => format!("The last result stays on screen. {}", headline.text),
        State::Running => format!("Searching… {time}"),
        _ if headline.report.unchecked => String::new(),
        _ => format!("{verb} {time} on {}{nodes} · checked against the input", plural(run.threads, "thread")),
    }
}

#[component]
pub fn Status() -> impl IntoView {
    let app = App::current();
    let state = Memo::new(move |_| app.run.state.get());
    let headline = Memo::new(move |_| headline(app));
    let text = move || match (state.get(), app.run.failure.get(), headline.get()) {
        (State::Error | State::Asking, Some(failure), _) => as_sentence(&failure.error),
        (.., Some(headline)) => headline.text,
        (State::Running, ..) => "Working…".to_owned(),
        (State::Stopped, ..) => "Stopped before there was an answer.".to_owned(),
        _ => String::new(),
    };
    let is_unchecked =
        move || state.get() != State::Running && headline.get().is_some_and(|headline| headline.report.unchecked);
    let lacks_threads = move || app.run.threads.get() == Some(1) && threads_wanted() > 1;
    let remedies = move || match app.run.failure.get() {
        Some(failure) if failure.error.cause == LAYOUT_QUESTION => view! { <LayoutAnswers failure /> }.into_any(),
        Some(failure) if failure.error.fault != Fault::Unsure => view! { <Remedies failure /> }.into_any(),
        _ => nothing(),
    };
    view! {
        <div class="status">
            <p role="status" data-state=move || state_name(state.get()) aria-busy=move || (state.get() == State::Running).to_string()>{text}</p>
            <Sentence class="hint" text=move || headline.get().map_or(String::new(), |headline| how_it_went(state.get(), &headline)) />
            <ReadingLine />
            {live(remedies)}
            <When holds=is_unchecked>
                <div class="notice">
                    <p>"This answer was saved or sent. It is verified against the input, but its claim to be best is unchecked until it is proven again."</p>
                    <Button label="Prove again" on_press=move || app.run_again() />
                </div>
            </When>
            <When holds=lacks_threads>
                <p class="notice">"Running on one thread, because this page is not cross-origin isolated or could not start more. Everything works, more slowly."</p>
            </When>
            <div aria-live="polite"><Sentence class="notice" text=move || app.screen.notice.get() /></div>
            <Warnings />
        </div>
    }
}

#[component]
fn Warnings() -> impl IntoView {
    let screen = App::current().screen;
    let warnings = move || {
        let shown = screen.shown.get().filter(|_| screen.unsettled.with(Option::is_none));
        shown.and_then(|shown| Some(shown.report?.warnings.clone())).unwrap_or_default()
    };
    keyed(warnings, |items| {
        match items.len() {
        0 => nothing(),
        1..=OPEN_WARNINGS => view! { <div class="warnings"><Bullets items /></div> }.into_any(),
        count => view! { <div class="warnings"><Fold title=format!("{count} notes on the input")><Bullets items /></Fold></div> }.into_any(),
    }
    })
}

#[component]
fn LayoutAnswers(failure: Failure) -> impl IntoView {
    let app = App::current();
    let request = StoredValue::new(failure.request);
    let answer = move |layout: Layout| {
        let mut request = (*request.get_value()).clone();
        request.pairwise.reading.layout = Some(layout);
        let occasion = Occasion::new_or_edit(app.screen.is_new_file(&request));
        app.submit(request, None, occasion);
    };
    view! {
        <div class="row primary">
            <Button label="Each column" on_press=move || answer(Layout::Columns) />
            <Button label="Each row" on_press=move || answer(Layout::Rows) />
        </div>
    }
}

/// What the user can do about an error.
#[component]
fn Remedies(failure: Failure) -> impl IntoView {
    let app = App::current();
    let Failure { error, request } = failure;
    let is_new = app.screen.is_new_file(&request);
    let input = request.input.clone();
    let mending = match String::from_utf8(input.bytes.to_vec()) {
        Ok(text) if is_new && text.len() < MENDABLE_BYTES && error.file.as_ref() == Some(&input.name) => {
            let name = input.name.clone();
            view! { <Fold title="Mend the text here"><TextBox name text /></Fold> }.into_any()
        }
        _ => nothing(),
    };
    let can_retry = error.fault == Fault::Internal && !input.bytes.is_empty();
    let request = StoredValue::new(request);
    let retry = move || {
        let occasion = if is_new { Occasion::New(View::default()) } else { Occasion::Repeat };
        app.submit((*request.get_value()).clone(), None, occasion);
    };
    let lacks_import = missing_import(&error).is_some();
    view! {
        <div class="remedies">
            {mending}
            <div class="row">
                <When holds=move || can_retry><Button label="Try again" on_press=retry /></When>
                <When holds=move || lacks_import><Button label="Add imported files…" on_press=|| opening::choose(Purpose::Imports) /></When>
                // A table that is shown for mending has its own button.
                <When holds=move || app.screen.unsettled.with(Option::is_none)><Button label="Dismiss" on_press=move || app.dismiss_error() /></When>
            </div>
        </div>
    }
}
