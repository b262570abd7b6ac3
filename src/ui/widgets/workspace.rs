//! The frame of a workspace: the controls that matter, its views under tabs, and further options beside them.

use leptos::prelude::*;

use super::fields::Button;
use super::flow::{When, keyed, live, nothing};
use super::props::Getter;
use crate::app::{App, Shown, State};

/// More do not fit on one line with the controls.
const FEW_TABS: usize = 7;

#[derive(Clone, Copy)]
pub struct Tab {
    /// Links and stored work keep this.
    pub name: &'static str,
    view: fn() -> AnyView,
    applies: fn(&Shown) -> bool,
}

impl Tab {
    pub const fn new(name: &'static str, view: fn() -> AnyView) -> Self {
        Self { name, view, applies: |_| true }
    }

    pub const fn only_where(self, applies: fn(&Shown) -> bool) -> Self {
        Self { applies, ..self }
    }
}

/// The first tab is the default. The children are the further options.
#[component]
pub fn Workspace(tabs: &'static [Tab], controls: fn() -> AnyView, children: ChildrenFn) -> impl IntoView {
    let app = App::current();
    let screen = app.screen;
    let applies = move |tab: &Tab| screen.shown.with(|shown| shown.as_ref().is_some_and(tab.applies));
    let current = Memo::new(move |_| {
        screen.view.with(|view| tabs.iter().position(|tab| tab.name == view.tab && applies(tab)).unwrap_or(0))
    });
    let button = |(place, tab): (usize, &'static Tab)| {
        let state = move || (current.get() == place).then_some("page");
        view! { <button type="button" hidden=move || !applies(tab) aria-current=state on:click=move |_| app.open_tab(tab.name)>{tab.name}</button> }
    };
    let class = if tabs.len() > FEW_TABS { "workspace crowded" } else { "workspace" };
    let has_options = screen.has_options;
    let options = move |is_open| {
        if is_open {
            view! { <aside class="options" aria-label="Options">{children()}</aside> }.into_any()
        } else {
            nothing()
        }
    };
    view! {
        <div class=class>
            <div class="controls">{controls()}</div>
            <div class="tabs">
                <nav aria-label="Views">{tabs.iter().enumerate().map(button).collect_view()}</nav>
                <button type="button" class="link" aria-expanded=move || has_options.get().to_string() on:click=move |_| has_options.update(|open| *open = !*open)>"More options"</button>
            </div>
            <div class=move || if has_options.get() { "views with-options" } else { "views" }>
                {keyed(move || has_options.get(), options)}
                {keyed(move || current.get(), move |place| (tabs[place].view)())}
            </div>
        </div>
    }
}

/// A list, and beside it its picture and details. On a laptop they share what is left of the screen.
#[component]
pub fn Stage(#[prop(optional)] class: &'static str, children: Children) -> impl IntoView {
    view! { <div class=format!("stage {class}")>{children()}<Vacancy /></div> }
}

/// Says why there is no list. `workspace.css` shows it only then.
#[component]
fn Vacancy() -> impl IntoView {
    let app = App::current();
    let is_answered = move || app.screen.shown.with(|shown| shown.as_ref().is_some_and(|shown| shown.report.is_some()));
    let text = move || match (app.run.state.get(), is_answered()) {
        (State::Running, false) => "The file is read. The first answer appears here, and then improves.",
        (_, false) => "There is no answer yet.",
        (_, true) => "There is nothing to list. The sentence above says why.",
    };
    view! {
        <section class="card vacancy">
            {live(move || view! { <p>{text()}</p> }.into_any())}
            <When holds=move || !is_answered() && !app.run.busy.get()><Button label="Start again" on_press=move || app.run_again() /></When>
        </section>
    }
}

/// Text under a picture. Where it is about a row in hand, it gets more room, and comes up over the list on a phone.
#[component]
pub fn Details(#[prop(optional, into)] class: Option<Getter<&'static str>>, children: Children) -> impl IntoView {
    let class = move || format!("details {}", class.as_ref().map_or("", Getter::call));
    view! { <div class=class tabindex="0" role="group" aria-label="Details">{children()}</div><div class="details-room"></div> }
}
