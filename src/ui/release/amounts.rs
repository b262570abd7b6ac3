//! Fields with an amount for each release.

use input::Error;
use leptos::prelude::*;
use shortlist::typing::numbers;

use crate::app::App;
use crate::widgets::{Getter, Handler, TextField};

pub fn release_count(app: App) -> usize {
    app.screen.request.with(|request| {
        let options = &request.release;
        let lists = [&options.releases, &options.weights].into_iter().chain(options.limits.values());
        if options.releases.is_empty() { 1 } else { lists.map(|list| list.split(',').count()).max().unwrap_or(1) }
    })
}

/// One amount stands for all releases.
#[component]
pub fn AmountsField(
    #[prop(into)] label: String,
    hint: &'static str,
    #[prop(into)] value: Getter<String>,
    #[prop(into)] on_change: Handler<String>,
) -> impl IntoView {
    let app = App::current();
    let name = label.clone();
    let read = move |text: String| match numbers::amounts(&text, untrack(|| release_count(app))) {
        Ok(amounts) => on_change.call(amounts),
        Err(error) => app.fail(Error::input(format!("{name}: {}", error.cause))),
    };
    view! { <TextField label hint value on_change=read /> }
}
