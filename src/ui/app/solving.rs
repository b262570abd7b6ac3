//! Sends the document to the solver.

use std::cell::RefCell;
use std::sync::Arc;

use input::Fault;
use leptos::prelude::*;
use shortlist::job::wire::{Message, Order};
use shortlist::job::{Answer, Comparison, Event, Report, Request, Settings};
use shortlist::share::Compared;
use shortlist::typing::TypedSheet;

use super::pending::{Occasion, Pending};
use super::{App, Shown, State, threads_wanted};
use crate::same::Same;
use crate::{address, browser};

/// A search that goes on gets at least this long, and twice the time that it has had.
const LEAST_FURTHER_SECONDS: f64 = 60.0;

impl App {
    /// Solves a request, or verifies its `stored` answer.
    pub(super) fn solve(self, request: Same<Request>, stored: Option<&Report>, occasion: Occasion) {
        let is_opening = matches!(occasion, Occasion::Opening(_));
        if !is_opening && TypedSheet::of(&request).is_some_and(|sheet| !sheet.has_enough_to_solve()) {
            self.run.abandon();
            self.screen.shown.set(None);
            self.screen.flaw.set(None);
            self.screen.view.update(|view| view.typing = true);
            return self.dismiss_error();
        }
        let order = Order {
            request: Request { comparison: None, ..Request::clone(&request) },
            stored: stored.and_then(|report| serde_json::to_string(report).ok()),
            waits: is_opening && stored.is_none() && threads_wanted() >= browser::cores(),
            ..Order::default()
        };
        self.screen.opening.set(is_opening.then(|| request.input.name.clone()));
        self.follow(&order, Pending::new(self, request, occasion));
    }

    pub fn run_again(self) {
        self.solve(self.screen.request.get_untracked(), None, Occasion::Repeat);
    }

    pub fn keep_searching(self) {
        let Some(Shown { request, report: Some(report), .. }) = self.screen.shown.get_untracked() else { return };
        let stored = serde_json::to_string(&*report).ok();
        let mut order = Order { request: Request::clone(&request), stored, improves: true, ..Order::default() };
        order.request.settings.time_limit =
            request.time_limit().map(|seconds| seconds.max(LEAST_FURTHER_SECONDS).max(2.0 * report.run.seconds));
        self.follow(&order, Pending::new(self, request, Occasion::Resume));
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
        address::drop_link(&self.stored.id.get_value());
        self.run.begin(&Order { request, ..Order::default() }, Box::new(hear));
    }

    fn follow(self, order: &Order, pending: Pending) {
        self.screen.notice.set(String::new());
        let pending = RefCell::new(pending);
        self.run.begin(order, Box::new(move |message| pending.borrow_mut().hear(message)));
    }

    pub(super) fn end(self) {
        self.run.end();
        self.stored.save();
    }
}
