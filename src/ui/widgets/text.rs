//! Text, and the boxes that hold it.

use leptos::prelude::*;

use super::flow::{live, nothing};
use super::props::{Action, Getter};
use crate::app::App;
use crate::browser;

#[component]
pub fn Card(#[prop(into)] title: String, children: Children) -> impl IntoView {
    view! { <section class="card"><h2>{title}</h2>{children()}</section> }
}

#[component]
pub fn Fold(#[prop(into)] title: String, children: Children) -> impl IntoView {
    view! { <details><summary>{title}</summary>{children()}</details> }
}

/// A paragraph that follows `text`, and takes no room while that is empty.
#[component]
pub fn Sentence(#[prop(optional)] class: &'static str, #[prop(into)] text: Getter<String>) -> impl IntoView {
    let text = Memo::new(move |_| text.call());
    view! { <p class=class hidden=move || text.with(String::is_empty)>{move || text.get()}</p> }
}

#[component]
pub fn Bullets(items: Vec<String>) -> impl IntoView {
    view! { <ul>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }
}

/// Leads to the manual's explanation of a term. `topic` is a heading of `docs/terms.md`.
#[component]
pub fn Help(topic: &'static str) -> impl IntoView {
    let address = browser::app_address(&format!("manual/terms.html#{}", topic.to_lowercase().replace(' ', "-")));
    let label = format!("Explain: {topic}");
    view! { <a class="help" href=address target="_blank" title=label.clone() aria-label=label>"?"</a> }
}

/// One line, which opens where its text is longer. The children are what settles it.
#[component]
pub fn Notice(#[prop(optional)] class: &'static str, #[prop(into)] text: String, children: Children) -> impl IntoView {
    view! { <div class=format!("notice {class}")><details><summary>{text}</summary></details>{children()}</div> }
}

/// A card about the thing in hand.
#[component]
pub fn Detail(heading: String, #[prop(into)] on_close: Action, children: Children) -> impl IntoView {
    view! {
        <section class="card">
            <header><h2>{heading}</h2><Dismiss label="Close the details" on_press=on_close /></header>
            {children()}
        </section>
    }
}

#[component]
pub fn Dismiss(label: &'static str, #[prop(into)] on_press: Action) -> impl IntoView {
    view! { <button type="button" class="dismiss" aria-label=label title=label on:click=move |_| on_press.call()>"×"</button> }
}

pub fn capitalised(mut text: String) -> String {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// A list that is only printed, in the place of a picture or a table that paper would cut off.
#[component]
pub fn OnPaper(title: &'static str, #[prop(into)] lines: Getter<Vec<String>>) -> impl IntoView {
    let printing = App::current().screen.printing;
    live(move || match if printing.get() { lines.call() } else { Vec::new() } {
        items if items.is_empty() => nothing(),
        items => view! { <section class="card on-paper"><h2>{title}</h2><Bullets items /></section> }.into_any(),
    })
}
