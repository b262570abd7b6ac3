//! Follows one run's messages, and brings what they say to the screen.

use input::{Error, Fault, Reading};
use leptos::prelude::*;
use shortlist::job::wire::Message;
use shortlist::job::{Event, Report, Request, Subject, Task, summary};
use shortlist::share::{Project, View};

use super::screen::{Flaw, Shown, is_text};
use super::{App, Failure, State, Step, corrections, trace};
use crate::address;
use crate::same::Same;

/// Why a request is run.
pub enum Occasion {
    /// A file that is not yet the document.
    Opening(View),
    /// Stored work or a link.
    Return {
        is_own_proof: bool,
    },
    Step(Step),
    /// The same document again, or one that Undo returned to.
    Repeat,
    /// The search goes on from the shown answer.
    Resume,
}

/// What a run has learned so far.
pub struct Pending {
    app: App,
    request: Same<Request>,
    occasion: Occasion,
    subject: Option<Same<Subject>>,
    reading: Option<Same<Reading>>,
    /// Whether the file is fresh from the user, so that corrections of an earlier one like it may apply.
    is_fresh: bool,
    has_shown: bool,
}

impl Pending {
    pub fn new(app: App, request: Same<Request>, occasion: Occasion) -> Self {
        let is_fresh = request.task == Task::Detect && matches!(occasion, Occasion::Opening(_));
        Self { app, request, occasion, subject: None, reading: None, is_fresh, has_shown: false }
    }

    pub fn hear(&mut self, message: Option<Message>) {
        match message {
            Some(Message::Event(event)) => self.follow(event),
            Some(Message::Done(report)) => match &self.subject {
                Some(subject) if self.is_impossible_move(&report) => {
                    self.app.refuse_last_step(Error::input(summary::headline(subject, &report)));
                }
                _ => {
                    self.show(Some(report));
                    self.app.end();
                }
            },
            Some(Message::Failed(error)) if error.fault != Fault::Stopped => self.fail(error),
            _ => {
                self.show_unanswered();
                self.app.screen.opening.set(None);
                self.app.run.state.set(State::Stopped);
                self.app.stored.save();
            }
        }
    }

    fn is_opening(&self) -> bool {
        matches!(self.occasion, Occasion::Opening(_))
    }

    fn is_impossible_move(&self, report: &Report) -> bool {
        matches!(self.occasion, Occasion::Step(Step::Move)) && report.status() == Some("infeasible")
    }

    fn follow(&mut self, event: Event) {
        match event {
            Event::Detected(roles) => {
                let mut request = Request::clone(&self.request);
                roles.apply(&mut request);
                self.request = Same::new(request);
                if !self.is_opening() {
                    self.app.screen.request.set(self.request.clone());
                }
            }
            Event::Read(reading) => {
                if self.is_fresh
                    && let Some(request) = corrections::recall(&self.request, &reading)
                {
                    self.app.open(Project::of(request));
                    let notice = "Read with your corrections to an earlier file with the same headers.";
                    self.app.screen.notice.set(notice.to_owned());
                } else {
                    self.reading = Some(Same::new(*reading));
                }
            }
            Event::Loaded(subject) => {
                self.subject = Some(Same::new(subject));
                self.adopt();
                // After a step the last answer stays until there is a new one, which spares the eye a blank page.
                if self.app.screen.shown.with_untracked(Option::is_none) {
                    self.show(None);
                }
            }
            Event::Status(_) => {}
            Event::Progress(report) => self.show(Some(report)),
        }
    }

    /// Makes a file the document.
    fn adopt(&mut self) {
        if let Occasion::Opening(view) = &self.occasion {
            self.app.start_new_work(self.request.clone(), view.clone());
            self.occasion = Occasion::Return { is_own_proof: false };
        }
    }

    fn fail(&mut self, error: Error) {
        let App { screen, run, .. } = self.app;
        let is_in_input = error.file.as_ref() == Some(&self.request.input.name);
        let is_in_line = is_in_input && error.line.is_some();
        let is_question = error.fault == Fault::Unsure;
        let reading = self.reading.clone().filter(|_| is_question || is_in_line);
        let is_in_model = is_in_input || model::missing_import(&error).is_some();
        let is_model_text = self.request.task == Task::Pairwise && is_in_model && is_text(&self.request.input);
        let was_sound = screen.flaw.with_untracked(Option::is_none);
        match self.occasion {
            Occasion::Opening(_) if !is_question && reading.is_none() && !is_model_text => {
                screen.opening.set(None);
                return run.fail(Failure { error, file: Some(self.request.clone()) });
            }
            // A crash is no fault of the document, which stays to be run again.
            _ if error.fault == Fault::Internal => {
                self.show_unanswered();
                return self.app.fail(error);
            }
            Occasion::Step(Step::Option | Step::Move) if was_sound && !is_question => {
                return self.app.refuse_last_step(error);
            }
            Occasion::Step(Step::Correction) if was_sound && !is_question && !is_in_line => {
                return self.app.refuse_last_step(error);
            }
            _ => self.adopt(),
        }
        let is_typed = untrack(|| screen.sheet()).is_some();
        if is_typed || (reading.is_none() && !is_question && screen.shown.with_untracked(Option::is_none)) {
            screen.view.update(|view| view.typing = true);
        }
        screen.flaw.set(Some(Flaw { error: error.clone(), reading: reading.filter(|_| !is_typed) }));
        self.app.fail(error);
        self.app.stored.save_soon();
    }

    /// A search that went on leaves the answer that it started from.
    fn show_unanswered(&mut self) {
        if !self.has_shown && !matches!(self.occasion, Occasion::Resume) {
            self.show(None);
        }
    }

    fn show(&mut self, mut report: Option<Report>) {
        let Some(subject) = self.subject.clone() else { return };
        let screen = self.app.screen;
        // It may have been amended since the run began.
        let request = screen.request.get_untracked();
        if !std::mem::replace(&mut self.has_shown, true) {
            self.arrive(&request);
        }
        if let (Some(report), Occasion::Return { is_own_proof: true }) = (&mut report, &self.occasion) {
            report.unchecked = false;
        }
        let moment = report.as_ref().and_then(|report| trace::moment(&subject, &request, report));
        screen.trace.update(|trace| trace.extend(moment));
        if report.is_some() {
            self.app.stored.save_soon();
        }
        let reading = self.reading.clone();
        screen.shown.set(Some(Shown { request, subject, report: report.map(Same::new), reading }));
    }

    /// Takes the place of what was shown.
    fn arrive(&self, request: &Request) {
        let App { screen, stored, .. } = self.app;
        match (&self.occasion, &self.reading) {
            (Occasion::Step(Step::Correction), Some(reading)) => corrections::remember(request, reading),
            (Occasion::Repeat, reading) => corrections::update_memory(request, reading.as_deref()),
            _ => {}
        }
        if !matches!(self.occasion, Occasion::Return { .. }) {
            address::drop_link(&stored.id.get_value());
        }
        if !matches!(self.occasion, Occasion::Resume) {
            screen.before.set(screen.shown.get_untracked());
            screen.flaw.set(None);
            screen.trace.set(Vec::new());
        }
    }
}
