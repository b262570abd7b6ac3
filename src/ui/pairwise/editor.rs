//! The model's text beside its diagram. The diagram follows the typing, and an error marks its line.

use leptos::html::Textarea;
use leptos::prelude::*;

use super::{Scene, diagram, features};
use crate::input::Source;
use crate::ui::app::App;
use crate::ui::browser;
use crate::ui::opening::{self, Purpose};
use crate::ui::widgets::{button, card, group, when};

/// In pixels, as in `page.css`.
const LINE_HEIGHT: i32 = 18;
const PAUSE_MILLIS: u64 = 500;

pub fn view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let (area, scrolled, keystrokes) = (NodeRef::<Textarea>::new(), RwSignal::new(0), StoredValue::new(0));
    let input = Memo::new(move |_| scene.get().map(|scene| scene.0.request.input.clone()));
    let failure = Memo::new(move |_| {
        app.error.get().filter(|(error, failed)| {
            error.file.as_ref() == Some(&failed.input.name)
                && input.get().is_some_and(|input| input.name == failed.input.name)
        })
    });
    // What this editor last sent. Any other text comes from outside, such as from Undo, and replaces the draft.
    let sent = StoredValue::new(None::<Source>);
    Effect::new(move |first: Option<()>| {
        let (Some(area), Some(input)) = (area.get(), input.get()) else { return };
        let draft = failure.get_untracked().filter(|_| first.is_none()).map(|failure| failure.1.input.clone());
        if sent.get_value().as_ref() != Some(&input) && keystrokes.get_value() == 0 {
            area.set_value(&draft.unwrap_or(input).text(&mut Vec::new()).unwrap_or_default());
            sent.set_value(None);
        }
    });
    let typed = move |_| {
        keystrokes.update_value(|count| *count += 1);
        let Some(area) = area.get_untracked() else { return };
        browser::after(PAUSE_MILLIS, move || {
            // After the view has closed there is no count, and the last keystrokes must still arrive.
            if keystrokes
                .try_update_value(|count| {
                    *count -= 1;
                    *count
                })
                .is_none_or(|count| count == 0)
            {
                let source = Source::new(&app.request.get_untracked().input.name, area.value());
                sent.try_set_value(Some(source.clone()));
                app.edit(|request| request.input = source);
            }
        });
    };
    let line = Memo::new(move |_| failure.get().and_then(|failure| failure.0.line));
    let go_to_error = move || {
        let (Some(area), Some(line)) = (area.get_untracked(), line.get_untracked()) else { return };
        let length = |count: usize| {
            area.value().split('\n').take(count).map(|line| line.encode_utf16().count() as u32 + 1).sum::<u32>()
        };
        let _ = (area.focus(), area.set_selection_range(length(line - 1), length(line).saturating_sub(1)));
        area.set_scroll_top((line as i32 - 5) * LINE_HEIGHT);
    };
    let is_uvl = move || input.get().is_some_and(|input| input.name.ends_with(".uvl"));
    let editor = view! {
        <div class="editor">
            <div class="faulty" hidden=move || line.get().is_none() style:top=move || format!("{}px", (line.get().unwrap_or(1) as i32 - 1) * LINE_HEIGHT - scrolled.get())></div>
            <textarea node_ref=area aria-label="Text of the model" aria-invalid=move || failure.with(Option::is_some).to_string() wrap="off" spellcheck="false"
                on:input=typed on:scroll=move |_| scrolled.set(area.get_untracked().map_or(0, |area| area.scroll_top()))></textarea>
        </div>
    };
    let buttons = vec![
        when(move || line.get().is_some(), move || button("Go to the error", go_to_error)),
        button("Save the text", move || {
            area.get_untracked()
                .into_iter()
                .for_each(|area| browser::download(&app.request.get_untracked().input.name, area.value().as_bytes()))
        }),
        when(is_uvl, || button("Add imported files…", || opening::choose(Purpose::Imports))),
    ];
    group(
        "stack",
        vec![
            group("two", vec![card("Text", vec![editor.into_any(), group("row", buttons)]), diagram::view(app, scene)]),
            features::facts(scene, features::inspection(scene)),
        ],
    )
}
