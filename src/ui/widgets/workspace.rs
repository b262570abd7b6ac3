//! The frame of a workspace: its views under tabs, and its options beside them.

use leptos::prelude::*;

use super::flow::keyed;
use crate::ui::app::App;

pub struct Tab {
    /// Links and stored work keep this.
    pub name: &'static str,
    pub view: fn() -> AnyView,
}

/// The first tab is the default. The children are the options.
#[component]
pub fn Workspace(tabs: &'static [Tab], children: Children) -> impl IntoView {
    let app = App::current();
    let current =
        Memo::new(move |_| app.screen.view.with(|view| tabs.iter().position(|tab| tab.name == view.tab).unwrap_or(0)));
    let button = |(place, tab): (usize, &'static Tab)| {
        let open = move |_| app.change_view(|view| view.tab = tab.name.to_owned());
        view! { <button type="button" aria-current=move || (current.get() == place).then_some("page") on:click=open>{tab.name}</button> }
    };
    view! {
        <div class="workspace">
            <div class="views">
                <nav class="tabs" aria-label="Views">{tabs.iter().enumerate().map(button).collect_view()}</nav>
                {keyed(move || current.get(), move |place| (tabs[place].view)())}
            </div>
            <aside class="options" aria-label="Options">{children()}</aside>
        </div>
    }
}
