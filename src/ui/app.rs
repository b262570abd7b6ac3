//! The page's state, and the main run that fills it.

use std::cell::RefCell;
use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::browser::Solver;
use super::{client, keeping, reading};
use crate::input::{Error, Fault, Reading};
use crate::job::wire::{Message, Order};
use crate::job::{Answer, Comparison, Event, Report, Request, Settings, Subject, Task};
use crate::share::View;

const DEFAULT_THREADS: usize = 4;

/// A shared value that is equal only to itself, so that memos never compare large answers.
pub struct Same<T>(Arc<T>);

impl<T> Same<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Idle,
    Running,
    Done,
    Stopped,
    Error,
    /// The user must say how to read a table.
    Asking,
}

/// The last request that could be read, with what came of it. Its parts always belong together.
#[derive(Clone, PartialEq)]
pub struct Shown {
    pub request: Same<Request>,
    pub subject: Same<Subject>,
    pub report: Option<Same<Report>>,
    /// Present where the input is a table.
    pub reading: Option<Same<Reading>>,
}

/// A request with how its table was read.
#[derive(Clone, PartialEq)]
pub struct Read {
    pub request: Same<Request>,
    pub reading: Same<Reading>,
}

/// A table that has not become a problem yet, because of a question or a faulty cell.
#[derive(Clone, PartialEq)]
pub struct Unsettled {
    pub read: Read,
    /// Otherwise it is an edit of what is shown.
    pub is_new: bool,
}

/// Why a request is run, which decides what becomes of the history.
#[derive(Clone)]
pub enum Occasion {
    /// A file or a link: new work with a new entry in the browser's history.
    New(View),
    /// Stored work, or a link that is the current entry already.
    Return(String, View),
    Edit,
    /// Undo, redo, or the same request again.
    Repeat,
}

#[derive(Clone, Copy)]
pub struct App {
    /// What the option fields show: the request under way, or else the shown one.
    pub request: RwSignal<Same<Request>>,
    pub shown: RwSignal<Option<Shown>>,
    /// What was shown before the last edit.
    pub before: RwSignal<Option<Shown>>,
    pub comparison: RwSignal<Option<Same<Report>>>,
    pub view: RwSignal<View>,
    pub state: RwSignal<State>,
    /// With the request that failed, so that it can be mended.
    pub error: RwSignal<Option<(Error, Same<Request>)>>,
    pub unsettled: RwSignal<Option<Unsettled>>,
    pub notice: RwSignal<String>,
    pub undo: RwSignal<Vec<Same<Request>>>,
    pub redo: RwSignal<Vec<Same<Request>>>,
    /// The id under which the work is stored.
    pub work: RwSignal<String>,
    pub threads: RwSignal<Option<usize>>,
    pub printing: RwSignal<bool>,
    /// Whether a run is under way, which it may be behind an error about a field.
    pub busy: RwSignal<bool>,
    /// Counts runs, so that one that was left behind is no longer heard.
    runs: StoredValue<u32>,
    stopping: StoredValue<bool>,
    solver: StoredValue<Solver, LocalStorage>,
}

/// What a run has learned before it has anything to show.
struct Pending {
    request: Same<Request>,
    subject: Option<Same<Subject>>,
    reading: Option<Same<Reading>>,
    /// Whether the file is fresh from the user, so that corrections of an earlier one like it may apply.
    is_fresh: bool,
    is_correction: bool,
    /// Taken when the run first reaches the screen.
    occasion: Option<Occasion>,
}

pub fn threads_wanted() -> usize {
    let query = window().location().search().unwrap_or_default();
    let given =
        query.trim_start_matches('?').split('&').find_map(|pair| pair.strip_prefix("threads=")?.parse::<usize>().ok());
    given.map_or(DEFAULT_THREADS, |threads| threads.clamp(1, 64))
}

