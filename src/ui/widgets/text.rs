//! Text, and the boxes that hold it.

use leptos::prelude::*;

use super::props::Getter;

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
