//! Keeps what is on screen in the browser's storage, so that it survives a reload.

use leptos::prelude::*;
use shortlist::job::summary::{self, Headline};
use shortlist::share::Project;

use super::run::{Run, State};
use super::screen::Screen;
use crate::{address, browser};

/// How long a change waits for others. A slider or a running search changes the answer many times a second.
const PAUSE_MILLIS: u64 = 150;
const STREAMING_PAUSE_MILLIS: u64 = 2000;

#[derive(Clone, Copy)]
pub struct StoredWork {
    /// Empty on the start page.
    pub id: StoredValue<String>,
    is_due: StoredValue<bool>,
    /// Whether the user changed something while a save was waiting.
    is_restless: StoredValue<bool>,
    screen: Screen,
    run: Run,
}

impl StoredWork {
    pub fn new(screen: Screen, run: Run) -> Self {
        Self {
            id: StoredValue::new(String::new()),
            is_due: StoredValue::new(false),
            is_restless: StoredValue::new(false),
            screen,
            run,
        }
    }

    pub fn project(self) -> Option<Project> {
        let shown = self.screen.shown.get_untracked()?;
        Some(Project::new((*shown.request).clone(), shown.report.as_deref(), self.screen.view.get_untracked()))
    }

    pub fn save_soon(self) {
        if self.is_due.get_value() {
            return self.is_restless.set_value(true);
        }
        self.is_due.set_value(true);
        let is_answered =
            self.screen.shown.with_untracked(|shown| shown.as_ref().is_some_and(|shown| shown.report.is_some()));
        let is_streaming = is_answered && self.run.state.get_untracked() == State::Running;
        if is_streaming { browser::after(STREAMING_PAUSE_MILLIS, move || self.save()) } else { self.save_at_rest() }
    }

    fn save_at_rest(self) {
        self.is_restless.set_value(false);
        browser::after(PAUSE_MILLIS, move || {
            if self.is_restless.get_value() && !self.run.busy.get_untracked() {
                self.save_at_rest()
            } else {
                self.save()
            }
        });
    }

    /// Saves at once, if anything has changed.
    pub fn save(self) {
        if !self.is_due.get_value() {
            return;
        }
        self.is_due.set_value(false);
        let (Some(shown), Some(project)) = (self.screen.shown.get_untracked(), self.project()) else { return };
        let id = self.id.get_value();
        let file = js_sys::Uint8Array::from(&project.to_file()[..]);
        let summary = shown.report.as_ref().map(|report| summary::for_page(&shown.subject, &shown.request, report));
        let summary = summary.map_or(String::new(), |summary| Headline { more: String::new(), ..summary }.to_string());
        browser::spawn(async move {
            match browser::save_work(&id, &shown.request.input.name, &summary, file).await {
                Ok(used) => self.follow_copy(&id, used.as_string().unwrap_or_default()),
                Err(error) => self.screen.notice.set(why_not_stored(&browser::cause(&error))),
            }
        });
    }

    /// The store gives work a new id rather than overwrite another tab's changes.
    fn follow_copy(self, asked: &str, used: String) {
        if used != asked && self.id.get_value() == asked {
            address::replace(&used, None);
            self.id.set_value(used);
            self.screen
                .notice
                .set("Another tab changed this work, so this tab's version is kept as a copy.".to_owned());
        }
    }
}

fn why_not_stored(cause: &str) -> String {
    if cause.contains("VersionError") {
        return "A newer Shortlist is open in another tab, so this one can no longer store work. Use Save project, then reload.".to_owned();
    }
    format!(
        "This browser's storage is full or blocked ({cause}), so this work will not survive a reload. Use Save project to keep it."
    )
}
