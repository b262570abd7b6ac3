//! The answer in one sentence, and everything that qualifies it.

use leptos::prelude::*;

use super::start;
use crate::input::{Fault, plural};
use crate::job::summary;
use crate::ui::app::{App, Occasion, Same, State, threads_wanted};
use crate::ui::opening::{self, Purpose};
use crate::ui::reading::ReadingLine;
use crate::ui::widgets::{bullets, button, fold, group, keyed, live, note, nothing, sentence, when};

fn headline(app: App) -> Option<(String, Same<crate::job::Report>)> {
    let shown = app
        .shown
        .get()
        .filter(|_| !app.unsettled.with(|unsettled| unsettled.as_ref().is_some_and(|unsettled| unsettled.is_new)))?;
    let compared = app.comparison.get().filter(|_| app.view.with(|view| view.tab == "Compare"));
    compared.or(shown.report).map(|report| (summary::headline(&shown.subject, &report), report))
}

pub fn view(app: App) -> AnyView {
    let (state, headline) = (Memo::new(move |_| app.state.get()), Memo::new(move |_| headline(app)));
    let name = move || match state.get() {
        State::Idle => "idle",
        State::Running => "running",
        State::Done => "done",
        State::Stopped => "stopped",
        State::Error => "error",
        State::Asking => "asking",
    };
    let text = move || match (state.get(), app.error.get(), headline.get()) {
        (State::Error | State::Asking, Some((error, _)), _) => {
            let located = error.file.is_some() && error.fault != Fault::Unsure;
            let text = if error.fault == Fault::Unsure { error.cause } else { error.to_string() };
            let mut letters = text.chars();
            let first: String = letters
                .next()
                .into_iter()
                .map(|first| if located { first } else { first.to_ascii_uppercase() })
                .collect();
            format!("{first}{}.", letters.as_str().trim_end_matches('.'))
        }
        (.., Some((headline, _))) => headline,
        (State::Running, ..) => "Working…".to_owned(),
        (State::Stopped, ..) => "Stopped before there was an answer.".to_owned(),
        _ => String::new(),
    };
    let detail = move || {
        let Some((headline, report)) = headline.get() else { return String::new() };
        let (run, time) = (&report.run, summary::seconds(report.run.seconds));
        let nodes = if run.nodes > 1 { format!(" · {} nodes", summary::count(run.nodes)) } else { String::new() };
        match state.get() {
            State::Error | State::Asking => format!("The last result stays on screen. {headline}"),
            State::Running => format!("Searching… {time}"),
            _ if report.unchecked => String::new(),
            ended => format!(
                "{} {time} on {}{nodes} · checked against the input",
                if ended == State::Stopped { "Stopped after" } else { "Took" },
                plural(run.threads, "thread")
            ),
        }
    };
    let unchecked =
        move || state.get() != State::Running && headline.get().is_some_and(|headline| headline.1.unchecked);
    let claim = "This answer was saved or sent. It is verified against the input, but its claim to be best is unchecked until it is proven again.";
    let single = move || app.threads.get() == Some(1) && threads_wanted() > 1;
    let warnings = move || {
        let shown = app.shown.get().filter(|_| app.unsettled.with(Option::is_none));
        shown.and_then(|shown| Some(shown.report?.warnings.clone())).unwrap_or_default()
    };
    view! {
        <div class="status">
            <p role="status" data-state=name aria-busy=move || (state.get() == State::Running).to_string()>{text}</p>
            {sentence("hint", detail)}
            <ReadingLine app />
            {live(move || remedies(app))}
            {when(unchecked, move || group("notice", vec![note("", claim), button("Prove again", move || app.run_again())]))}
            {when(single, || note("notice", "Running on one thread, because this page is not cross-origin isolated or could not start more. Everything works, more slowly."))}
            <div aria-live="polite">{sentence("notice", move || app.notice.get())}</div>
            {keyed(warnings, |warnings| match warnings.len() {
                0 => nothing(),
                1..=4 => group("warnings", vec![bullets(warnings)]),
                count => group("warnings", vec![fold(&format!("{count} notes on the input"), vec![bullets(warnings)])]),
            })}
        </div>
    }
    .into_any()
}

/// What the user can do about an error.
fn remedies(app: App) -> AnyView {
    let Some((error, failed)) = app.error.get().filter(|error| error.0.fault != Fault::Unsure) else {
        return nothing();
    };
    let is_new = app
        .shown
        .with_untracked(|shown| shown.as_ref().is_none_or(|shown| shown.request.input.name != failed.input.name));
    let text = std::str::from_utf8(&failed.input.bytes)
        .ok()
        .filter(|text| is_new && text.len() < 1 << 20 && error.file.as_ref() == Some(&failed.input.name));
    let mend = text.map(|text| fold("Mend the text here", vec![start::text_box(app, &failed.input.name, text)]));
    let retry = (error.fault == Fault::Internal && !failed.input.bytes.is_empty()).then(|| {
        let failed = failed.clone();
        button("Try again", move || {
            app.submit(
                (*failed).clone(),
                None,
                if is_new { Occasion::New(Default::default()) } else { Occasion::Repeat },
            )
        })
    });
    let imports = crate::features::missing_import(&error)
        .map(|_| button("Add imported files…", || opening::choose(Purpose::Imports)));
    // A table that is shown for mending has its own button.
    let dismiss = app.unsettled.with(Option::is_none).then(|| button("Dismiss", move || app.dismiss_error()));
    let buttons = group("row", retry.into_iter().chain(imports).chain(dismiss).collect());
    group("remedies", mend.into_iter().chain([buttons]).collect())
}
