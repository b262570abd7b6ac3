//! Small building blocks. They take boxed closures and return one view type, which keeps the page small.

mod fields;
mod table;

use leptos::prelude::*;

pub use fields::{button, checkbox, choice, labelled, optional_number, text_field};
pub use table::{Cell, Rows, sheet_table, table};

use super::app::App;
use super::keeping;

type Build = Box<dyn Fn() -> AnyView + Send + Sync>;

pub type NamedView = (&'static str, fn(App) -> AnyView);

pub fn nothing() -> AnyView {
    ().into_any()
}

/// A view that is made anew whenever what it reads changes.
pub fn live(build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    live_boxed(Box::new(build))
}

fn live_boxed(build: Build) -> AnyView {
    // The key makes each build a new view, never a patch of the last with its stale handlers and state.
    let builds = std::sync::atomic::AtomicUsize::new(0);
    (move || {
        let (view, key) =
            (std::sync::Mutex::new(Some(build())), builds.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
        leptos::tachys::view::keyed::keyed(
            [key],
            |key| *key,
            move |_, _| (|_| {}, view.lock().ok().and_then(|mut view| view.take()).unwrap_or_else(nothing)),
        )
    })
    .into_any()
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

pub fn when(
    test: impl Fn() -> bool + Send + Sync + 'static,
    build: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    when_boxed(Box::new(test), Box::new(build))
}

fn when_boxed(test: Box<dyn Fn() -> bool + Send + Sync>, build: Build) -> AnyView {
    keyed(test, move |shown| if shown { build() } else { nothing() })
}

pub fn group(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn card(title: &str, children: Vec<AnyView>) -> AnyView {
    view! { <section class="card"><h2>{title.to_owned()}</h2>{children}</section> }.into_any()
}

pub fn fold(title: &str, children: Vec<AnyView>) -> AnyView {
    view! { <details><summary>{title.to_owned()}</summary>{children}</details> }.into_any()
}

pub fn note(class: &'static str, text: &str) -> AnyView {
    view! { <p class=class>{text.to_owned()}</p> }.into_any()
}

/// A paragraph that follows `text`, and takes no room while that is empty.
pub fn sentence(class: &'static str, text: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    sentence_boxed(class, Box::new(text))
}

fn sentence_boxed(class: &'static str, text: Box<dyn Fn() -> String + Send + Sync>) -> AnyView {
    let text = Memo::new(move |_| text());
    view! { <p class=class hidden=move || text.with(String::is_empty)>{move || text.get()}</p> }.into_any()
}

pub fn bullets(items: Vec<String>) -> AnyView {
    view! { <ul>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }.into_any()
}

/// A workspace: its views, of which the first is the default, and its options beside them.
pub fn workspace(app: App, views: &'static [NamedView], options: Vec<AnyView>) -> AnyView {
    let current =
        Memo::new(move |_| app.view.with(|view| views.iter().position(|named| named.0 == view.tab).unwrap_or(0)));
    let tab = |(place, &(name, _)): (usize, &(&'static str, _))| {
        let open = move |_| {
            app.view.update(|view| view.tab = name.to_owned());
            keeping::save_soon(app);
        };
        view! { <button type="button" aria-current=move || (current.get() == place).then_some("page") on:click=open>{name}</button> }
    };
    view! {
        <div class="workspace">
            <div class="views">
                <nav class="tabs" aria-label="Views">{views.iter().enumerate().map(tab).collect_view()}</nav>
                {keyed(move || current.get(), move |place| views[place].1(app))}
            </div>
            <aside class="options" aria-label="Options">{options}</aside>
        </div>
    }
    .into_any()
}
