//! The work that this browser has stored.

use leptos::prelude::*;

use crate::app::App;
use crate::widgets::{Button, Card, Notice, keyed, live, nothing};
use crate::{browser, navigation};

#[derive(Clone, Copy)]
struct Recent {
    /// Each its id, name, summary and time, or else why the storage is blocked.
    entries: RwSignal<Result<Vec<[String; 4]>, String>>,
    /// The name of the work that was last deleted.
    deleted: RwSignal<Option<String>>,
    notice: RwSignal<String>,
}

impl Recent {
    async fn refresh(self) {
        let entries = match browser::list_work().await {
            Ok(text) => Ok(serde_json::from_str(&text.as_string().unwrap_or_default()).unwrap_or_default()),
            Err(error) => Err(browser::cause(&error)),
        };
        self.entries.try_set(entries);
    }

    async fn delete(self, id: String, name: String) {
        match browser::delete_work(&id).await {
            Ok(_) => _ = self.deleted.try_set(Some(name)),
            Err(error) => self.notice.set(format!("The work could not be deleted ({}).", browser::cause(&error))),
        }
        self.refresh().await;
    }

    async fn restore(self) {
        match browser::restore_work().await {
            Ok(_) => _ = self.deleted.try_set(None),
            Err(error) => self.notice.set(format!("The work could not be restored ({}).", browser::cause(&error))),
        }
        self.refresh().await;
    }
}

#[component]
pub fn RecentWork() -> impl IntoView {
    let notice = App::current().screen.notice;
    let recent = Recent { entries: RwSignal::new(Ok(Vec::new())), deleted: RwSignal::new(None), notice };
    browser::spawn(recent.refresh());
    let entries = live(move || match recent.entries.get() {
        Err(cause) => {
            let text = format!("This browser's storage is blocked ({cause}), so work will not survive a reload.");
            view! { <p class="notice">{text}</p> }.into_any()
        }
        Ok(rows) if rows.is_empty() => nothing(),
        Ok(rows) => {
            let entries = rows
                .into_iter()
                .map(|[id, name, summary, saved]| view! { <Entry recent id name summary saved /> })
                .collect_view();
            view! { <Card title="Recent work"><ul class="recent">{entries}</ul></Card> }.into_any()
        }
    });
    let deleted = move |name: Option<String>| {
        let Some(name) = name else { return nothing() };
        let restore = move || browser::spawn(recent.restore());
        view! { <Notice text=format!("{name} was deleted.")><Button label="Bring it back" on_press=restore /></Notice> }
            .into_any()
    };
    view! { {entries}{keyed(move || recent.deleted.get(), deleted)} }
}

#[component]
fn Entry(recent: Recent, id: String, name: String, summary: String, saved: String) -> impl IntoView {
    let app = App::current();
    let (opened, shown) = (id.clone(), name.clone());
    let label = format!("Delete {name}");
    view! {
        <li>
            <button type="button" class="link" on:click=move |_| navigation::resume(app, &opened)>{shown}</button>
            <span class="hint">{format!("{saved} · {summary}")}</span>
            <button type="button" aria-label=label on:click=move |_| browser::spawn(recent.delete(id.clone(), name.clone()))>"Delete"</button>
        </li>
    }
}
