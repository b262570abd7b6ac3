//! Buttons and labelled inputs.

use leptos::prelude::*;

use super::props::{Action, Getter, Handler};
use crate::app::App;

#[component]
pub fn Button(#[prop(into)] label: String, #[prop(into)] on_press: Action) -> impl IntoView {
    view! { <button type="button" on:click=move |_| on_press.call()>{label}</button> }
}

/// Holds buttons that export the answer, and disables them while it is out of date.
#[component]
pub fn WhileCurrent(children: Children) -> impl IntoView {
    let screen = App::current().screen;
    view! { <fieldset class="while-current" role="presentation" disabled=move || !screen.is_current()>{children()}</fieldset> }
}

/// A group of controls under one caption.
#[component]
pub fn Labelled(label: &'static str, children: Children) -> impl IntoView {
    view! {
        <div class="field" role="group" aria-label=label>
            <span>{label}</span>
            <div class="row">{children()}</div>
        </div>
    }
}

/// Reports its text when the user presses Enter or leaves it.
#[component]
pub fn TextField(
    #[prop(into)] label: String,
    #[prop(optional)] hint: &'static str,
    #[prop(into)] value: Getter<String>,
    #[prop(into)] on_change: Handler<String>,
) -> impl IntoView {
    let value = Memo::new(move |_| value.call());
    let change = move |event| {
        let field = event_target::<web_sys::HtmlInputElement>(&event);
        on_change.call(field.value().trim().to_owned());
        // Text that was refused must not stay.
        field.set_value(&value.try_get_untracked().unwrap_or_default());
    };
    view! {
        <label class="field">
            <span>{label}</span>
            <input type="text" autocomplete="off" spellcheck="false" placeholder=hint prop:value=move || value.get() on:change=change />
        </label>
    }
}

/// A field of a form that is read when the form is sent.
#[component]
pub fn FormField(label: &'static str, #[prop(optional)] hint: &'static str, text: RwSignal<String>) -> impl IntoView {
    view! { <TextField label hint value=move || text.get() on_change=move |typed| text.set(typed) /> }
}

/// `chosen` and `on_choose` use places in `options`.
#[component]
pub fn Choice(
    #[prop(into)] label: String,
    options: Vec<String>,
    #[prop(into)] chosen: Getter<usize>,
    #[prop(into)] on_choose: Handler<usize>,
) -> impl IntoView {
    let chosen = Signal::derive(move || chosen.call());
    let option = |(place, text): (usize, &String)| view! { <option prop:selected=move || chosen.get() == place>{text.clone()}</option> };
    let menu = options.iter().enumerate().map(option).collect_view();
    let choose = move |event| {
        let text = event_target_value(&event);
        if let Some(place) = options.iter().position(|option| *option == text) {
            on_choose.call(place);
        }
    };
    view! {
        <label class="field">
            <span>{label.clone()}</span>
            <select aria-label=label on:change=choose>{menu}</select>
        </label>
    }
}

/// A value with what the user calls it.
#[derive(Clone, Copy)]
pub struct Named<T> {
    pub name: &'static str,
    pub value: T,
}

pub const fn named<T>(name: &'static str, value: T) -> Named<T> {
    Named { name, value }
}

/// The options of a `Choice`.
pub fn names<T>(values: &[Named<T>]) -> Vec<String> {
    values.iter().map(|value| value.name.to_owned()).collect()
}

pub fn place_of<T: PartialEq>(values: &[Named<T>], wanted: T) -> usize {
    values.iter().position(|named| named.value == wanted).unwrap_or(0)
}

#[component]
pub fn Checkbox(
    label: &'static str,
    #[prop(into)] checked: Getter<bool>,
    #[prop(into)] on_change: Handler<bool>,
) -> impl IntoView {
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=checked.0 on:change=move |event| on_change.call(event_target_checked(&event)) />
            {label}
        </label>
    }
}

/// Keeps its text in `query`, in lower case.
#[component]
pub fn SearchField(label: &'static str, query: RwSignal<String>) -> impl IntoView {
    let search = move |event| query.set(event_target_value(&event).trim().to_lowercase());
    view! { <input type="search" placeholder=label aria-label=label on:input=search /> }
}

pub fn matches(query: &str, text: &str) -> bool {
    query.is_empty() || text.to_lowercase().contains(query)
}
