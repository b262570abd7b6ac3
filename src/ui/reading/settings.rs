//! The choices about a table as a whole: its workspace, sheet and header, and how its numbers and markers count.

use leptos::prelude::*;

use super::memory::Corrections;
use crate::identify::Layout;
use crate::input::{Reading, TableOptions};
use crate::job::{Request, Task};
use crate::ui::app::{App, Read};
use crate::ui::widgets::{choice, keyed, nothing, text_field, when};

#[derive(Clone, Copy)]
struct Form {
    app: App,
    read: Memo<Option<Read>>,
}

impl Form {
    fn reading<T: Default>(self, part: impl FnOnce(&Reading) -> T) -> T {
        self.read.with(|read| read.as_ref().map(|read| part(&read.reading))).unwrap_or_default()
    }

    fn text(self, label: &str, hint: &'static str, get: fn(&Read) -> String, set: fn(&mut Request, String)) -> AnyView {
        let current = move || self.read.with(|read| read.as_ref().map(get).unwrap_or_default());
        text_field(label, hint, current, move |text| self.app.correct(|request| set(request, text)))
    }

    fn workspace(self, task: Task) -> AnyView {
        const TASKS: [(&str, Task); 2] = [("A backlog", Task::Release), ("Items with test results", Task::Identify)];
        let choose = move |place: usize| {
            self.app.correct(|request| {
                *request = Request {
                    task: TASKS[place].1,
                    input: request.input.clone(),
                    table: request.table.clone(),
                    ..Request::default()
                };
                (request.release.front, request.table.accepted) = (true, false);
            })
        };
        choice(
            "This is",
            TASKS.map(|task| task.0.to_owned()).into(),
            move || usize::from(task == Task::Identify),
            choose,
        )
    }

    fn sheet(self) -> AnyView {
        keyed(
            move || self.reading(|reading| reading.sheets.clone()),
            move |sheets| {
                if sheets.len() < 2 {
                    return nothing();
                }
                let current = move || {
                    self.reading(|reading| reading.sheets.iter().position(|name| *name == reading.sheet).unwrap_or(0))
                };
                choice("Sheet", sheets.clone(), current, move |place| {
                    self.app.correct(|request| {
                        start_over(
                            request,
                            TableOptions { sheet: Some(sheets[place].clone()), ..TableOptions::default() },
                        )
                    })
                })
            },
        )
    }

    fn header(self) -> AnyView {
        keyed(
            move || self.reading(|reading| if reading.is_converted { Vec::new() } else { reading.top.clone() }),
            move |top| {
                if top.is_empty() {
                    return nothing();
                }
                let lines: Vec<usize> = top.iter().map(|row| row.line).chain([0]).collect();
                let names = top
                    .iter()
                    .map(|row| format!("Line {}: {}", row.line, row.text))
                    .chain(["No header".to_owned()])
                    .collect();
                let known = lines.clone();
                let current =
                    move || known.iter().position(|&line| line == self.reading(|reading| reading.header)).unwrap_or(0);
                choice("Header", names, current, move |place| {
                    self.app.correct(|request| {
                        start_over(
                            request,
                            TableOptions { header: Some(lines[place]), accepted: false, ..request.table.clone() },
                        )
                    })
                })
            },
        )
    }

    /// Only numbers such as 1,234 need this, so it shows once one of them has been met.
    fn decimal(self) -> AnyView {
        const MARKS: [(&str, Option<char>); 3] =
            [("As the numbers show", None), ("Point: 1,234.5", Some('.')), ("Comma: 1.234,5", Some(','))];
        let mark = move || self.read.with(|read| read.as_ref().and_then(|read| read.request.table.decimal));
        let is_needed = move || {
            mark().is_some()
                || self
                    .app
                    .error
                    .with(|error| error.as_ref().is_some_and(|error| error.0.cause.contains("is ambiguous")))
        };
        when(is_needed, move || {
            let current = move || MARKS.iter().position(|known| known.1 == mark()).unwrap_or(0);
            choice("Decimal mark", MARKS.map(|mark| mark.0.to_owned()).into(), current, move |place| {
                self.app.correct(|request| request.table.decimal = MARKS[place].1)
            })
        })
    }

    fn backlog(self) -> Vec<AnyView> {
        vec![
            self.text(
                "Unit of the costs",
                "such as points or hours",
                |read| read.reading.variant.clone(),
                |request, text| request.release.unit = given(text),
            ),
            self.text(
                "Cost of unestimated rows",
                "left out",
                |read| read.request.release.default_cost.clone().unwrap_or_default(),
                |request, text| request.release.default_cost = given(text),
            ),
        ]
    }

    fn tests(self) -> Vec<AnyView> {
        let in_columns = move || self.reading(|reading| reading.variant == "columns");
        let turn = move |place: usize| {
            self.app.correct(|request| {
                start_over(request, request.table.clone());
                request.identify.items = Some([Layout::Rows, Layout::Columns][place]);
            })
        };
        let layouts = move || {
            choice(
                "The items are the",
                vec!["Rows".to_owned(), "Columns".to_owned()],
                move || usize::from(in_columns()),
                turn,
            )
        };
        let class = move || {
            self.text(
                "Row of classes",
                "none",
                |read| read.request.identify.class.clone().unwrap_or_default(),
                |request, text| request.identify.class = given(text),
            )
        };
        vec![
            when(move || !self.reading(|reading| reading.is_converted), layouts),
            when(in_columns, class),
            self.text("More markers of unknown cells", "such as x, -1", unknown_markers, |request, text| {
                (request.identify.unknown, request.identify.missing) = (split(&text, ','), String::new());
            }),
            self.text(
                "Cut numbers into classes at",
                "such as 15-85; pH=6,8",
                |read| read.request.identify.cuts.join("; "),
                |request, text| request.identify.cuts = split(&text, ';'),
            ),
        ]
    }
}

fn given(text: String) -> Option<String> {
    Some(text).filter(|text| !text.is_empty())
}

fn split(text: &str, separator: char) -> Vec<String> {
    text.split(separator).filter_map(|part| given(part.trim().to_owned())).collect()
}

fn unknown_markers(read: &Read) -> String {
    let options = &read.request.identify;
    options.unknown.iter().cloned().chain(given(options.missing.clone())).collect::<Vec<_>>().join(", ")
}

/// With other columns and rows, all that names one no longer applies.
fn start_over(request: &mut Request, table: TableOptions) {
    Corrections::only(request.task).apply(request);
    request.table = table;
    request.release = request.release.without_pins();
    request.release.edits.clear();
    (request.identify.force_in, request.identify.force_out) = (Vec::new(), Vec::new());
}

#[component]
pub fn Settings(app: App, read: Memo<Option<Read>>, task: Task) -> impl IntoView {
    let form = Form { app, read };
    let own = match task {
        Task::Release => form.backlog(),
        Task::Identify => form.tests(),
        _ => Vec::new(),
    };
    let workspace = (task != Task::Detect && !untrack(|| form.reading(|reading| reading.is_converted)))
        .then(|| form.workspace(task));
    view! { <div class="form">{workspace}{form.sheet()}{form.header()}{form.decimal()}{own}</div> }
}
