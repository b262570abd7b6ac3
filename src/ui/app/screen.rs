//! What the page shows.

use input::{Error, Form, Reading, Source};
use leptos::prelude::*;
use shortlist::job::{Report, Request, Subject, Workspace};
use shortlist::share::View;

use super::trace::Moment;
use crate::same::Same;

/// The tab that shows a comparison in place of the answer.
pub const COMPARE_TAB: &str = "Compare";
/// Longer texts are slow to type in.
const MOST_TYPED_BYTES: usize = 8 << 20;

/// Whether a file can be shown in the editor.
pub fn is_text(source: &Source) -> bool {
    source.form != Form::Typed && source.bytes.len() < MOST_TYPED_BYTES && source.text(&mut Vec::new()).is_ok()
}

/// A state of the document that could be read, with what came of it. Its parts always belong together.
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

/// Why the document poses no problem: a mistake in it, or a question about it.
#[derive(Clone, PartialEq)]
pub struct Flaw {
    pub error: Error,
    /// Where it can be settled in the table.
    pub reading: Option<Same<Reading>>,
}

#[derive(Clone, Copy)]
pub struct Screen {
    /// The document. Every field and cell shows this.
    pub request: RwSignal<Same<Request>>,
    pub flaw: RwSignal<Option<Flaw>>,
    /// The last answer, which may be out of date.
    pub shown: RwSignal<Option<Shown>>,
    /// What was shown before the last edit.
    pub before: RwSignal<Option<Shown>>,
    /// How the shown answer and its bound came about.
    pub trace: RwSignal<Vec<Moment>>,
    pub view: RwSignal<View>,
    /// The name of a new file, until it has been read.
    pub opening: RwSignal<Option<String>>,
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
            flaw: RwSignal::new(None),
            opening: RwSignal::new(None),
            has_options: RwSignal::new(false),
            notice: RwSignal::new(String::new()),
            printing: RwSignal::new(false),
        }
    }

    /// A copy of the request, to change.
    pub fn draft(self) -> Request {
        Request::clone(&self.request.get_untracked())
    }

    pub fn has_document(self) -> bool {
        self.request.with(|request| !request.input.name.is_empty())
    }

    /// Whether what is shown is about the document as it stands.
    pub fn is_current(self) -> bool {
        self.shown.with(|shown| shown.as_ref().is_some_and(|shown| shown.request == self.request.get()))
    }

    /// Whether the table's reading must be settled before there is an answer.
    pub fn is_unsettled(self) -> bool {
        self.flaw.with(|flaw| flaw.as_ref().is_some_and(|flaw| flaw.reading.is_some()))
    }

    /// The table that the user can correct.
    pub fn read(self) -> Option<Read> {
        let reading = self.flaw.get().and_then(|flaw| flaw.reading).or_else(|| self.shown.get()?.reading)?;
        Some(Read { request: self.request.get(), reading })
    }

    /// The document's error, where it is on a line of the input.
    pub fn faulty_line(self) -> Option<(usize, String)> {
        let Error { file, line, cause, .. } = self.flaw.get()?.error;
        let is_in_input = self.request.with(|request| file.as_ref() == Some(&request.input.name));
        Some((line.filter(|_| is_in_input)?, cause))
    }

    pub fn is_comparing(self) -> bool {
        self.view.with(|view| view.tab == COMPARE_TAB)
    }

    pub fn comparison(self) -> Option<Same<Report>> {
        self.view.with(|view| Some(view.compared.as_ref()?.report.clone().into()))
    }

    /// The workspace of a document that was typed into a sheet.
    pub fn sheet(self) -> Option<Workspace> {
        self.request.with(|request| request.task.workspace().filter(|_| request.input.form == Form::Typed))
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
