//! The work that this browser has stored.

use leptos::prelude::*;

use crate::app::App;
use crate::widgets::{Card, live, nothing};
use crate::{browser, navigation};

/// Each its id, name, summary and time, or else why the storage is blocked.
type Listed = RwSignal<Result<Vec<[String; 4]>, String>>;

async fn refresh(listed: Listed) {
    let rows = match browser::list_work().await {
        Ok(text) => Ok(serde_json::from_str(&text.as_string().unwrap_or_default()).unwrap_or_default()),
        Err(error) => Err(browser::cause(&error)),
    };
    listed.try_set(rows);
}

#[component]
pub fn RecentWork() -> impl IntoView {
    let listed: Listed = RwSignal::new(Ok(Vec::new()));
    browser::spawn(refresh(listed));
    live(move || match listed.get() {
        Err(cause) => {
            let text = format!("This browser's storage is blocked ({cause}), so work will not survive a reload.");
            view! { <p class="notice">{text}</p> }.into_any()
        }
        Ok(rows) if rows.is_empty() => nothing(),
        Ok(rows) => {
            let entries = rows
                .into_iter()
                .map(|[id, name, summary, saved]| view! { <Entry listed id name summary saved /> })
                .collect_view();
            view! { <Card title="Recent work"><ul class="recent">{entries}</ul></Card> }.into_any()
        }
    })
}

#[component]
fn Entry(listed: Listed, id: String, name: String, summary: String, saved: String) -> impl IntoView {
    let app = App::current();
    let opened = id.clone();
    let label = format!("Delete {name}");
    let delete = move |_| {
        let id = id.clone();
        browser::spawn(async move {
            if let Err(error) = browser::delete_work(&id).await {
                app.screen.notice.set(format!("The work could not be deleted ({}).", browser::cause(&error)));
            }
            refresh(listed).await;
        });
    };
    view! {
        <li>
            <button type="button" class="link" on:click=move |_| navigation::resume(app, &opened)>{name}</button>
            <span class="hint">{format!("{saved} · {summary}")}</span>
            <button type="button" aria-label=label on:click=delete>"Delete"</button>
        </li>
    }
}
