//! The requests that Undo and Redo return to.

use leptos::prelude::*;
use shortlist::job::Request;

use crate::same::Same;

type Requests = RwSignal<Vec<Same<Request>>>;

#[derive(Clone, Copy)]
pub struct History {
    earlier: Requests,
    later: Requests,
}

fn step(from: Requests, to: Requests, current: Same<Request>) -> Option<Same<Request>> {
    let request = from.try_update(Vec::pop)??;
    to.update(|requests| requests.push(current));
    Some(request)
}

impl History {
    pub fn new() -> Self {
        Self { earlier: RwSignal::new(Vec::new()), later: RwSignal::new(Vec::new()) }
    }

    pub fn can_undo(self) -> bool {
        !self.earlier.with(Vec::is_empty)
    }

    pub fn can_redo(self) -> bool {
        !self.later.with(Vec::is_empty)
    }

    pub fn back(self, current: Same<Request>) -> Option<Same<Request>> {
        step(self.earlier, self.later, current)
    }

    pub fn forward(self, current: Same<Request>) -> Option<Same<Request>> {
        step(self.later, self.earlier, current)
    }

    pub fn record_edit(self, before: &Same<Request>, after: &Request) {
        if **before != *after {
            self.earlier.update(|requests| requests.push(before.clone()));
        }
        self.later.set(Vec::new());
    }

    pub fn clear(self) {
        self.earlier.set(Vec::new());
        self.later.set(Vec::new());
    }
}
