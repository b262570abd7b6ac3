//! The answer in one sentence, and everything that qualifies it.

use input::{Error, Fault, plural};
use leptos::prelude::*;
use shortlist::job::summary::{self, Headline};

use super::closing::Closing;
use super::notices::Notices;
use super::proof::Proof;
use super::remedies::{Remedies, is_infeasible};
use crate::app::{App, State};
use crate::reading::ReadingLine;
use crate::widgets::{Sentence, When, capitalised};

/// Beside a document that has changed, an answer has no verdict but that.
fn answer(app: App) -> Option<Headline> {
    let shown = app.screen.shown.get()?;
    let headline = summary::for_page(&shown.subject, &shown.request, &*app.screen.report()?);
    if app.screen.is_current() {
        return Some(headline);
    }
    let claim = format!("{}: out of date.", headline.claim.trim_end_matches('.'));
    Some(Headline { claim, ..Headline::default() })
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
    let text = match error.fault {
        Fault::Unsure => capitalised(error.cause.clone()),
        _ if error.file.is_some() => error.to_string(),
        _ => capitalised(error.to_string()),
    };
    format!("{}.", text.trim_end_matches('.'))
}

fn headline(app: App, answer: Option<Headline>) -> Headline {
    let questions = app.screen.flaw.get().and_then(|flaw| flaw.reading).map_or(0, |reading| reading.doubts.len());
    let claim = match (app.run.state.get(), app.run.failure.get(), app.screen.opening.get(), answer) {
        (State::Asking, ..) if questions > 1 => {
            format!("{questions} things about this file are not clear. Check our guesses below.")
        }
        (State::Error | State::Asking, Some(failure), ..) => as_sentence(&failure.error),
        (State::Running, _, Some(name), _) => format!("Reading {name}…"),
        // The answer from before an edit gives way once the next one takes long.
        (state, .., Some(answer)) if state != State::Running || app.run.headway.with(String::is_empty) => {
            return answer;
        }
        (State::Running, ..) if app.screen.shown.with(Option::is_some) => {
            return Headline {
                claim: "Searching for a first answer…".to_owned(),
                more: app.run.headway.get(),
                ..Headline::default()
            };
        }
        (State::Running, ..) => "Opening…".to_owned(),
        (State::Stopped, ..) => "Stopped before there was an answer.".to_owned(),
        _ if app.screen.sheet().is_some() => "Type in the sheet, and the answer follows here.".to_owned(),
        _ => String::new(),
    };
    Headline { claim, ..Headline::default() }
}

/// How long the run has taken, for the bar.
pub fn how_it_went(app: App) -> String {
    let report = app.screen.report().filter(|_| app.screen.is_current() && app.screen.opening.with(Option::is_none));
    if app.run.busy.get() {
        let seconds = report.map_or(0.0, |report| report.run.seconds) + app.run.silence.get();
        return if seconds < 1.0 { "Searching…".to_owned() } else { format!("Searching… {} s", seconds as u32) };
    }
    let Some(report) = report.filter(|report| !report.unchecked) else { return String::new() };
    let verb = if app.run.state.get() == State::Stopped { "Stopped after" } else { "Took" };
    format!("{verb} {} on {}", summary::seconds(report.run.seconds), plural(report.run.threads, "thread"))
}

#[component]
pub fn Status() -> impl IntoView {
    let app = App::current();
    let state = Memo::new(move |_| state_name(app.run.state.get()));
    let answer = Memo::new(move |_| answer(app));
    let headline = Memo::new(move |_| headline(app, answer.get()));
    let part = move |part: fn(&Headline) -> String| move || headline.with(part);
    let has_verdict = move || headline.with(|headline| !headline.verdict.is_empty());
    let is_open = RwSignal::new(false);
    let last_result = move || match (app.run.failure.with(Option::is_some), answer.get()) {
        (true, Some(answer)) => format!("The last result stays on screen. {answer}"),
        _ => String::new(),
    };
    view! {
        <div class=move || if state.get() == "error" { "status failed" } else { "status" }>
            <div class="headline">
                <p
                    role="status"
                    class=move || if is_infeasible(app) { "infeasible" } else { "" }
                    data-state=move || state.get()
                    aria-busy=move || (state.get() == "running").to_string()
                >
                    {part(|headline| headline.claim.clone())}
                    <When holds=has_verdict>
                        ": "
                        <button type="button" class="verdict" title="Why?" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|open| *open = !*open)>
                            {part(|headline| format!("{}.", headline.verdict))}
                        </button>
                    </When>
                    <span>{part(|headline| if headline.more.is_empty() { String::new() } else { format!(" {}", headline.more) })}</span>
                </p>
                <Closing />
            </div>
            <When holds=move || is_open.get() && has_verdict()><Proof /></When>
            <Sentence class="hint" text=last_result />
            <ReadingLine />
            <Remedies />
            <Notices />
        </div>
    }
}
