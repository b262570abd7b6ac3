//! What stands behind an answer's verdict.

use leptos::prelude::*;
use shortlist::job::grounds::{Grounds, grounds};
use shortlist::job::summary::count;

use crate::app::App;
use crate::widgets::{Bullets, Help, keyed};

#[component]
pub fn Proof() -> impl IntoView {
    let screen = App::current().screen;
    let found = move || {
        let shown = screen.shown.get()?;
        Some(grounds(&shown.subject, &shown.request, &*shown.report?))
    };
    let checked = move || {
        let nodes = screen.report().map_or(0, |report| report.run.nodes);
        let search = if nodes > 1 { format!("The search branched {} times. ", count(nodes)) } else { String::new() };
        format!("{search}Separate code has checked the answer against the input. ")
    };
    let explain = |found: Option<Grounds>| {
        let Grounds { text, exhibits } = found.unwrap_or_default();
        view! {
            <p>{text}</p>
            <div class="exhibits" role="group" aria-label="The evidence" tabindex="0" hidden=exhibits.is_empty()>
                <Bullets items=exhibits.clone() />
            </div>
        }
        .into_any()
    };
    view! {
        <section class="card proof" aria-label="Why">
            {keyed(found, explain)}
            <p class="hint">{checked}<Help topic="Proven" /></p>
        </section>
    }
}
