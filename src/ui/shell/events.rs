//! The events that the whole page hears: drops, pastes, keys, history and printing.

use input::Source;
use leptos::ev;
use leptos::prelude::*;
use web_sys::Element;

use super::start::PASTED;
use crate::app::App;
use crate::opening::{self, Purpose};
use crate::{browser, navigation};

fn is_typing(event: &ev::Event) -> bool {
    ["INPUT", "TEXTAREA"].contains(&&*event_target::<Element>(event).node_name())
}

pub fn listen(app: App, dragging: RwSignal<bool>) {
    let has_files =
        |event: &ev::DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
            dragging.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| dragging.set(false));
    window_event_listener(ev::drop, move |event| {
        dragging.set(false);
        if has_files(&event) {
            event.prevent_default();
            if let Some(transfer) = event.data_transfer() {
                opening::receive_drop(app, &transfer);
            }
        }
    });
    window_event_listener(ev::paste, move |event| {
        let Some(data) = event.clipboard_data().filter(|_| !is_typing(&event)) else { return };
        // Spreadsheets also put a picture of the cells on the clipboard, so text comes first.
        match data.get_data("text/plain").unwrap_or_default() {
            text if text.trim().is_empty() => opening::receive(app, data.files(), Purpose::Open),
            text => opening::use_files(app, vec![Source::new(PASTED, text)], Purpose::Open),
        }
    });
    window_event_listener(ev::keydown, move |event| {
        let is_undo = (event.ctrl_key() || event.meta_key()) && event.key().eq_ignore_ascii_case("z");
        if is_undo && !browser::has_uncommitted_text() {
            // The browser would also undo the last typing, in whatever field that was.
            event.prevent_default();
            if event.shift_key() { app.redo() } else { app.undo() }
        }
    });
    window_event_listener(ev::popstate, move |_| navigation::follow_address(app));
    window_event_listener_untyped("pagehide", move |_| {
        browser::commit_text();
        app.stored.save();
        browser::keep_unwritten();
    });
    window_event_listener_untyped("beforeprint", move |_| app.screen.printing.set(true));
    window_event_listener_untyped("afterprint", move |_| app.screen.printing.set(false));
}