impl App {
    pub fn new() -> Self {
        let threads = RwSignal::new(None);
        let on_ready = Closure::<dyn Fn(usize)>::new(move |count| threads.set(Some(count)));
        Self {
            request: RwSignal::new(Same::new(Request::default())),
            shown: RwSignal::new(None),
            before: RwSignal::new(None),
            comparison: RwSignal::new(None),
            view: RwSignal::new(View::default()),
            state: RwSignal::new(State::Idle),
            error: RwSignal::new(None),
            unsettled: RwSignal::new(None),
            notice: RwSignal::new(String::new()),
            undo: RwSignal::new(Vec::new()),
            redo: RwSignal::new(Vec::new()),
            work: RwSignal::new(String::new()),
            threads,
            printing: RwSignal::new(false),
            busy: RwSignal::new(false),
            runs: StoredValue::new(0),
            stopping: StoredValue::new(false),
            solver: StoredValue::new_local(Solver::new(threads_wanted(), &on_ready.into_js_value())),
        }
    }

    fn changed(self, change: impl FnOnce(&mut Request)) -> Request {
        let mut request = Request::clone(&self.request.get_untracked());
        change(&mut request);
        request
    }

    /// Changes the request and solves it again.
    pub fn edit(self, change: impl FnOnce(&mut Request)) {
        self.submit(self.changed(change), None, Occasion::Edit);
    }

    /// The table that the user can correct: an unsettled one, or else the shown one.
    pub fn read(self) -> Option<Read> {
        let shown =
            || self.shown.get().and_then(|shown| Some(Read { request: shown.request, reading: shown.reading? }));
        self.unsettled.get().map(|unsettled| unsettled.read).or_else(shown)
    }

    /// Changes how that table is read, and tries again.
    pub fn correct(self, change: impl FnOnce(&mut Request)) {
        let unsettled = self.unsettled.get_untracked();
        let mut request = Request::clone(
            &unsettled
                .as_ref()
                .map_or_else(|| self.request.get_untracked(), |unsettled| unsettled.read.request.clone()),
        );
        let task = request.task;
        change(&mut request);
        let is_new = request.task != task || unsettled.as_ref().is_some_and(|unsettled| unsettled.is_new);
        // A second correction may come before the first is answered.
        self.unsettled.set(unsettled.map(|mut unsettled| {
            unsettled.read.request = Same::new(request.clone());
            unsettled
        }));
        self.start(request, None, if is_new { Occasion::New(View::default()) } else { Occasion::Edit }, true);
    }

    /// Changes a part of the request on which the answer does not depend.
    pub fn amend(self, change: impl Fn(&mut Request)) {
        self.request.set(Same::new(self.changed(&change)));
        self.before.set(None);
        self.shown.update(|shown| {
            if let Some(shown) = shown {
                let mut request = Request::clone(&shown.request);
                change(&mut request);
                shown.request = Same::new(request);
            }
        });
        if self.state.get_untracked() == State::Error {
            self.dismiss_error();
        }
        keeping::save_soon(self);
    }

    pub fn dismiss_error(self) {
        self.error.set(None);
        self.unsettled.set(None);
        let resting = if self.shown.with_untracked(Option::is_some) { State::Done } else { State::Idle };
        self.state.set(if self.busy.get_untracked() { State::Running } else { resting });
    }

    pub fn run_again(self) {
        self.submit(self.changed(|_| {}), None, Occasion::Repeat);
    }

    /// Moves one request from the undo list to the screen, or from the redo list.
    pub fn step(self, back: bool) {
        let (from, to) = if back { (self.undo, self.redo) } else { (self.redo, self.undo) };
        if let Some(request) = from.try_update(Vec::pop).flatten() {
            to.update(|requests| requests.push(self.request.get_untracked()));
            self.submit(Request::clone(&request), None, Occasion::Repeat);
        }
    }

    pub fn stop(self) {
        self.error.set(None);
        self.stopping.set_value(true);
        self.solver.get_value().stop();
    }

