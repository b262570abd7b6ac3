//! The page's one document, and what the user can do to it.
//!
//! Every change of the document is a step, which Undo takes back. A mistake in its source stays in it, with its error.
//! An option that is refused is taken back at once.

pub mod corrections;
mod history;
mod pending;
mod run;
mod screen;
mod solving;
mod stored;
mod trace;

use history::{Earlier, History};
use input::{Error, Result};
use leptos::prelude::*;
use pending::Occasion;
use run::Run;
pub use run::{Failure, State, threads_wanted};
use screen::Screen;
pub use screen::{COMPARE_TAB, Read, Shown, is_text};
use shortlist::job::{Request, Workspace};
use shortlist::share::{Project, View};
use shortlist::typing::TypedSheet;
pub use stored::LINK_ID;
use stored::StoredWork;
pub use trace::Moment;

use super::same::Same;
use super::{address, browser};

/// Typing is solved once it has rested for this long.
const PAUSE_MILLIS: u64 = 400;

/// What a step changes, which decides what becomes of it if it fails.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// It is taken back.
    Option,
    /// It is also taken back where no plan keeps to it.
    Move,
    /// It stays where the error is in the table, and is remembered for the next table like it.
    Correction,
    /// It stays.
    Source,
}

#[derive(Clone, Copy)]
pub struct App {
    pub screen: Screen,
    pub run: Run,
    pub history: History,
    pub stored: StoredWork,
}

impl App {
    /// Makes the page's one state, for all components below the caller.
    pub fn provide() -> Self {
        let screen = Screen::new();
        let run = Run::new();
        let app = Self { screen, run, history: History::new(), stored: StoredWork::new(screen, run) };
        provide_context(app);
        app
    }

    pub fn current() -> Self {
        expect_context()
    }

    /// A file becomes the document once it has been read, or has shown a fault that can be mended here.
    pub fn open(self, Project { request, report, view, .. }: Project) {
        self.solve(Same::new(request), report.as_ref(), Occasion::Opening(view));
    }

    /// Stored work, or a link, which is the current entry of the browser's history already.
    pub fn return_to(self, id: String, Project { request, report, view, is_own_proof, .. }: Project, is_stored: bool) {
        address::replace(&id, None);
        let request = Same::new(request);
        self.start_work(id, request.clone(), view);
        self.stored.has_steps.set_value(!is_stored);
        self.solve(request, report.as_ref(), Occasion::Return { is_own_proof });
    }

    pub fn start_sheet(self, workspace: Workspace) {
        self.run.abandon();
        let view = View { typing: true, ..View::default() };
        self.start_new_work(Same::new(TypedSheet::first_request(workspace)), view);
        self.dismiss_error();
    }

    /// Leaves the work for the start page.
    pub fn close(self) {
        self.run.abandon();
        self.start_work(String::new(), Same::new(Request::default()), View::default());
        self.screen.notice.set(String::new());
        self.dismiss_error();
    }

    /// Changes an option, a pin or an estimate, and solves again.
    pub fn edit(self, change: impl FnOnce(&mut Request)) {
        self.step(Step::Option, self.changed(change));
    }

    /// The same, unless no plan can keep to the change.
    pub fn try_move(self, change: impl FnOnce(&mut Request)) {
        self.step(Step::Move, self.changed(change));
    }

    /// Changes how the table is read.
    pub fn correct(self, change: impl FnOnce(&mut Request)) {
        self.step(Step::Correction, self.changed(change));
    }

    /// Changes the input itself.
    pub fn rewrite(self, change: impl FnOnce(&mut Request)) {
        self.step(Step::Source, self.changed(change));
    }

    /// A step in a table, which may be refused before it is tried. `is_correction` says that the table is a file's.
    pub fn type_in(self, is_correction: bool, change: impl FnOnce(&mut Request) -> Result<()>) {
        let mut request = self.screen.draft();
        match change(&mut request) {
            Ok(()) if is_correction => self.correct(|document| *document = request),
            Ok(()) => self.rewrite(|document| *document = request),
            Err(error) => self.fail(error),
        }
    }

    /// A keystroke. Those that follow without a pause are the same step.
    pub fn type_on(self, change: impl FnOnce(&mut Request)) {
        let request = Same::new(self.changed(change));
        self.history.record_gesture(self.present());
        self.set_document(request.clone());
        self.run.abandon();
        self.run.state.set(State::Running);
        browser::after(PAUSE_MILLIS, move || {
            if self.screen.request.get_untracked() == request && !self.run.busy.get_untracked() {
                self.history.end_gesture();
                self.solve(request, None, Occasion::Step(Step::Source));
            }
        });
    }

