//! Fields that change the request, and the options that all workspaces share.

use input::{Error, Source};
use leptos::prelude::*;
use search::Parameter;
use shortlist::job::{Request, Settings, Task};
use shortlist::typing::numbers;

use super::app::App;
use super::opening::{self, Purpose};
use super::sharing;
use super::widgets::{
    Button, Card, Choice, Fold, Help, Labelled, Named, TextField, When, keyed, live, named, names, nothing, place_of,
};

/// A choice among named values of the request.
#[component]
pub fn RequestChoice<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    values: &'static [Named<T>],
    get: fn(&Request) -> T,
    set: fn(&mut Request, T),
) -> impl IntoView {
    let app = App::current();
    let chosen = move || place_of(values, app.screen.request.with(|request| get(request)));
    let on_choose = move |place: usize| app.edit(|request| set(request, values[place].value));
    view! { <Choice label options=names(values) chosen on_choose /> }
}

/// A number of the request, which may be left empty.
#[component]
pub fn RequestNumber(
    label: &'static str,
    hint: &'static str,
    #[prop(optional)] is_count: bool,
    get: fn(&Request) -> Option<f64>,
    set: fn(&mut Request, Option<f64>),
) -> impl IntoView {
    let app = App::current();
    let value =
        move || app.screen.request.with(|request| get(request)).map_or(String::new(), |number| number.to_string());
    let on_change = move |text: String| match numbers::number(&text) {
        _ if text.is_empty() => app.edit(|request| set(request, None)),
        Ok(number) if is_count && number.fract() > 0.0 => {
            app.fail(Error::input(format!("{label}: {number} is not a whole number")));
        }
        Ok(number) => app.edit(|request| set(request, Some(number))),
        Err(error) => app.fail(Error::input(format!("{label}: {}", error.cause))),
    };
    view! { <TextField label hint value on_change /> }
}

/// A further file of the request.
#[component]
pub fn Attachment(
    label: &'static str,
    purpose: Purpose,
    get: fn(&Request) -> Option<&Source>,
    remove: fn(&mut Request),
) -> impl IntoView {
    let app = App::current();
    let name = move || {
        let request = app.screen.request.get();
        let name = &get(&request)?.name;
        let more = match purpose {
            Purpose::Suite => request.more_suite.len(),
            Purpose::Compared => request.more_inputs.len() - 1,
            _ => 0,
        };
        Some(if more > 0 { format!("{name} and {more} more") } else { name.clone() })
    };
    let controls = keyed(name, move |name| match name {
        Some(name) => {
            view! { <p class="file">{name}</p><Button label="Remove" on_press=move || app.edit(remove) /> }.into_any()
        }
        None => view! { <Button label="Add file…" on_press=move || opening::choose(purpose) /> }.into_any(),
    });
    view! { <Labelled label>{controls}</Labelled> }
}

/// Adds or removes one name of a list.
pub fn set_listed(names: &mut Vec<String>, name: &str, listed: bool) {
    names.retain(|known| known != name);
    if listed {
        names.push(name.to_owned());
    }
}

pub fn use_default_method(request: &mut Request) {
    request.settings =
        Settings { time_limit: request.settings.time_limit, seed: request.settings.seed, ..Settings::default() };
}

#[component]
fn ParameterField(parameter: Parameter) -> impl IntoView {
    let app = App::current();
    let Parameter { name, default, choices, help, .. } = parameter;
    let value = move || {
        app.screen
            .request
            .with(|request| request.settings.parameters.get(name).map_or(default.to_owned(), String::clone))
    };
    let on_change = move |text: String| {
        let text = if text.is_empty() { default.to_owned() } else { text };
        app.edit(|request| _ = request.settings.parameters.insert(name.to_owned(), text));
    };
    let field = if choices.is_empty() {
        view! { <TextField label=name hint=default value on_change /> }.into_any()
    } else {
        let options = choices.iter().map(|choice| (*choice).to_owned()).collect();
        let chosen = move || choices.iter().position(|choice| *choice == value()).unwrap_or(0);
        view! { <Choice label=name options chosen on_choose=move |place: usize| on_change(choices[place].to_owned()) /> }.into_any()
    };
    view! { <div class="parameter">{field}<p class="hint">{help}</p></div> }
}

#[component]
fn MethodChoice() -> impl IntoView {
    let app = App::current();
    let methods = move || app.screen.request.with_untracked(|request| request.methods());
    let current = Memo::new(move |_| {
        app.screen.request.with(|request| {
            request.methods().iter().position(|method| method.name == request.settings.method).unwrap_or(0)
        })
    });
    let on_choose = move |place: usize| {
        app.edit(|request| {
            use_default_method(request);
            request.settings.method = methods()[place].name.to_owned();
        });
    };
    let parameters = move || {
        let Some(parameters @ [_, ..]) = methods().get(current.get()).map(|method| method.parameters) else {
            return nothing();
        };
        let fields = parameters.iter().map(|&parameter| view! { <ParameterField parameter /> }).collect_view();
        view! { <Fold title="Parameters">{fields}</Fold> }.into_any()
    };
    let options = methods().iter().map(|method| method.title.to_owned()).collect();
    view! {
        <div>
            <Choice label="Method" options chosen=move || current.get() on_choose />
            {live(parameters)}
        </div>
    }
}

#[component]
fn FileKind() -> impl IntoView {
    const KINDS: &[Named<Task>] = &[
        named("Release problem", Task::Release),
        named("Model to combine", Task::Pairwise),
        named("Items by tests", Task::Identify),
    ];
    let app = App::current();
    let chosen = move || {
        let workspace = app.screen.request.with(|request| request.task.workspace());
        KINDS.iter().position(|kind| kind.value.workspace() == workspace).unwrap_or(0)
    };
    let on_choose = move |place: usize| {
        app.edit(|request| {
            *request = Request { task: KINDS[place].value, input: request.input.clone(), ..Request::default() };
            request.release.front = true;
        });
    };
    view! { <Choice label="Read the file as" options=names(KINDS) chosen on_choose /> }
}

#[component]
pub fn Solving() -> impl IntoView {
    let app = App::current();
    let is_endless = Request { settings: Settings::default(), ..app.screen.draft() }.time_limit().is_some();
    let question = move || app.screen.request.with(|request| request.release.question());
    let has_lp_file = move || app.screen.request.with(|request| matches!(request.task, Task::Release | Task::Identify));
    // A table's workspace is a part of its reading.
    let is_no_table = move || app.screen.read().is_none() && app.screen.sheet().is_none();
    view! {
        <Card title="Solving">
            {keyed(question, |_| view! { <MethodChoice /> }.into_any())}
            <p class="hint">"The defaults suit most work. "<Help topic="Method" /></p>
            <div class="pair">
                <RequestNumber
                    label="Time limit (s)"
                    hint=if is_endless { "10" } else { "none" }
                    get=|request| request.settings.time_limit
                    set=|request, seconds| request.settings.time_limit = seconds
                />
                <RequestNumber
                    label="Seed"
                    is_count=true
                    hint="1"
                    get=|request| Some(request.settings.seed as f64)
                    set=|request, seed| request.settings.seed = seed.unwrap_or(1.0) as u64
                />
            </div>
            <When holds=is_no_table><FileKind /></When>
            <Button label="Run again" on_press=move || app.run_again() />
            <When holds=has_lp_file>
                <Button label="Export as an LP file" on_press=move || sharing::download_lp_file(app) />
            </When>
        </Card>
    }
}
