//! What the user can do about an error, or about a question that has no answer.

use input::Fault;
use leptos::prelude::*;
use model::missing_import;
use model::parameters::{LAYOUT_QUESTION, Layout, NOTES_QUESTION, Notes, ReadingOptions};
use shortlist::job::Request;
use shortlist::share::Project;

use super::start::TextBox;
use crate::app::{App, Failure, State, is_text};
use crate::opening::{self, Purpose};
use crate::widgets::{Button, Fold, When, live, nothing};

/// A button's label, and what it says of a table of parameters.
type Answer = (&'static str, fn(&mut ReadingOptions));

const LAYOUTS: [Answer; 2] = [
    ("Each column", |reading| reading.layout = Some(Layout::Columns)),
    ("Each row", |reading| reading.layout = Some(Layout::Rows)),
];
const NOTES: [Answer; 2] = [
    ("It holds notes", |reading| reading.notes = Some(Notes::Ignored)),
    ("It is a parameter", |reading| reading.notes = Some(Notes::Parameter)),
];

pub fn is_infeasible(app: App) -> bool {
    app.screen.report().is_some_and(|report| report.status() == Some("infeasible"))
}

#[component]
pub fn Remedies() -> impl IntoView {
    let app = App::current();
    let of_failure = move || match app.run.failure.get() {
        Some(failure) if failure.error.cause == LAYOUT_QUESTION => view! { <Answers answers=LAYOUTS /> }.into_any(),
        Some(failure) if failure.error.cause.ends_with(NOTES_QUESTION) => {
            view! { <Answers answers=NOTES /> }.into_any()
        }
        Some(failure) if failure.error.fault != Fault::Unsure => view! { <Mending failure /> }.into_any(),
        _ => nothing(),
    };
    let was_cut_short = move || {
        let is_at_rest = matches!(app.run.state.get(), State::Done | State::Stopped | State::Idle);
        let can_be_solved = app.screen.sheet().is_none() || app.screen.shown.with(Option::is_some);
        is_at_rest && can_be_solved && app.screen.has_document() && !app.screen.is_current()
    };
    view! {
        {live(of_failure)}
        <When holds=was_cut_short><div class="row primary"><Button label="Solve it now" on_press=move || app.run_again() /></div></When>
        <When holds=move || is_infeasible(app) && app.screen.is_current() && app.history.can_undo() && app.run.failure.with(Option::is_none)>
            <div class="row primary"><Button label="Take the last change back" on_press=move || app.undo() /></div>
        </When>
    }
}

#[component]
fn Answers(answers: [Answer; 2]) -> impl IntoView {
    let app = App::current();
    let answer = move |say: fn(&mut ReadingOptions)| app.rewrite(|request| say(&mut request.pairwise.reading));
    let buttons = answers.map(|(label, say)| view! { <Button label on_press=move || answer(say) /> });
    view! { <div class="row primary">{buttons}</div> }
}

/// Without all that names a part of the input, which a changed input may lack.
fn without_demands(mut request: Request) -> Request {
    let Request { release, pairwise, identify, .. } = &mut request;
    *release = release.without_pins();
    release.limits.clear();
    pairwise.never.clear();
    pairwise.groups.clear();
    let features = [&mut pairwise.force_on, &mut pairwise.force_off, &mut pairwise.only, &mut pairwise.ignore];
    for names in features.into_iter().chain([&mut identify.force_in, &mut identify.force_out]) {
        names.clear();
    }
    request
}

#[component]
fn Mending(failure: Failure) -> impl IntoView {
    let app = App::current();
    let Failure { error, file } = failure;
    let mending = match file.as_ref().map(|request| &request.input) {
        Some(input) if error.file.as_ref() == Some(&input.name) && is_text(input) => {
            let (name, text) = (input.name.clone(), input.text(&mut Vec::new()).unwrap_or_default());
            view! { <Fold title="Mend the text here"><TextBox name text /></Fold> }.into_any()
        }
        _ => nothing(),
    };
    let can_retry = error.fault == Fault::Internal && (file.is_some() || untrack(|| app.screen.has_document()));
    let file = StoredValue::new(file);
    let retry = move || match file.get_value() {
        Some(request) => app.open(Project::of(Request::clone(&request))),
        None => app.run_again(),
    };
    let lacks_import = missing_import(&error).is_some();
    let is_flaw = untrack(|| app.screen.flaw.get()).is_some_and(|flaw| flaw.error == error);
    let is_about_a_demand =
        is_flaw && error.line.is_none() && without_demands(app.screen.draft()) != app.screen.draft();
    let clear_demands = move || app.rewrite(|request| *request = without_demands(request.clone()));
    view! {
        <div class="remedies">
            {mending}
            <div class="row">
                <When holds=move || can_retry><Button label="Try again" on_press=retry /></When>
                <When holds=move || lacks_import><Button label="Add imported files…" on_press=|| opening::choose(Purpose::Imports) /></When>
                <When holds=move || is_about_a_demand><Button label="Clear what I pinned, forced or limited" on_press=clear_demands /></When>
                <When holds=move || !is_flaw><Button label="Dismiss" on_press=move || app.dismiss_error() /></When>
            </div>
        </div>
    }
}
