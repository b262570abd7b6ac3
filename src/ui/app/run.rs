//! The main solver, and how its run stands.

use input::{Error, Fault};
use leptos::prelude::*;
use shortlist::job::wire::{Message, Order};
use shortlist::job::{Event, Request};
use wasm_bindgen::prelude::*;

use crate::browser::{self, Solver};
use crate::client;
use crate::same::Same;

const DEFAULT_THREADS: usize = 4;
const MOST_THREADS: usize = 64;
const TICK_MILLIS: u64 = 500;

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

#[derive(Clone, PartialEq)]
pub struct Failure {
    pub error: Error,
    /// The request of a file that could not be opened.
    pub file: Option<Same<Request>>,
}

#[derive(Clone, Copy)]
pub struct Run {
    pub state: RwSignal<State>,
    pub failure: RwSignal<Option<Failure>>,
    /// Whether a run is under way, which it may be behind an error about a field.
    pub busy: RwSignal<bool>,
    /// Known once the solver has started.
    pub threads: RwSignal<Option<usize>>,
    /// The seconds since the run last spoke, which it does only when it has news.
    pub silence: RwSignal<f64>,
    /// How the first answer is getting on, where that takes long.
    pub headway: RwSignal<String>,
    /// Counts runs, so that one that was left behind is no longer heard.
    count: StoredValue<u32>,
    stopping: StoredValue<bool>,
    solver: StoredValue<Solver, LocalStorage>,
}

pub fn threads_wanted() -> usize {
    let query = window().location().search().unwrap_or_default();
    let given =
        query.trim_start_matches('?').split('&').find_map(|pair| pair.strip_prefix("threads=")?.parse::<usize>().ok());
    given.map_or(DEFAULT_THREADS, |threads| threads.clamp(1, MOST_THREADS))
}

impl Run {
    pub fn new() -> Self {
        let threads = RwSignal::new(None);
        let on_ready = Closure::<dyn Fn(usize)>::new(move |count| threads.set(Some(count)));
        Self {
            state: RwSignal::new(State::Idle),
            failure: RwSignal::new(None),
            busy: RwSignal::new(false),
            threads,
            silence: RwSignal::new(0.0),
            headway: RwSignal::new(String::new()),
            count: StoredValue::new(0),
            stopping: StoredValue::new(false),
            solver: StoredValue::new_local(Solver::new(threads_wanted(), &on_ready.into_js_value())),
        }
    }

    /// Takes the place of any run under way. `hear` gets `None` if the job was ended before its last message.
    pub fn begin(self, order: &Order, hear: Box<dyn Fn(Option<Message>)>) {
        self.stopping.set_value(false);
        self.state.set(State::Running);
        self.failure.set(None);
        self.busy.set(true);
        self.count.update_value(|count| *count += 1);
        let number = self.count.get_value();
        self.silence.set(0.0);
        self.headway.set(String::new());
        self.tick(number);
        let listener = move |message| {
            if self.count.get_value() == number {
                if let Some(Message::Event(Event::Status(sentence))) = message {
                    return self.headway.set(sentence);
                }
                self.silence.set(0.0);
                self.headway.set(String::new());
                if !matches!(message, Some(Message::Event(_))) {
                    self.busy.set(false);
                }
                hear(message);
            }
        };
        client::send(&self.solver.get_value(), order, Box::new(listener));
    }

    fn tick(self, number: u32) {
        browser::after(TICK_MILLIS, move || {
            if self.count.get_value() == number && self.busy.get_untracked() {
                self.silence.update(|seconds| *seconds += TICK_MILLIS as f64 / 1000.0);
                self.tick(number);
            }
        });
    }

    pub fn end(self) {
        if self.failure.with_untracked(Option::is_none) {
            self.state.set(if self.stopping.get_value() { State::Stopped } else { State::Done });
        }
    }

    /// The best answer so far will still arrive.
    pub fn stop(self) {
        self.failure.set(None);
        self.stopping.set_value(true);
        self.solver.get_value().stop();
    }

    /// Nothing more of it will be heard.
    pub fn abandon(self) {
        self.count.update_value(|count| *count += 1);
        self.busy.set(false);
        self.solver.get_value().stop();
    }

    pub fn fail(self, failure: Failure) {
        self.state.set(if failure.error.fault == Fault::Unsure { State::Asking } else { State::Error });
        self.failure.set(Some(failure));
    }
}
