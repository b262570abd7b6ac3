//! The input itself, above its answer: a sheet that was typed from nothing, or a text that needed mending.

mod editor;
mod sheet;

pub use editor::Editor;
use leptos::prelude::*;
use sheet::Sheet;

use super::app::{App, is_text};
use super::widgets::{Button, When, keyed, nothing};

#[component]
fn Hide(label: &'static str) -> impl IntoView {
    let app = App::current();
    view! {
        <When holds=move || app.screen.shown.with(Option::is_some)>
            <Button label on_press=move || app.change_view(|view| view.typing = false) />
        </When>
    }
}

#[component]
pub fn SheetButton() -> impl IntoView {
    let app = App::current();
    let can_open = move || app.screen.sheet().is_some() && !app.screen.view.with(|view| view.typing);
    view! { <When holds=can_open><Button label="Show the sheet" on_press=move || app.change_view(|view| view.typing = true) /></When> }
}

#[component]
pub fn Typing() -> impl IntoView {
    let screen = App::current().screen;
    let input = move || {
        let is_shown = screen.view.with(|view| view.typing);
        is_shown.then(|| (screen.sheet(), screen.request.with(|request| is_text(&request.input))))
    };
    keyed(input, |input| match input {
        Some((Some(workspace), _)) => {
            view! { <div class="typed"><Sheet workspace><Hide label="Hide the sheet" /></Sheet></div> }.into_any()
        }
        Some((None, true)) => {
            view! { <div class="typed"><Editor><Hide label="Hide the text" /></Editor></div> }.into_any()
        }
        _ => nothing(),
    })
}