    /// Leaves the work for the start page.
    pub fn close(self) {
        self.runs.update_value(|runs| *runs += 1);
        self.busy.set(false);
        self.solver.get_value().stop();
        self.work.set(String::new());
        self.request.set(Same::new(Request::default()));
        self.shown.set(None);
        self.notice.set(String::new());
        self.dismiss_error();
    }

    pub fn fail(self, error: Error) {
        self.fail_with(error, self.request.get_untracked());
    }

    fn fail_with(self, error: Error, request: Same<Request>) {
        self.state.set(if error.fault == Fault::Unsure { State::Asking } else { State::Error });
        self.error.set(Some((error, request)));
        if let Some(shown) = self.shown.get_untracked() {
            self.request.set(shown.request);
        }
    }

    fn begin(self, order: &Order, hear: Box<dyn Fn(Option<Message>)>) {
        self.stopping.set_value(false);
        self.state.set(State::Running);
        self.error.set(None);
        self.notice.set(String::new());
        self.busy.set(true);
        self.runs.update_value(|runs| *runs += 1);
        let run = self.runs.get_value();
        let listener = move |message| {
            if self.runs.get_value() == run {
                self.busy.set(matches!(message, Some(Message::Event(_))));
                hear(message);
            }
        };
        client::send(&self.solver.get_value(), order, Box::new(listener));
    }

    fn end(self) {
        if self.error.with_untracked(Option::is_none) {
            self.state.set(if self.stopping.get_value() { State::Stopped } else { State::Done });
        }
        keeping::save(self);
    }

    pub fn submit(self, request: Request, stored: Option<&Report>, occasion: Occasion) {
        self.unsettled.set(None);
        self.start(request, stored, occasion, false);
    }

    fn start(self, request: Request, stored: Option<&Report>, occasion: Occasion, is_correction: bool) {
        let is_fresh = request.task == Task::Detect && !is_correction;
        let order = Order {
            request: Request { comparison: None, ..request },
            stored: stored.and_then(|report| serde_json::to_string(report).ok()),
            ..Order::default()
        };
        let request = Same::new(order.request.clone());
        if matches!(occasion, Occasion::Edit | Occasion::Repeat) {
            self.request.set(request.clone());
        }
        let pending = RefCell::new(Pending {
            request,
            subject: None,
            reading: None,
            is_fresh,
            is_correction,
            occasion: Some(occasion),
        });
        self.begin(&order, Box::new(move |message| self.hear(&mut pending.borrow_mut(), message)));
    }

    fn hear(self, pending: &mut Pending, message: Option<Message>) {
        match message {
            Some(Message::Event(Event::Detected(roles))) => {
                let mut request = Request::clone(&pending.request);
                roles.apply(&mut request);
                pending.request = Same::new(request);
            }
            Some(Message::Event(Event::Read(read))) => match reading::recall(&pending.request, &read)
                .filter(|_| pending.is_fresh)
            {
                Some(request) => {
                    self.submit(request, None, Occasion::New(View::default()));
                    self.notice.set("Read with your corrections to an earlier file with the same headers.".to_owned());
                }
                None => pending.reading = Some(Same::new(*read)),
            },
            Some(Message::Event(Event::Loaded(subject))) => {
                pending.subject = Some(Same::new(subject));
                // After an edit the last answer stays until there is a new one, which spares the eye a blank page.
                if matches!(pending.occasion, Some(Occasion::New(_) | Occasion::Return(..))) {
                    self.show(pending, None);
                }
            }
            Some(Message::Event(Event::Progress(report))) => self.show(pending, Some(report)),
            Some(Message::Done(report)) => {
                self.show(pending, Some(report));
                self.end();
            }
            Some(Message::Failed(error)) if error.fault != Fault::Stopped => {
                // A crash is no fault of the input, which stays to be run again.
                if error.fault == Fault::Internal && pending.occasion.is_some() {
                    self.show(pending, None);
                }
                let is_in_table = error.line.is_some() && error.file.as_ref() == Some(&pending.request.input.name);
                if let Some(reading) = pending.reading.clone().filter(|_| error.fault == Fault::Unsure || is_in_table) {
                    let is_new = matches!(pending.occasion, Some(Occasion::New(_) | Occasion::Return(..)));
                    self.unsettled
                        .set(Some(Unsettled { read: Read { request: pending.request.clone(), reading }, is_new }));
                }
                self.fail_with(error, pending.request.clone());
            }
            _ => {
                if pending.occasion.is_some() {
                    self.show(pending, None);
                }
                self.shown.get_untracked().into_iter().for_each(|shown| self.request.set(shown.request));
                self.state.set(State::Stopped);
                keeping::save(self);
            }
        }
    }

