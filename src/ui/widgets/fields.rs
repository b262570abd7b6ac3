//! Buttons and labelled inputs.

use leptos::prelude::*;

use crate::input::{Error, excerpt};
use crate::job::Request;
use crate::ui::app::App;

type Reader<T> = Box<dyn Fn() -> T + Send + Sync>;
type Writer<T> = Box<dyn Fn(T) + Send + Sync>;

pub fn button(label: &str, press: impl Fn() + Send + Sync + 'static) -> AnyView {
    button_boxed(label, Box::new(press))
}

fn button_boxed(label: &str, press: Reader<()>) -> AnyView {
    view! { <button type="button" on:click=move |_| press()>{label.to_owned()}</button> }.into_any()
}

/// A group of controls under one caption.
pub fn labelled(label: &str, controls: Vec<AnyView>) -> AnyView {
    view! { <div class="field" role="group" aria-label=label.to_owned()><span>{label.to_owned()}</span><div class="row">{controls}</div></div> }.into_any()
}

/// Reports its text when the user presses Enter or leaves it.
pub fn text_field(
    label: &str,
    hint: &'static str,
    get: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + Send + Sync + 'static,
) -> AnyView {
    text_field_boxed(label, hint, Box::new(get), Box::new(set))
}

fn text_field_boxed(label: &str, hint: &'static str, get: Reader<String>, set: Writer<String>) -> AnyView {
    let value = Memo::new(move |_| get());
    view! {
        <label class="field">
            <span>{label.to_owned()}</span>
            <input type="text" autocomplete="off" spellcheck="false" placeholder=hint prop:value=move || value.get()
                on:change=move |event| set(event_target_value(&event).trim().to_owned()) />
        </label>
    }
    .into_any()
}

/// A number of the request, which may be left empty.
pub fn optional_number(
    app: App,
    label: &'static str,
    hint: &'static str,
    get: fn(&Request) -> Option<f64>,
    set: fn(&mut Request, Option<f64>),
) -> AnyView {
    let shown = move || app.request.with(|request| get(request)).map_or(String::new(), |number| number.to_string());
    text_field(label, hint, shown, move |text| match text.trim_end_matches('%').replace(',', ".").parse::<f64>() {
        _ if text.is_empty() => app.edit(|request| set(request, None)),
        Ok(number) if number.is_finite() && number >= 0.0 => app.edit(|request| set(request, Some(number))),
        _ => app.fail(Error::input(format!("{label}: {} is not a number of 0 or more", excerpt(&text)))),
    })
}

/// `get` and `set` use places in `options`.
pub fn choice(
    label: &str,
    options: Vec<String>,
    get: impl Fn() -> usize + Send + Sync + 'static,
    set: impl Fn(usize) + Send + Sync + 'static,
) -> AnyView {
    choice_boxed(label, options, Box::new(get), Box::new(set))
}

fn choice_boxed(label: &str, options: Vec<String>, get: Reader<usize>, set: Writer<usize>) -> AnyView {
    let (current, names) = (Signal::derive(get), options.clone());
    let option =
        |(place, text): (usize, String)| view! { <option prop:selected=move || current.get() == place>{text}</option> };
    let pick = move |event| {
        let text = event_target_value(&event);
        names.iter().position(|name| *name == text).into_iter().for_each(&set);
    };
    view! {
        <label class="field">
            <span>{label.to_owned()}</span>
            <select aria-label=label.to_owned() on:change=pick>{options.into_iter().enumerate().map(option).collect_view()}</select>
        </label>
    }
    .into_any()
}

pub fn checkbox(
    label: &str,
    get: impl Fn() -> bool + Send + Sync + 'static,
    set: impl Fn(bool) + Send + Sync + 'static,
) -> AnyView {
    checkbox_boxed(label, Box::new(get), Box::new(set))
}

fn checkbox_boxed(label: &str, get: Reader<bool>, set: Writer<bool>) -> AnyView {
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=get on:change=move |event| set(event_target_checked(&event)) />
            {label.to_owned()}
        </label>
    }
    .into_any()
}
