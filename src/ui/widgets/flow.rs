//! Views that come, go and are made anew.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use leptos::prelude::*;

use super::props::Getter;

pub fn nothing() -> AnyView {
    ().into_any()
}

/// A view that is made anew whenever what it reads changes.
pub fn live(build: impl Into<Getter<AnyView>>) -> AnyView {
    live_boxed(build.into())
}

fn live_boxed(build: Getter<AnyView>) -> AnyView {
    // The key makes each build a new view, never a patch of the last with its stale handlers and state.
    let builds = AtomicUsize::new(0);
    let list_of_one = move || {
        let view = Mutex::new(Some(build.call()));
        let take = move || view.lock().ok().and_then(|mut view| view.take()).unwrap_or_else(nothing);
        leptos::tachys::view::keyed::keyed([builds.fetch_add(1, Relaxed)], |key| *key, move |_, _| (|_| {}, take()))
    };
    list_of_one.into_any()
}

/// A view that is made anew only when `key` changes.
pub fn keyed<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    build: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let key = Memo::new(move |_| key());
    live(move || {
        let key = key.get();
        untrack(|| build(key))
    })
}

#[component]
pub fn When(#[prop(into)] holds: Getter<bool>, children: ChildrenFn) -> impl IntoView {
    keyed(move || holds.call(), move |holds| if holds { children() } else { nothing() })
}
