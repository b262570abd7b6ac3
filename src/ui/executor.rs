//! Runs the page's futures as microtasks.
//!
//! The page shares its compiled crates with the worker, and so is built for threads. wasm-bindgen's executor then waits
//! on shared memory, which the page does not have.

use any_spawner::{CustomExecutor, Executor, PinnedFuture, PinnedLocalFuture};
use async_task::Runnable;
use leptos::prelude::queue_microtask;

struct Microtasks;

impl CustomExecutor for Microtasks {
    fn spawn(&self, future: PinnedFuture<()>) {
        self.spawn_local(future);
    }

    fn spawn_local(&self, future: PinnedLocalFuture<()>) {
        let (runnable, task) =
            async_task::spawn_local(future, |runnable: Runnable| queue_microtask(|| _ = runnable.run()));
        runnable.schedule();
        task.detach();
    }

    fn poll_local(&self) {}
}

pub fn start() {
    Executor::init_custom_executor(Microtasks).expect("the page starts only once");
}
