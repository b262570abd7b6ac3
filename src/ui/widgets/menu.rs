//! What is one step away: menus, and the frame that tables and charts share.

use leptos::prelude::*;

use super::flow::nothing;
use super::props::Getter;

/// `public/app/page.js` closes it. `label` is read out, and shown unless there is a `sign`.
#[component]
pub fn Menu(label: &'static str, #[prop(optional)] sign: &'static str, children: Children) -> impl IntoView {
    view! {
        <details class="menu">
            <summary aria-label=label title=label>{if sign.is_empty() { label } else { sign }}</summary>
            <div>{children()}</div>
        </details>
    }
}

/// A card with tools beside its title. `part` is its hook: "answer" or "picture".
#[component]
pub fn Panel(
    title: &'static str,
    part: &'static str,
    class: &'static str,
    #[prop(into)] is_shown: Getter<bool>,
    tools: Option<Children>,
    menu: AnyView,
    children: Children,
) -> impl IntoView {
    view! {
        <section class=format!("card {class}") data-part=(!part.is_empty()).then_some(part) hidden=move || !is_shown.call()>
            <header>
                <h2>{title}</h2>
                <div class="tools">{tools.map_or_else(nothing, |tools| tools())}{menu}</div>
            </header>
            {children()}
        </section>
    }
}
