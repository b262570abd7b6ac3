//! The input's text. The answer follows the typing, and an error marks its line.

use input::Source;
use leptos::html::Textarea;
use leptos::prelude::*;
use model::parameters::Format;
use shortlist::job::Subject;
use shortlist::typing::grid;
use web_sys::HtmlTextAreaElement;

use crate::app::App;
use crate::browser;
use crate::opening::{self, Purpose};
use crate::widgets::{Button, Sentence, When, nothing};

/// In pixels, as in `editor.css`.
const LINE_HEIGHT: i32 = 18;

fn type_text(app: App, text: &str) {
    let shown = app.screen.shown.get_untracked();
    let is_pict = shown
        .is_some_and(|shown| matches!(&*shown.subject, Subject::Parameters(listing) if listing.format == Format::Pict));
    app.type_on(|request| {
        if is_pict {
            grid::set_text(request, text);
        } else {
            request.input = Source::new(&request.input.name, text);
            request.pairwise.reading.lenient = false;
        }
    });
}

fn scroll_to(area: &HtmlTextAreaElement, line: usize) {
    area.set_scroll_top((line as i32 - 5) * LINE_HEIGHT);
}

fn select_line(area: &HtmlTextAreaElement, line: usize) {
    let length = |count: usize| {
        area.value().split('\n').take(count).map(|line| line.encode_utf16().count() as u32 + 1).sum::<u32>()
    };
    let _ = area.focus();
    let _ = area.set_selection_range(length(line - 1), length(line).saturating_sub(1));
    scroll_to(area, line);
}

/// The children are further buttons.
#[component]
pub fn Editor(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    let app = App::current();
    let screen = app.screen;
    let area = NodeRef::<Textarea>::new();
    let scrolled = RwSignal::new(0);
    let input = Memo::new(move |_| screen.request.get().input.clone());
    let line = Memo::new(move |_| Some(screen.faulty_line()?.0));
    Effect::new(move || {
        let Some(area) = area.get() else { return };
        let text = input.get().text(&mut Vec::new()).unwrap_or_default();
        // Setting the same text would move the caret.
        if area.value() != text {
            area.set_value(&text);
            line.get_untracked().inspect(|&line| scroll_to(&area, line));
        }
    });
    let line_top = move || format!("{}px", (line.get().unwrap_or(1) as i32 - 1) * LINE_HEIGHT - scrolled.get());
    let go_to_error = move || {
        if let (Some(area), Some(line)) = (area.get_untracked(), line.get_untracked()) {
            select_line(&area, line);
        }
    };
    let save = move || input.with_untracked(|input| browser::download(&input.name, &input.bytes));
    // The error then has a button of its own.
    let lacks_import = move || screen.flaw.get().is_some_and(|flaw| model::missing_import(&flaw.error).is_some());
    let beside = move || match screen.request.with(|request| request.pairwise.never.len()) {
        0 => String::new(),
        count => format!("Not in this text: {} under Parameters and rules.", input::plural(count, "rule")),
    };
    view! {
        <section class="card listing">
            <h2>"Text"</h2>
            <div class="editor">
                <div class="faulty" hidden=move || line.get().is_none() style:top=line_top></div>
                <textarea
                    node_ref=area
                    aria-label="Text of the model"
                    aria-invalid=move || screen.flaw.with(Option::is_some).to_string()
                    wrap="off"
                    spellcheck="false"
                    on:input=move |event| type_text(app, &event_target_value(&event))
                    on:scroll=move |_| scrolled.set(area.get_untracked().map_or(0, |area| area.scroll_top()))
                ></textarea>
            </div>
            <Sentence class="hint" text=beside />
            <div class="row">
                <When holds=move || line.get().is_some()><Button label="Go to the error" on_press=go_to_error /></When>
                <Button label="Save the text" on_press=save />
                <When holds=move || input.get().name.ends_with(".uvl") && !lacks_import()>
                    <Button label="Add imported files…" on_press=|| opening::choose(Purpose::Imports) />
                </When>
                {children.map_or_else(nothing, |children| children())}
            </div>
        </section>
    }
}
