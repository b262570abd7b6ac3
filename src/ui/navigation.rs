//! Moves between the start page, stored work and links, as the browser's history says.

use std::hash::{DefaultHasher, Hash, Hasher};

use input::{Error, Result};
use leptos::prelude::*;
use shortlist::share::Project;

use super::app::{App, LINK_ID, State};
use super::{address, browser};

pub fn go_home(app: App) {
    address::push("");
    app.close();
}

pub fn resume(app: App, id: &str) {
    address::push(id);
    follow_address(app);
}

/// Shows what the current entry of the history stands for.
pub fn follow_address(app: App) {
    app.stored.save();
    let id = address::current_work();
    let fragment = address::fragment();
    if id.is_empty() && fragment.is_empty() {
        return app.close();
    }
    app.run.state.set(State::Running);
    browser::spawn(async move {
        if let Err(error) = open(app, id, &fragment).await {
            app.fail(error);
        }
    });
}

/// `id` is empty for a link that is new to this entry.
async fn open(app: App, id: String, fragment: &str) -> Result<()> {
    let is_new_link = id.is_empty();
    let id = if is_new_link { id_of_link(fragment) } else { id };
    let stored = browser::load_work(&id).await.ok().filter(|stored| !stored.is_undefined());
    let project = match &stored {
        Some(stored) if !is_new_link => Project::from_file(&browser::bytes(stored))?,
        _ if fragment.is_empty() => return Err(Error::input("this work is no longer stored in this browser")),
        _ => Project::from_fragment(fragment)?,
    };
    app.return_to(id, project, stored.is_some());
    Ok(())
}

/// However often a link is opened, it has one entry in the recent work.
fn id_of_link(fragment: &str) -> String {
    let mut hasher = DefaultHasher::new();
    fragment.hash(&mut hasher);
    format!("{LINK_ID}{:x}", hasher.finish())
}
