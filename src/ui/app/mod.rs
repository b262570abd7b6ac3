//! The page's state by concern, and what the user can do to it.

pub mod corrections;
mod history;
mod pending;
mod run;
mod screen;
mod stored;
mod trace;

use std::cell::RefCell;
use std::sync::Arc;

use history::History;
use input::{Error, Fault};
use leptos::prelude::*;
use pending::Pending;
use run::Run;
pub use run::{Failure, State, threads_wanted};
use screen::Screen;
pub use screen::{COMPARE_TAB, Read, Shown};
use shortlist::job::wire::{Message, Order};
use shortlist::job::{Answer, Comparison, Event, Report, Request, Settings};
use shortlist::share::{Compared, View};
use stored::StoredWork;
pub use trace::Moment;

use super::same::Same;
use super::{address, browser};

/// A search that goes on gets at least this long, and twice the time that it has had.
const LEAST_FURTHER_SECONDS: f64 = 60.0;

/// Why a request is run, which decides what becomes of the history.
#[derive(Clone)]
pub enum Occasion {
    /// A file or a link: new work with a new entry in the browser's history.
    New(View),
    /// Stored work, or a link that is the current entry already.
    Return {
        id: String,
        view: View,
    },
    Edit,
    /// Undo, redo, or the same request again.
    Repeat,
    /// The search goes on from the shown answer.
    Resume,
}

impl Occasion {
    pub fn new_or_edit(is_new: bool) -> Self {
        if is_new { Self::New(View::default()) } else { Self::Edit }
    }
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

    /// Solves a request, or verifies its `stored` answer.
    pub fn submit(self, request: Request, stored: Option<&Report>, occasion: Occasion) {
        self.screen.unsettled.set(None);
        self.start(request, stored, occasion, false);
    }

    /// Changes the request and solves it again.
    pub fn edit(self, change: impl FnOnce(&mut Request)) {
        let mut request = self.screen.draft();
        change(&mut request);
        self.submit(request, None, Occasion::Edit);
    }

    /// Changes how the table is read, and tries again.
    pub fn correct(self, change: impl FnOnce(&mut Request)) {
        let mut request = match self.screen.unsettled.get_untracked() {
            Some(unsettled) => Request::clone(&unsettled.read.request),
            None => self.screen.draft(),
        };
        let task = request.task;
        change(&mut request);
        let changes_workspace = request.task != task;
        self.submit_correction(request, changes_workspace);
    }

    fn submit_correction(self, request: Request, changes_workspace: bool) {
        let is_new = changes_workspace || untrack(|| self.screen.is_replaced());
        // A second correction may come before the first is answered.
        self.screen.unsettled.update(|unsettled| {
            if let Some(unsettled) = unsettled {
                unsettled.read.request = Same::new(request.clone());
            }
        });
        self.start(request, None, Occasion::new_or_edit(is_new), true);
    }

    /// Changes a part of the request on which the answer does not depend.
    pub fn amend(self, change: &dyn Fn(&mut Request)) {
        let changed = |request: &Request| {
            let mut request = request.clone();
            change(&mut request);
            Same::new(request)
        };
        self.screen.request.update(|request| *request = changed(request));
        self.screen.before.set(None);
        self.screen.shown.update(|shown| {
            if let Some(shown) = shown {
                shown.request = changed(&shown.request);
            }
        });
        if self.run.state.get_untracked() == State::Error {
            self.dismiss_error();
        }
        self.stored.save_soon();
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

    pub fn keep_searching(self) {
        let Some(Shown { request, report: Some(report), .. }) = self.screen.shown.get_untracked() else { return };
        let stored = serde_json::to_string(&*report).ok();
        let mut order = Order { request: Request::clone(&request), stored, improves: true, ..Order::default() };
        order.request.settings.time_limit =
            request.time_limit().map(|seconds| seconds.max(LEAST_FURTHER_SECONDS).max(2.0 * report.run.seconds));
        self.follow(&order, Pending::new(self, request, Occasion::Resume, false));
    }

    pub fn run_again(self) {
        self.submit(self.screen.draft(), None, Occasion::Repeat);
    }

    pub fn undo(self) {
        if let Some(request) = self.history.back(self.screen.request.get_untracked()) {
            self.submit(Request::clone(&request), None, Occasion::Repeat);
        }
    }

    pub fn redo(self) {
        if let Some(request) = self.history.forward(self.screen.request.get_untracked()) {
            self.submit(Request::clone(&request), None, Occasion::Repeat);
        }
    }

    pub fn compare(self, comparison: Comparison, settings: Settings) {
        let request =
            Request { comparison: Some(comparison.clone()), settings: settings.clone(), ..self.screen.draft() };
        let keep = move |report: Report| {
            let is_comparison = matches!(report.answer, Answer::Comparison(_));
            let compared =
                Compared { comparison: comparison.clone(), settings: settings.clone(), report: Arc::new(report) };
            self.change_view(|view| view.compared = is_comparison.then_some(compared));
        };
        let hear = move |message| match message {
            Some(Message::Event(Event::Progress(report))) => keep(report),
            Some(Message::Event(_)) => {}
            Some(Message::Done(report)) => {
                keep(report);
                self.end();
            }
            Some(Message::Failed(error)) if error.fault != Fault::Stopped => self.fail(error),
            _ => self.run.state.set(State::Stopped),
        };
        self.screen.notice.set(String::new());
        // A link in the address would be out of date.
        address::replace(&self.stored.id.get_value(), Some(""));
        self.run.begin(&Order { request, ..Order::default() }, Box::new(hear));
    }

    /// Leaves the work for the start page.
    pub fn close(self) {
        self.run.abandon();
        self.stored.id.set_value(String::new());
        self.screen.request.set(Same::new(Request::default()));
        self.screen.shown.set(None);
        self.screen.blank.set(None);
        self.screen.opening.set(None);
        self.screen.notice.set(String::new());
        self.dismiss_error();
    }

    pub fn fail(self, error: Error) {
        self.fail_with(error, self.screen.request.get_untracked());
    }

    pub fn dismiss_error(self) {
        self.run.failure.set(None);
        self.screen.unsettled.set(None);
        let resting = if self.screen.shown.with_untracked(Option::is_some) { State::Done } else { State::Idle };
        self.run.state.set(if self.run.busy.get_untracked() { State::Running } else { resting });
    }

    fn fail_with(self, error: Error, request: Same<Request>) {
        self.screen.opening.set(None);
        self.run.fail(Failure { error, request });
        self.screen.restore_request();
    }

    fn start(self, request: Request, stored: Option<&Report>, occasion: Occasion, is_correction: bool) {
        let order = Order {
            request: Request { comparison: None, ..request },
            stored: stored.and_then(|report| serde_json::to_string(report).ok()),
            waits: matches!(occasion, Occasion::New(_)) && stored.is_none() && threads_wanted() >= browser::cores(),
            ..Order::default()
        };
        let request = Same::new(order.request.clone());
        if matches!(occasion, Occasion::Edit | Occasion::Repeat) {
            self.screen.request.set(request.clone());
        }
        self.follow(&order, Pending::new(self, request, occasion, is_correction));
    }

    fn follow(self, order: &Order, pending: Pending) {
        self.screen.notice.set(String::new());
        self.screen.opening.set(pending.is_new().then(|| order.request.input.name.clone()));
        let pending = RefCell::new(pending);
        self.run.begin(order, Box::new(move |message| pending.borrow_mut().hear(message)));
    }

    fn end(self) {
        self.run.end();
        self.stored.save();
    }
}
