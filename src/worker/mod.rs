//! The worker's side of the door. `public/app/solver.js` calls the exported functions.

mod allocator;

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::{Mutex, Once, OnceLock};

use base64::{Engine, prelude::BASE64_STANDARD};
use js_sys::{Function, Reflect};
use wasm_bindgen::prelude::*;
use web_time::{Duration, Instant};

use crate::input::{Error, Result};
use crate::job::wire::{Delivery, Message, Order};
use crate::job::{self, Answer, Event, Excerpt, Request, Solvers, Start, Subject};
use crate::search::{Shared, stack};
use crate::{pairwise, share};
pub use allocator::Allocator;
// Links in the export that starts the pool.
use wasm_bindgen_rayon as _;

static STOP: AtomicBool = AtomicBool::new(false);
static DRAWN: AtomicBool = AtomicBool::new(false);
const LONGEST_WAIT: Duration = Duration::from_millis(300);
/// 0, or why a thread died.
static CRASH: AtomicU8 = AtomicU8::new(0);
const TRAPPED: u8 = 1;
const OUT_OF_MEMORY: u8 = 2;
/// Pool threads cannot reach the page, so they leave their messages here.
static OUTBOX: Mutex<Vec<Letter>> = Mutex::new(Vec::new());

struct Letter {
    text: String,
    is_last: bool,
}

impl Letter {
    fn send(&self, post: &Function) {
        let _ = post.call2(&JsValue::NULL, &self.text.as_str().into(), &self.is_last.into());
    }
}

/// What one of the modules can do. Only what is named here is linked into it.
struct Module {
    solvers: Solvers,
    excerpt: Option<fn(&Request) -> Result<Excerpt>>,
    lp_file: Option<fn(&Request) -> Result<String>>,
}

static MODULE: OnceLock<Module> = OnceLock::new();

/// Starts the module that every page loads.
pub fn usual() {
    start(Module { solvers: Solvers::USUAL, excerpt: Some(Excerpt::of), lp_file: Some(job::lp_file) });
}

/// Starts the module that also has the papers' methods, which is fetched when it is first needed.
pub fn papers() {
    start(Module { solvers: Solvers::PAPERS, excerpt: None, lp_file: None });
}

/// Starts the module for parameter models and other strengths, which is fetched when it is first needed.
pub fn combining() {
    start(Module { solvers: Solvers::COMBINING, excerpt: None, lp_file: None });
}

fn start(module: Module) {
    console_error_panic_hook::set_once();
    let _ = MODULE.set(module);
}

/// A panic, a failed allocation and a stack overflow all end as an exception that only the thread's own scope sees.
fn watch_this_thread() {
    let scope = js_sys::global();
    let on_death = Closure::<dyn Fn()>::new(|| _ = CRASH.fetch_max(TRAPPED, Relaxed)).into_js_value();
    let _ = Reflect::set(&scope, &"onunhandledrejection".into(), &on_death);
}

/// Called by each pool thread as it starts.
#[wasm_bindgen]
pub fn guard_stack(lowest: usize) {
    stack::guard(lowest);
}

#[wasm_bindgen]
pub fn crash() -> u8 {
    CRASH.load(Relaxed)
}

#[wasm_bindgen]
pub fn stop() {
    STOP.store(true, Relaxed);
}

/// Called when the page has drawn what was read.
#[wasm_bindgen]
pub fn go_on() {
    DRAWN.store(true, Relaxed);
}

/// With a thread on every core, the page would take several times as long for its heaviest frames.
fn wait_for_page() {
    let start = Instant::now();
    while !DRAWN.load(Relaxed) && !STOP.load(Relaxed) && start.elapsed() < LONGEST_WAIT {
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn accept(order: JsValue) -> Result<Order> {
    allocator::start_caching();
    STOP.store(false, Relaxed);
    DRAWN.store(false, Relaxed);
    serde_wasm_bindgen::from_value(order)
        .map_err(|error| Error::internal(format!("the order was not understood: {error}")))
}

/// Starts a job on the pool.
#[wasm_bindgen]
pub fn spawn(order: JsValue) {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| rayon::spawn_broadcast(|_| watch_this_thread()));
    let order = accept(order);
    let keep = |letter| {
        if let Ok(mut outbox) = OUTBOX.lock() {
            outbox.push(letter);
        }
    };
    rayon::spawn(move || fulfil(order, rayon::current_num_threads(), &keep));
}

/// Passes on the pool's messages. Returns whether the job has ended.
#[wasm_bindgen]
pub fn drain(post: &Function) -> bool {
    let letters = OUTBOX.try_lock().map(|mut outbox| std::mem::take(&mut *outbox)).unwrap_or_default();
    for letter in &letters {
        letter.send(post);
    }
    letters.last().is_some_and(|letter| letter.is_last)
}

/// Runs a job on this thread, where there is no pool.
#[wasm_bindgen]
pub fn solve_here(order: JsValue, post: Function) {
    thread_local!(static POST: std::cell::RefCell<Function> = std::cell::RefCell::new(JsValue::UNDEFINED.unchecked_into()));
    POST.set(post);
    fulfil(accept(order), 1, &|letter| POST.with_borrow(|post| letter.send(post)));
}

fn fulfil(order: Result<Order>, threads: usize, post: &(dyn Fn(Letter) + Sync)) {
    let text = |message: &Message| serde_json::to_string(message).unwrap_or_default();
    let outcome = order.and_then(|Order { request, stored, improves, waits, deliver }| {
        let module = MODULE.get().ok_or_else(|| Error::internal("the solver has not started"))?;
        let elsewhere = || Error::elsewhere("worker");
        if deliver == Delivery::Excerpt {
            return Ok(text(&Message::Excerpt(module.excerpt.ok_or_else(elsewhere)?(&request)?)));
        }
        if deliver == Delivery::Lp {
            let file = module.lp_file.ok_or_else(elsewhere)?(&request)?;
            return Ok(text(&Message::File(BASE64_STANDARD.encode(file))));
        }
        let stored = stored.map(|json| serde_json::from_str(&json).map_err(Error::unverified)).transpose()?;
        let start = stored.map_or(Start::Nothing, if improves { Start::Improving } else { Start::Checking });
        let subject = Shared::new(None);
        let report = module.solvers.run(&request, start, threads, &STOP, &|event| match event {
            _ if deliver == Delivery::Report => {
                let is_loaded = matches!(event, Event::Loaded(_));
                post(Letter { text: text(&Message::Event(event)), is_last: false });
                if is_loaded && waits && threads > 1 {
                    wait_for_page();
                }
            }
            Event::Loaded(loaded) => *subject.read() = Some(loaded),
            _ => {}
        })?;
        Ok(match (deliver, subject.into_inner(), &report.answer) {
            (Delivery::Json, Some(subject), _) => job::to_json(&subject, &report),
            (
                Delivery::Configurations,
                Some(Subject::Model(outline)),
                Answer::Pairwise(pairwise::Answer::Suite(suite)),
            ) => text(&Message::File(
                BASE64_STANDARD.encode(share::configurations::featureide_archive(&outline, &suite.products)?),
            )),
            _ => text(&Message::Done(report)),
        })
    });
    post(Letter { text: outcome.unwrap_or_else(|error| text(&Message::Failed(error))), is_last: true });
}
