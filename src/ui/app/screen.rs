//! What the page shows.

use input::Reading;
use leptos::prelude::*;
use shortlist::job::{Report, Request, Subject, Workspace};
use shortlist::share::View;

use super::trace::Moment;
use crate::same::Same;

/// The tab that shows a comparison in place of the answer.
pub const COMPARE_TAB: &str = "Compare";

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

#[derive(Clone, Copy)]
pub struct Screen {
    /// What the option fields show: the request under way, or else the shown one.
    pub request: RwSignal<Same<Request>>,
    pub shown: RwSignal<Option<Shown>>,
    /// What was shown before the last edit.
    pub before: RwSignal<Option<Shown>>,
    /// How the shown answer and its bound came about.
    pub trace: RwSignal<Vec<Moment>>,
    pub view: RwSignal<View>,
    pub unsettled: RwSignal<Option<Unsettled>>,
    /// The name of a new file, until it has been read.
    pub opening: RwSignal<Option<String>>,
    /// An empty sheet, until there is enough in it to solve.
    pub blank: RwSignal<Option<Workspace>>,
    pub has_options: RwSignal<bool>,
    pub notice: RwSignal<String>,
    pub printing: RwSignal<bool>,
}

impl Screen {
    pub fn new() -> Self {
        Self {
            request: RwSignal::new(Same::new(Request::default())),
            shown: RwSignal::new(None),
            before: RwSignal::new(None),
            trace: RwSignal::new(Vec::new()),
            view: RwSignal::new(View::default()),
            unsettled: RwSignal::new(None),
            opening: RwSignal::new(None),
            blank: RwSignal::new(None),
            has_options: RwSignal::new(false),
            notice: RwSignal::new(String::new()),
            printing: RwSignal::new(false),
        }
    }

    /// A copy of the request, to change.
    pub fn draft(self) -> Request {
        Request::clone(&self.request.get_untracked())
    }

    /// Takes back a request that came to nothing.
    pub fn restore_request(self) {
        if let Some(shown) = self.shown.get_untracked() {
            self.request.set(shown.request);
        }
    }

    /// The table that the user can correct: an unsettled one, or else the shown one.
    pub fn read(self) -> Option<Read> {
        if let Some(unsettled) = self.unsettled.get() {
            return Some(unsettled.read);
        }
        let shown = self.shown.get()?;
        Some(Read { request: shown.request, reading: shown.reading? })
    }

    /// Whether a new file waits for the user. An answer about the last file would then be taken for one about this.
    pub fn is_replaced(self) -> bool {
        self.unsettled.with(|unsettled| unsettled.as_ref().is_some_and(|unsettled| unsettled.is_new))
    }

    /// Whether a request is about another file than the one on screen.
    pub fn is_new_file(self, request: &Request) -> bool {
        self.shown
            .with_untracked(|shown| shown.as_ref().is_none_or(|shown| shown.request.input.name != request.input.name))
    }

    pub fn is_comparing(self) -> bool {
        self.view.with(|view| view.tab == COMPARE_TAB)
    }

    pub fn comparison(self) -> Option<Same<Report>> {
        self.view.with(|view| Some(view.compared.as_ref()?.report.clone().into()))
    }

    /// The workspace whose input is shown as a sheet to type in.
    pub fn sheet(self) -> Option<Workspace> {
        let typed = || self.shown.with(|shown| shown.as_ref()?.request.task.workspace());
        self.blank.get().or_else(|| typed().filter(|_| self.view.with(|view| view.typing)))
    }

    /// The row, product or test that is in hand.
    pub fn selected(self) -> Option<usize> {
        self.view.with(|view| view.selected)
    }

    /// The report that the current tab is about.
    pub fn report(self) -> Option<Same<Report>> {
        match self.comparison() {
            Some(comparison) if self.is_comparing() => Some(comparison),
            _ => self.shown.get()?.report,
        }
    }

    /// The shown file's name without its ending, for downloads.
    pub fn file_name(self, suffix: &str) -> String {
        let name = self.request.with_untracked(|request| request.input.name.clone());
        format!("{}{suffix}", name.rsplit_once('.').map_or(&*name, |(stem, _)| stem))
    }
}
