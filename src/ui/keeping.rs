//! Keeps work across reloads, moves through the browser's history, and hands work to others.
//!
//! Each entry of the history holds the id of its stored work, or nothing for the start page.

use std::cell::Cell;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::app::{App, Occasion, State};
use super::{browser, client};
use crate::input::{Error, Scale, limits};
use crate::job::{Report, summary};
use crate::share::Project;

/// Mail and chat programs start to cut links at about this length.
const SAFE_LINK: usize = 8000;
/// Browsers refuse longer addresses.
const LONGEST_LINK: usize = 1_000_000;
/// Stored work that was solved this quickly is proven again on return, instead of being marked as unchecked.
const QUICK_SECONDS: f64 = 1.0;

thread_local!(static SAVE_IS_DUE: Cell<bool> = const { Cell::new(false) });

fn project(app: App) -> Option<Project> {
    let shown = app.shown.get_untracked()?;
    Some(Project::new((*shown.request).clone(), shown.report.as_deref(), app.view.get_untracked()))
}

fn address(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{fragment}", address.split('#').next().unwrap_or(""))
}

/// `fragment` is `None` to keep the address as it is.
fn write_history(push: bool, id: &str, fragment: Option<&str>) {
    let Ok(history) = window().history() else { return };
    let write = if push { web_sys::History::push_state_with_url } else { web_sys::History::replace_state_with_url };
    let _ = write(&history, &JsValue::from_str(id), "", fragment.map(address).as_deref());
}

/// Records that a request has reached the screen. After an edit, a link in the address would be out of date.
pub fn enter(app: App, occasion: &Occasion) {
    let (push, id, fragment) = match occasion {
        Occasion::New(_) => (true, browser::new_id(), Some("")),
        Occasion::Return(id, _) => (false, id.clone(), None),
        Occasion::Edit | Occasion::Repeat => (false, app.work.get_untracked(), Some("")),
    };
    write_history(push, &id, fragment);
    app.work.set(id);
}

pub fn go_home(app: App) {
    save(app);
    write_history(true, "", Some(""));
    app.close();
}

pub fn resume(app: App, id: &str) {
    write_history(true, id, Some(""));
    follow_address(app);
}

/// Shows what the current entry of the history stands for.
pub fn follow_address(app: App) {
    save(app);
    let id = window()
        .history()
        .and_then(|history| history.state())
        .ok()
        .and_then(|state| state.as_string())
        .unwrap_or_default();
    let fragment = window().location().hash().unwrap_or_default();
    if id.is_empty() && fragment.len() <= 1 {
        return app.close();
    }
    app.state.set(State::Running);
    browser::spawn(async move {
        let stored = browser::load_work(&id).await.ok().filter(|stored| !stored.is_undefined());
        let opened = match &stored {
            Some(stored) => Project::from_file(&browser::bytes(stored)),
            None if fragment.len() > 1 => Project::from_fragment(&fragment[1..]),
            None => Err(Error::input("this work is no longer stored in this browser")),
        };
        match opened {
            Ok(project) => {
                let is_quick = |report: &Report| {
                    stored.is_some()
                        && !project.request.read_differently
                        && report.run.seconds < QUICK_SECONDS
                        && report.status() == Some("optimal")
                };
                let report = project
                    .report
                    .filter(|report| !is_quick(report) || project.request.task == crate::job::Task::Pairwise);
                app.submit(
                    project.request,
                    report.as_ref(),
                    Occasion::Return(if id.is_empty() { browser::new_id() } else { id }, project.view),
                );
            }
            Err(error) => app.fail(error),
        }
    });
}

pub fn save_soon(app: App) {
    if !SAVE_IS_DUE.replace(true) {
        // A running search changes its answer many times a second.
        let answered = app.shown.with_untracked(|shown| shown.as_ref().is_some_and(|shown| shown.report.is_some()));
        let streaming = answered && app.state.get_untracked() == State::Running;
        browser::after(if streaming { 2000 } else { 50 }, move || save(app));
    }
}

/// Saves at once, if anything has changed.
pub fn save(app: App) {
    let Some((shown, project)) =
        app.shown.get_untracked().filter(|_| SAVE_IS_DUE.replace(false)).and_then(|shown| Some((shown, project(app)?)))
    else {
        return SAVE_IS_DUE.set(false);
    };
    let (id, file) = (app.work.get_untracked(), js_sys::Uint8Array::from(&project.to_file()[..]));
    let summary = shown.report.as_ref().map(|report| summary::headline(&shown.subject, report)).unwrap_or_default();
    browser::spawn(async move {
        match browser::save_work(&id, &shown.request.input.name, &summary, file).await.map(|used| used.as_string().unwrap_or_default()) {
            Ok(used) if used != id && app.work.get_untracked() == id => {
                write_history(false, &used, None);
                app.work.set(used);
                app.notice.set("Another tab changed this work, so this tab's version is kept as a copy.".to_owned());
            }
            Ok(_) => {}
            Err(error) if browser::cause(&error).contains("VersionError") => app.notice.set(
                "A newer Shortlist is open in another tab, so this one can no longer store work. Use Save project, then reload.".to_owned(),
            ),
            Err(error) => app.notice.set(format!(
                "This browser's storage is full or blocked ({}), so this work will not survive a reload. Use Save project to keep it.",
                browser::cause(&error)
            )),
        }
    });
}

pub fn save_project(app: App) {
    if let Some(project) = project(app) {
        browser::download(&app.file_name(".shortlist.json"), &project.without_contact_details().to_file());
    }
}

/// A link holds only the cells that its answer uses.
pub fn copy_link(app: App) {
    let (Some(shown), Some(whole)) = (app.shown.get_untracked(), project(app)) else { return };
    let request = &shown.request;
    let has_attachments = request.customers.is_some() || request.priorities.is_some() || request.suite.is_some();
    if !has_attachments && !shown.reading.as_ref().is_some_and(|reading| reading.has_spare) {
        return copy_link_to(app, whole, "your data");
    }
    client::excerpt(request, move |excerpt| {
        let mut project = whole.clone();
        match excerpt {
            Some(excerpt) => {
                excerpt.apply(&mut project.request);
                copy_link_to(app, project, "the columns that were used");
            }
            None => copy_link_to(app, project, "your whole file, with the columns that were not used,"),
        }
    });
}

fn copy_link_to(app: App, mut project: Project, content: &'static str) {
    let size: usize = project.request.sources_mut().map(|source| source.bytes.len()).sum();
    let fragment =
        (size < limits::FILE_BYTES / 4).then(|| format!("#{}", project.without_contact_details().to_fragment()));
    let Some(fragment) = fragment.filter(|fragment| fragment.len() <= LONGEST_LINK) else {
        return app
            .notice
            .set("This work is too large for a link. Use Save project and send that file instead.".to_owned());
    };
    write_history(false, &app.work.get_untracked(), Some(&fragment));
    let length = Scale(0).grouped(fragment.len() as i64);
    let advice = if fragment.len() > SAFE_LINK {
        format!(" At {length} characters it may be cut by mail or chat; Save project gives a file to send instead.")
    } else {
        String::new()
    };
    browser::spawn(async move {
        let copied = browser::copy_text(&address(&fragment)).await.is_ok();
        let done = if copied {
            "Link copied."
        } else {
            "The clipboard is not available, so copy the link from the address bar."
        };
        app.notice
            .set(format!("{done} It contains {content} and the answer: anyone who has it can read them.{advice}"));
    });
}
