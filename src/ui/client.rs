//! Typed messages to and from solver workers.

use input::Error;
use js_sys::Function;
use leptos::prelude::*;
use shortlist::job::wire::{Message, Order};
use shortlist::job::{Event, Report, Request};
use wasm_bindgen::prelude::*;

use super::browser::{self, Solver};
use super::same::Same;

/// A side question waits this long, since a slider changes it many times a second.
const PAUSE_MILLIS: u64 = 120;

/// Sends an order. `listener` hears each message, and `None` if the job was ended before its last one.
pub fn send(solver: &Solver, order: &Order, listener: Box<dyn Fn(Option<Message>)>) {
    let order = serde_json::to_string(order).expect("an order has only string keys");
    let unreadable = |error: serde_json::Error| {
        Message::Failed(Error::internal(format!("the solver's message was not understood: {error}")))
    };
    let hear = Closure::<dyn Fn(Option<String>)>::new(move |text: Option<String>| {
        listener(text.map(|text| serde_json::from_str(&text).unwrap_or_else(unreadable)))
    });
    solver.run(&order, hear.into_js_value().unchecked_ref::<Function>());
}

/// Has a worker of its own make one thing. `hear` gets its only message.
pub fn fetch(order: &Order, hear: impl Fn(Option<Message>) + 'static) {
    let solver = Solver::new(0, &JsValue::UNDEFINED);
    let finished = solver.clone();
    let listener = move |message| {
        finished.close();
        hear(message);
    };
    send(&solver, order, Box::new(listener));
}

struct Answered {
    question: Request,
    report: Same<Report>,
}

/// The answer to a side question, kept up to date by a small worker of its own so that it never waits for the main run.
pub fn ask(question: impl Fn() -> Option<Request> + Send + Sync + 'static) -> Signal<Option<Same<Report>>> {
    let question = Memo::new(move |_| question());
    let answered = RwSignal::new(None::<Answered>);
    let solver = StoredValue::new_local(Solver::new(0, &JsValue::UNDEFINED));
    Effect::new(move || {
        let Some(request) = question.get() else { return solver.with_value(Solver::stop) };
        browser::after(PAUSE_MILLIS, move || {
            if question.try_with_untracked(|question| question.as_ref() == Some(&request)) != Some(true) {
                return;
            }
            let order = Order { request: request.clone(), ..Order::default() };
            let listener = move |message| {
                if let Some(Message::Done(report) | Message::Event(Event::Progress(report))) = message {
                    answered.try_set(Some(Answered { question: request.clone(), report: Same::new(report) }));
                }
            };
            send(&solver.get_value(), &order, Box::new(listener));
        });
    });
    on_cleanup(move || _ = solver.try_with_value(Solver::close));
    Signal::derive(move || {
        let answered = answered.read();
        let answered = answered.as_ref()?;
        // An answer to an earlier question would be read against the wrong problem.
        question.with(|question| question.as_ref() == Some(&answered.question)).then(|| answered.report.clone())
    })
}
