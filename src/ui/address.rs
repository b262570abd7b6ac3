//! The address bar and the browser's history. Each entry holds the id of its stored work, or none for the start page.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

/// This page's address with another fragment, which includes its `#`.
pub fn with_fragment(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{fragment}", address.split('#').next().unwrap_or(""))
}

/// Without its `#`.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

pub fn current_work() -> String {
    let state = window().history().and_then(|history| history.state());
    state.ok().and_then(|state| state.as_string()).unwrap_or_default()
}

/// Adds an entry without a fragment.
pub fn push(work: &str) {
    if let Ok(history) = window().history() {
        let _ = history.push_state_with_url(&JsValue::from_str(work), "", Some(&with_fragment("")));
    }
}

/// `fragment` is `None` to keep the address as it is.
pub fn replace(work: &str, fragment: Option<&str>) {
    if let Ok(history) = window().history() {
        let _ = history.replace_state_with_url(&JsValue::from_str(work), "", fragment.map(with_fragment).as_deref());
    }
}

/// For when a link in the address would be out of date. Browsers limit how often the address may change.
pub fn drop_link(work: &str) {
    if !fragment().is_empty() || current_work() != work {
        replace(work, Some(""));
    }
}
