//! Follows one run's messages, and brings what they say to the screen.

use input::{Error, Fault, Reading};
use leptos::prelude::*;
use shortlist::job::wire::Message;
use shortlist::job::{Event, Report, Request, Subject, Task};
use shortlist::share::View;

use super::screen::{Read, Shown, Unsettled};
use super::{App, Occasion, State, corrections, trace};
use crate::same::Same;
use crate::{address, browser};

/// What a run has learned so far.
pub struct Pending {
    app: App,
    request: Same<Request>,
    subject: Option<Same<Subject>>,
    reading: Option<Same<Reading>>,
    /// Whether the file is fresh from the user, so that corrections of an earlier one like it may apply.
    is_fresh: bool,
    is_correction: bool,
    /// Taken when the run first reaches the screen.
    occasion: Option<Occasion>,
}

impl Pending {
    pub fn new(app: App, request: Same<Request>, occasion: Occasion, is_correction: bool) -> Self {
        let is_fresh = request.task == Task::Detect && !is_correction;
        Self { app, request, subject: None, reading: None, is_fresh, is_correction, occasion: Some(occasion) }
    }

    pub fn is_new(&self) -> bool {
        matches!(self.occasion, Some(Occasion::New(_) | Occasion::Return { .. }))
    }

    pub fn hear(&mut self, message: Option<Message>) {
        match message {
            Some(Message::Event(event)) => self.follow(event),
            Some(Message::Done(report)) => {
                self.show(Some(report));
                self.app.end();
            }
            Some(Message::Failed(error)) if error.fault != Fault::Stopped => self.fail(error),
            _ => {
                self.show_unanswered();
                self.app.screen.opening.set(None);
                self.app.screen.restore_request();
                self.app.run.state.set(State::Stopped);
                self.app.stored.save();
            }
        }
    }

    fn follow(&mut self, event: Event) {
        match event {
            Event::Detected(roles) => {
                let mut request = Request::clone(&self.request);
                roles.apply(&mut request);
                self.request = Same::new(request);
            }
            Event::Read(reading) => {
                if self.is_fresh
                    && let Some(request) = corrections::recall(&self.request, &reading)
                {
                    self.app.submit(request, None, Occasion::New(View::default()));
                    self.app
                        .screen
                        .notice
                        .set("Read with your corrections to an earlier file with the same headers.".to_owned());
                } else {
                    self.reading = Some(Same::new(*reading));
                }
            }
            Event::Loaded(subject) => {
                self.subject = Some(Same::new(subject));
                // After an edit the last answer stays until there is a new one, which spares the eye a blank page.
                if self.is_new() {
                    self.show(None);
                }
            }
            Event::Status(_) => {}
            Event::Progress(report) => self.show(Some(report)),
        }
    }

    fn fail(&mut self, error: Error) {
        // A crash is no fault of the input, which stays to be run again.
        if error.fault == Fault::Internal {
            self.show_unanswered();
        }
        let is_in_table = error.line.is_some() && error.file.as_ref() == Some(&self.request.input.name);
        // A typed sheet is itself the place to mend a cell.
        let is_typed = untrack(|| self.app.screen.sheet()).is_some() && self.request.table.accepted;
        if let Some(reading) = self.reading.clone().filter(|_| !is_typed)
            && (error.fault == Fault::Unsure || is_in_table)
        {
            let read = Read { request: self.request.clone(), reading };
            self.app.screen.unsettled.set(Some(Unsettled { read, is_new: self.is_new() }));
        }
        self.app.fail_with(error, self.request.clone());
    }

    /// A search that went on leaves the answer that it started from.
    fn show_unanswered(&mut self) {
        if !matches!(self.occasion, None | Some(Occasion::Resume)) {
            self.show(None);
        }
    }

    fn show(&mut self, report: Option<Report>) {
        let Some(subject) = self.subject.clone() else { return };
        let screen = self.app.screen;
        let occasion = self.occasion.take();
        let request = match (&occasion, screen.shown.get_untracked()) {
            // A later report of the same run keeps what was amended meanwhile.
            (None | Some(Occasion::Resume), Some(last)) => last.request,
            (Some(Occasion::Edit | Occasion::Repeat), _) => screen.request.get_untracked(),
            _ => self.request.clone(),
        };
        if let Some(occasion) = occasion {
            self.remember_corrections(&occasion, &request);
            self.arrive(occasion, &request);
        }
        let moment = report.as_ref().and_then(|report| trace::moment(&subject, &request, report));
        screen.trace.update(|trace| trace.extend(moment));
        screen.shown.set(Some(Shown {
            request,
            subject,
            report: report.map(Same::new),
            reading: self.reading.clone(),
        }));
        self.app.stored.save_soon();
    }

    fn remember_corrections(&self, occasion: &Occasion, request: &Request) {
        let Some(reading) = &self.reading else { return };
        // Undoing a correction also takes it out of the memory.
        if self.is_correction || (matches!(occasion, Occasion::Repeat) && corrections::is_remembered(reading)) {
            corrections::remember(request, reading);
        }
    }

    /// Takes the place of what was shown, in both histories.
    fn arrive(&self, occasion: Occasion, request: &Same<Request>) {
        let App { screen, history, stored, .. } = self.app;
        let start_work = |id: String, view: View| {
            stored.id.set_value(id);
            screen.request.set(request.clone());
            screen.view.set(view);
            screen.before.set(None);
            screen.blank.set(None);
            history.clear();
        };
        match occasion {
            Occasion::New(view) => {
                let id = browser::new_id();
                address::push(&id);
                start_work(id, view);
            }
            Occasion::Return { id, view } => {
                address::replace(&id, None);
                start_work(id, view);
            }
            Occasion::Edit | Occasion::Repeat => {
                let last = screen.shown.get_untracked();
                if let (Occasion::Edit, Some(last)) = (occasion, &last) {
                    history.record_edit(&last.request, request);
                }
                if last.as_ref().is_none_or(|last| *last.request != **request) {
                    screen.view.update(|view| view.compared = None);
                }
                screen.before.set(last);
                // A link in the address would be out of date.
                address::replace(&stored.id.get_value(), Some(""));
            }
            Occasion::Resume => return address::replace(&stored.id.get_value(), Some("")),
        }
        screen.unsettled.set(None);
        screen.opening.set(None);
        screen.trace.set(Vec::new());
    }
}
