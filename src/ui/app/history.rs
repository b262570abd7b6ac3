//! The states of the document that Undo and Redo return to.

use leptos::prelude::*;
use shortlist::job::Request;

use super::Shown;
use crate::same::Same;

/// An answer can take many megabytes, so those of older steps are found again.
const KEPT_ANSWERS: usize = 20;

#[derive(Clone)]
pub struct Earlier {
    pub request: Same<Request>,
    /// `None` where its search had not ended.
    pub shown: Option<Shown>,
}

#[derive(Clone, Copy)]
pub struct History {
    earlier: RwSignal<Vec<Earlier>>,
    later: RwSignal<Vec<Earlier>>,
    /// Whether the last step is a drag or a run of keystrokes that may go on.
    is_in_gesture: StoredValue<bool>,
}

impl History {
    pub fn new() -> Self {
        Self {
            earlier: RwSignal::new(Vec::new()),
            later: RwSignal::new(Vec::new()),
            is_in_gesture: StoredValue::new(false),
        }
    }

    pub fn can_undo(self) -> bool {
        !self.earlier.with(Vec::is_empty)
    }

    pub fn can_redo(self) -> bool {
        !self.later.with(Vec::is_empty)
    }

    pub(super) fn back(self, present: Earlier) -> Option<Earlier> {
        let earlier = self.take_back()?;
        self.later.update(|later| later.push(present));
        Some(earlier)
    }

    pub(super) fn forward(self, present: Earlier) -> Option<Earlier> {
        let later = self.later.try_update(Vec::pop)??;
        self.earlier.update(|earlier| earlier.push(present));
        Some(later)
    }

    /// Without a way forward again.
    pub(super) fn take_back(self) -> Option<Earlier> {
        self.end_gesture();
        self.earlier.try_update(Vec::pop)?
    }

    pub(super) fn record(self, before: Earlier) {
        self.end_gesture();
        self.later.set(Vec::new());
        self.earlier.update(|earlier| {
            earlier.push(before);
            if let Some(oldest) = earlier.iter_mut().nth_back(KEPT_ANSWERS) {
                oldest.shown = None;
            }
        });
    }

    pub(super) fn record_gesture(self, before: Earlier) {
        if !self.is_in_gesture.get_value() {
            self.record(before);
            self.is_in_gesture.set_value(true);
        }
    }

    pub fn end_gesture(self) {
        self.is_in_gesture.set_value(false);
    }

    pub(super) fn clear(self) {
        self.end_gesture();
        self.earlier.set(Vec::new());
        self.later.set(Vec::new());
    }
}
