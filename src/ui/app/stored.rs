//! Keeps the document in the browser's storage, with its answer if it has one, so that it survives a reload.

use leptos::prelude::*;
use shortlist::job::summary::{self, Headline};
use shortlist::share::Project;
use shortlist::typing::TypedSheet;
use wasm_bindgen_futures::JsFuture;

use super::run::{Run, State};
use super::screen::{Screen, Shown};
use crate::{address, browser};

/// Starts the id of work that is still as a link brought it.
pub const LINK_ID: &str = "link-";

/// How long a change waits for others. A slider or a running search changes the answer many times a second.
const PAUSE_MILLIS: u64 = 150;
const STREAMING_PAUSE_MILLIS: u64 = 2000;

#[derive(Clone, Copy)]
pub struct StoredWork {
    /// Empty on the start page.
    pub id: StoredValue<String>,
    /// Whether the document itself has changed since it was stored, and not only its view or its answer.
    pub has_steps: StoredValue<bool>,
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
            has_steps: StoredValue::new(false),
            is_due: StoredValue::new(false),
            is_restless: StoredValue::new(false),
            screen,
            run,
        }
    }

    fn answered(self) -> Option<Shown> {
        self.screen.shown.get_untracked().filter(|_| untrack(|| self.screen.is_current()))
    }

    pub fn project(self) -> Project {
        let report = self.answered().and_then(|shown| shown.report);
        Project::new(self.screen.draft(), report.as_deref(), self.screen.view.get_untracked())
    }

    /// Opening a link again must give what it holds, so changed work gets an entry of its own.
    pub fn note_step(self) {
        if self.id.with_value(|id| id.starts_with(LINK_ID)) {
            self.id.set_value(browser::new_id());
        }
        address::drop_link(&self.id.get_value());
        self.has_steps.set_value(true);
        self.save_soon();
    }

    pub fn save_soon(self) {
        if self.is_due.get_value() {
            return self.is_restless.set_value(true);
        }
        self.is_due.set_value(true);
        let is_answered = self.answered().is_some_and(|shown| shown.report.is_some());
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
        let id = self.id.get_value();
        if !self.is_due.try_update_value(std::mem::take).unwrap_or(false) || id.is_empty() {
            return;
        }
        let mut project = self.project();
        project.is_own_proof = self.answered().and_then(|shown| shown.report).is_some_and(|report| !report.unchecked);
        let is_blank = TypedSheet::of(&project.request).is_some_and(|sheet| sheet.rows.is_empty());
        let name = if is_blank { "" } else { &project.request.input.name };
        let has_steps = self.has_steps.try_update_value(std::mem::take).unwrap_or(true);
        let saved = browser::save_work(&id, name, &self.summary(), project.to_file()[..].into(), has_steps);
        browser::spawn(async move {
            match JsFuture::from(saved).await {
                Ok(used) => self.follow_copy(&id, used.as_string().unwrap_or_default()),
                Err(error) => {
                    self.has_steps.update_value(|unsaved| *unsaved |= has_steps);
                    self.screen.notice.set(why_not_stored(&browser::cause(&error)));
                }
            }
        });
    }

    fn summary(self) -> String {
        let Some(Shown { request, subject, report: Some(report), .. }) = self.answered() else {
            return "No answer yet".to_owned();
        };
        Headline { more: String::new(), ..summary::for_page(&subject, &request, &report) }.to_string()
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
