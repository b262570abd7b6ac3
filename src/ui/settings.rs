//! The options that all workspaces share: method, parameters, time limit and seed; and attached files.

use leptos::prelude::*;

use super::app::{App, Occasion};
use super::opening::{self, Purpose};
use super::widgets::{
    button, card, choice, fold, group, keyed, labelled, live, note, nothing, optional_number, text_field, when,
};
use crate::input::Source;
use crate::job::{Request, Settings, Task};
use crate::search::Parameter;
use crate::share::View;

/// A choice among named values of the request.
pub fn option<T: Copy + PartialEq + Send + Sync>(
    app: App,
    label: &str,
    values: &'static [(&'static str, T)],
    get: fn(&Request) -> T,
    set: fn(&mut Request, T),
) -> AnyView {
    let current =
        move || app.request.with(|request| values.iter().position(|value| value.1 == get(request)).unwrap_or(0));
    choice(label, values.iter().map(|value| value.0.to_owned()).collect(), current, move |place| {
        app.edit(|request| set(request, values[place].1))
    })
}

pub fn use_default_method(request: &mut Request) {
    request.settings =
        Settings { time_limit: request.settings.time_limit, seed: request.settings.seed, ..Settings::default() };
}

pub fn attachment(
    app: App,
    label: &'static str,
    purpose: Purpose,
    get: fn(&Request) -> Option<&Source>,
    remove: fn(&mut Request),
) -> AnyView {
    keyed(
        move || {
            app.request.with(|request| {
                let name = &get(request)?.name;
                let more = if purpose == Purpose::Suite { request.more_suite.len() } else { 0 };
                Some(if more > 0 { format!("{name} and {more} more") } else { name.clone() })
            })
        },
        move |name| {
            labelled(
                label,
                match name {
                    Some(name) => vec![note("file", &name), button("Remove", move || app.edit(remove))],
                    None => vec![button("Add file…", move || opening::choose(purpose))],
                },
            )
        },
    )
}

fn parameter(app: App, parameter: Parameter) -> AnyView {
    let value = move || {
        app.request.with(|request| {
            request.settings.parameters.get(parameter.name).map_or(parameter.default.to_owned(), String::clone)
        })
    };
    let set = move |text: String| {
        app.edit(|request| {
            _ = request
                .settings
                .parameters
                .insert(parameter.name.to_owned(), if text.is_empty() { parameter.default.to_owned() } else { text })
        })
    };
    let field = if parameter.choices.is_empty() {
        text_field(parameter.name, parameter.default, value, set)
    } else {
        let current = move || parameter.choices.iter().position(|choice| *choice == value()).unwrap_or(0);
        choice(
            parameter.name,
            parameter.choices.iter().map(|choice| (*choice).to_owned()).collect(),
            current,
            move |place| set(parameter.choices[place].to_owned()),
        )
    };
    group("parameter", vec![field, note("hint", parameter.help)])
}

pub fn solving(app: App) -> AnyView {
    let methods = move || app.request.with_untracked(|request| request.methods());
    let current = Memo::new(move |_| {
        app.request.with(|request| {
            request.methods().iter().position(|method| method.name == request.settings.method).unwrap_or(0)
        })
    });
    let choose = move |place: usize| {
        app.edit(|request| {
            use_default_method(request);
            request.settings.method = methods()[place].name.to_owned();
        });
    };
    let parameters = move || match methods().get(current.get()).map(|method| method.parameters) {
        Some(parameters @ [_, ..]) => fold("Parameters", parameters.iter().map(|&one| parameter(app, one)).collect()),
        _ => nothing(),
    };
    let menu = move |_| {
        group(
            "",
            vec![
                choice(
                    "Method",
                    methods().iter().map(|method| method.title.to_owned()).collect(),
                    move || current.get(),
                    choose,
                ),
                live(parameters),
            ],
        )
    };
    let endless = app.request.with_untracked(|request| {
        Request { settings: Settings::default(), ..Request::clone(request) }.time_limit().is_some()
    });
    const KINDS: [(&str, Task); 3] =
        [("Release problem", Task::Release), ("Feature model", Task::Pairwise), ("Items by tests", Task::Identify)];
    let kind = move || {
        app.request
            .with(|request| KINDS.iter().position(|kind| kind.1.workspace() == request.task.workspace()).unwrap_or(0))
    };
    let reread = move |place: usize| {
        let mut request =
            Request { task: KINDS[place].1, input: app.request.get_untracked().input.clone(), ..Request::default() };
        request.release.front = true;
        app.submit(request, None, Occasion::New(View::default()));
    };
    card(
        "Solving",
        vec![
            keyed(move || app.request.with(|request| request.release.front), menu),
            group(
                "pair",
                vec![
                    optional_number(
                        app,
                        "Time limit (s)",
                        if endless { "10" } else { "none" },
                        |request| request.settings.time_limit,
                        |request, seconds| request.settings.time_limit = seconds,
                    ),
                    optional_number(
                        app,
                        "Seed",
                        "1",
                        |request| Some(request.settings.seed as f64),
                        |request, seed| request.settings.seed = seed.unwrap_or(1.0) as u64,
                    ),
                ],
            ),
            // A table's workspace is a part of its reading.
            when(
                move || app.shown.with(|shown| shown.as_ref().is_some_and(|shown| shown.reading.is_none())),
                move || choice("Read the file as", KINDS.map(|kind| kind.0.to_owned()).into(), kind, reread),
            ),
            button("Run again", move || app.run_again()),
        ],
    )
}

/// Adds or removes one name of a list.
pub fn set_listed(names: &mut Vec<String>, name: &str, listed: bool) {
    names.retain(|known| known != name);
    names.extend(listed.then(|| name.to_owned()));
}

/// A search field, and its text in lower case.
pub fn filter(label: &'static str) -> (AnyView, Signal<String>) {
    let query = RwSignal::new(String::new());
    let field = view! { <input type="search" placeholder=label aria-label=label on:input=move |event| query.set(event_target_value(&event).trim().to_lowercase()) /> };
    (field.into_any(), query.into())
}

pub fn matches(query: &str, text: &str) -> bool {
    query.is_empty() || text.to_lowercase().contains(query)
}
