//! The worker's side of the door. `public/app/solver.js` calls the exported functions.

mod allocator;
mod delivery;
mod unpacking;

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::{Mutex, Once};

use allocator::Allocator;
use input::{Error, Result};
use js_sys::{Function, Reflect};
use search::stack;
use shortlist::job::Event;
use shortlist::job::wire::{Message, Order};
use wasm_bindgen::prelude::*;
// Links in the export that starts the pool.
use wasm_bindgen_rayon as _;
use web_time::{Duration, Instant};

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

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    console_error_panic_hook::set_once();
}

/// A panic, a failed allocation and a stack overflow all end as an exception that only the thread's own scope sees.
fn watch_this_thread() {
    let scope = js_sys::global();
    let on_death = Closure::<dyn Fn()>::new(|| _ = CRASH.fetch_max(TRAPPED, Relaxed)).into_js_value();
    let _ = Reflect::set(&scope, &"onunhandledrejection".into(), &on_death);
}

/// Grows the memory by so many bytes, and leaves them to the allocator.
#[wasm_bindgen]
pub fn make_room(bytes: usize) {
    std::hint::black_box(Vec::<u8>::with_capacity(bytes));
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

fn accept(order: &str) -> Result<Order> {
    allocator::start_caching();
    STOP.store(false, Relaxed);
    DRAWN.store(false, Relaxed);
    serde_json::from_str(order).map_err(|error| Error::internal(format!("the order was not understood: {error}")))
}

/// Starts a job on the pool. Orders and messages are JSON.
#[wasm_bindgen]
pub fn spawn(order: &str) {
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
pub fn solve_here(order: &str, post: Function) {
    thread_local!(static POST: std::cell::RefCell<Function> = std::cell::RefCell::new(JsValue::UNDEFINED.unchecked_into()));
    POST.set(post);
    fulfil(accept(order), 1, &|letter| POST.with_borrow(|post| letter.send(post)));
}

fn fulfil(order: Result<Order>, threads: usize, post: &(dyn Fn(Letter) + Sync)) {
    let waits = threads > 1 && order.as_ref().is_ok_and(|order| order.waits);
    let pass_on = |event: Event| {
        let is_loaded = matches!(event, Event::Loaded(_));
        post(Letter { text: Message::Event(event).to_json(), is_last: false });
        if is_loaded && waits {
            wait_for_page();
        }
    };
    let outcome = order.and_then(|order| delivery::deliver(order, threads, &STOP, &pass_on));
    post(Letter { text: outcome.unwrap_or_else(|error| Message::Failed(error).to_json()), is_last: true });
}