    /// Changes a part of the document on which the answer does not depend. Until the gesture ends, all is one step.
    pub fn amend(self, change: impl FnOnce(&mut Request)) {
        let request = Same::new(self.changed(change));
        let present = self.present();
        if *request == *present.request {
            return self.dismiss_error();
        }
        if untrack(|| self.screen.is_current()) {
            self.screen
                .shown
                .update(|shown| *shown = shown.take().map(|shown| Shown { request: request.clone(), ..shown }));
        }
        self.history.record_gesture(present);
        self.screen.request.set(request);
        self.screen.before.set(None);
        self.stored.note_step();
        self.dismiss_error();
    }

    pub fn undo(self) {
        if let Some(earlier) = self.history.back(self.present()) {
            self.restore(earlier);
        }
    }

    pub fn redo(self) {
        if let Some(later) = self.history.forward(self.present()) {
            self.restore(later);
        }
    }

    pub fn change_view(self, change: impl FnOnce(&mut View)) {
        self.screen.view.update(change);
        self.stored.save_soon();
    }

    pub fn select(self, selected: Option<usize>) {
        self.change_view(|view| view.selected = selected);
    }

    /// Picks a row, or lets go of the one in hand.
    pub fn toggle(self, row: usize) {
        self.change_view(|view| view.selected = Some(row).filter(|_| view.selected != Some(row)));
    }

    pub fn open_tab(self, name: &str) {
        self.change_view(|view| view.tab = name.to_owned());
    }

    /// Says why something was not done. The document stays as it is.
    pub fn fail(self, error: Error) {
        self.screen.opening.set(None);
        self.run.fail(Failure { error, file: None });
    }

    /// A fault in the document itself stays.
    pub fn dismiss_error(self) {
        let is_busy = self.run.busy.get_untracked();
        if let Some(flaw) = self.screen.flaw.get_untracked().filter(|_| !is_busy) {
            return self.fail(flaw.error);
        }
        self.run.failure.set(None);
        let resting = if self.screen.shown.with_untracked(Option::is_some) { State::Done } else { State::Idle };
        self.run.state.set(if is_busy { State::Running } else { resting });
    }

    fn changed(self, change: impl FnOnce(&mut Request)) -> Request {
        let mut request = self.screen.draft();
        change(&mut request);
        TypedSheet::take_in_edits(&mut request);
        request
    }

    fn present(self) -> Earlier {
        let is_answered = untrack(|| self.screen.is_current()) && !self.run.busy.get_untracked();
        let shown = self.screen.shown.get_untracked().filter(|shown| is_answered && shown.report.is_some());
        Earlier { request: self.screen.request.get_untracked(), shown }
    }

    fn step(self, step: Step, request: Request) {
        let present = self.present();
        if request == *present.request {
            return self.dismiss_error();
        }
        self.history.record(present);
        let request = Same::new(request);
        self.set_document(request.clone());
        self.solve(request, None, Occasion::Step(step));
    }

    fn restore(self, Earlier { request, shown }: Earlier) {
        self.set_document(request.clone());
        self.screen.flaw.set(None);
        let Some(shown) = shown else { return self.solve(request, None, Occasion::Repeat) };
        self.run.abandon();
        corrections::update_memory(&shown.request, shown.reading.as_deref());
        self.screen.before.set(self.screen.shown.get_untracked());
        self.screen.shown.set(Some(shown));
        self.screen.trace.set(Vec::new());
        self.dismiss_error();
    }

    fn refuse_last_step(self, error: Error) {
        if let Some(earlier) = self.history.take_back() {
            let before = self.screen.before.get_untracked();
            self.restore(earlier);
            self.screen.before.set(before);
        }
        self.fail(error);
    }

    fn set_document(self, request: Same<Request>) {
        let screen = self.screen;
        if screen.request.with_untracked(|old| old.task.workspace() != request.task.workspace()) {
            screen.shown.set(None);
            screen.view.update(|view| view.selected = None);
        }
        screen.request.set(request);
        screen.opening.set(None);
        screen.view.update(|view| view.compared = None);
        self.stored.note_step();
    }

    fn start_new_work(self, request: Same<Request>, view: View) {
        let id = browser::new_id();
        address::push(&id);
        self.start_work(id, request, view);
        self.stored.note_step();
    }

    fn start_work(self, id: String, request: Same<Request>, view: View) {
        self.stored.save();
        self.stored.id.set_value(id);
        self.history.clear();
        let screen = self.screen;
        screen.request.set(request);
        screen.view.set(view);
        screen.shown.set(None);
        screen.before.set(None);
        screen.flaw.set(None);
        screen.opening.set(None);
    }
}