    fn show(self, pending: &mut Pending, report: Option<Report>) {
        let Some(subject) = pending.subject.clone() else { return };
        let last = self.shown.get_untracked();
        let occasion = pending.occasion.take();
        // A later report of the same run keeps what was amended meanwhile.
        let request = match (&occasion, &last) {
            (None, Some(last)) => last.request.clone(),
            (Some(Occasion::Edit | Occasion::Repeat), _) => self.request.get_untracked(),
            _ => pending.request.clone(),
        };
        match &occasion {
            None => {}
            Some(Occasion::New(view) | Occasion::Return(_, view)) => {
                self.request.set(request.clone());
                self.view.set(view.clone());
                self.before.set(None);
                [self.undo, self.redo].iter().for_each(|list| list.set(Vec::new()));
            }
            Some(Occasion::Edit) => {
                self.undo.update(|requests| {
                    requests.extend(last.as_ref().map(|last| last.request.clone()).filter(|last| **last != *request))
                });
                self.redo.set(Vec::new());
                self.before.set(last);
            }
            Some(Occasion::Repeat) => self.before.set(last),
        }
        if let (Some(occasion), Some(read)) = (&occasion, &pending.reading) {
            // Undoing a correction also takes it out of the memory.
            if pending.is_correction || (matches!(occasion, Occasion::Repeat) && reading::is_remembered(read)) {
                reading::remember(&request, read);
            }
        }
        self.shown.set(Some(Shown {
            request,
            subject,
            report: report.map(Same::new),
            reading: pending.reading.clone(),
        }));
        if let Some(occasion) = &occasion {
            self.unsettled.set(None);
            self.comparison.set(None);
            keeping::enter(self, occasion);
        }
        keeping::save_soon(self);
    }

    pub fn compare(self, comparison: Comparison, seed: u64, time_limit: Option<f64>) {
        let settings = Settings { seed, time_limit, ..Settings::default() };
        let request = Request { comparison: Some(comparison), settings, ..self.changed(|_| {}) };
        let keep = move |report: Report| {
            self.comparison.set(matches!(report.answer, Answer::Comparison(_)).then(|| Same::new(report)))
        };
        self.begin(
            &Order { request, ..Order::default() },
            Box::new(move |message| match message {
                Some(Message::Event(Event::Progress(report))) => keep(report),
                Some(Message::Event(_)) => {}
                Some(Message::Done(report)) => {
                    keep(report);
                    self.end();
                }
                Some(Message::Failed(error)) if error.fault != Fault::Stopped => self.fail(error),
                _ => self.state.set(State::Stopped),
            }),
        );
    }

    /// The shown file's name without its ending, for downloads.
    pub fn file_name(self, suffix: &str) -> String {
        let name = self.request.with_untracked(|request| request.input.name.clone());
        format!("{}{suffix}", name.rsplit_once('.').map_or(&*name, |parts| parts.0))
    }

    pub fn select(self, selected: Option<usize>) {
        self.view.update(|view| view.selected = selected);
        keeping::save_soon(self);
    }
}
