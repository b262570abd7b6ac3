//! Keeps frames short during a search.

use leptos::prelude::*;
use wasm_bindgen::closure::Closure;

use crate::app::App;
use crate::browser;

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Unasked,
    Asked,
    Granted,
}

/// An effect for heavy drawing. During a search it waits for a frame of its own. Otherwise it runs at once, so that a
/// finished run is never shown with an older list.
pub fn paced(mut draw: Box<dyn FnMut()>) {
    let app = App::current();
    let turn = StoredValue::new(Turn::Unasked);
    let granted = Trigger::new();
    Effect::new(move || {
        granted.track();
        let must_wait = app.run.busy.get() && !app.screen.printing.get();
        match turn.get_value() {
            Turn::Unasked if must_wait => {
                turn.set_value(Turn::Asked);
                browser::in_turn(&Closure::once_into_js(move || {
                    if turn.try_set_value(Turn::Granted).is_none() {
                        granted.notify();
                    }
                }));
            }
            Turn::Asked if must_wait => {}
            Turn::Granted => {
                turn.set_value(Turn::Unasked);
                draw();
            }
            _ => draw(),
        }
    });
}
