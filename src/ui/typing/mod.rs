//! An empty sheet for each workspace. The answer follows as its cells are filled.

mod cells;

use cells::Cells;
use leptos::prelude::*;
use shortlist::job::Workspace;
use shortlist::share::View;

use super::app::{App, Occasion};
use super::widgets::{Button, Cell, Rows, Table, When, keyed, nothing};

/// The Tab key must find the next empty cell there before the last one is reported.
const SPARE: usize = 2;
const LEAST_ROWS: usize = 4;
const LEAST_TESTS: usize = 4;

/// A column's name, and an example of its cells.
struct Column {
    name: &'static str,
    example: &'static str,
}

const fn column(name: &'static str, example: &'static str) -> Column {
    Column { name, example }
}

const BACKLOG: &[Column] = &[
    column("Id", "R1"),
    column("Title", "Pay by card"),
    column("Cost", "5"),
    column("Value", "30"),
    column("Requires", "other ids, if any"),
];
const PARAMETERS: &[Column] = &[column("Parameter", "Browser"), column("Values", "Chrome, Firefox, Safari")];

fn field(cells: &Cells, columns: &[Column], row: usize, column: usize) -> Cell {
    let text = cells.get(row, column).to_owned();
    let (label, hint) = match (columns.get(column), row, column) {
        (Some(own), ..) => (format!("{} in row {}", own.name, row + 1), if row == 0 { own.example } else { "" }),
        (None, 0, 0) => return Cell::Text(String::new()),
        (None, 0, _) => (format!("Name of test {column}"), "a test"),
        (None, _, 0) => (format!("Name of item {row}"), "an item"),
        (None, ..) => (format!("Result of item {row} in test {column}"), if row == 1 { "its result" } else { "" }),
    };
    Cell::Field { text, label, hint }
}

fn send(app: App, cells: &Cells) {
    let Some(input) = cells.source() else { return };
    if app.screen.blank.get_untracked().is_some() {
        app.submit(cells.first_request(input), None, Occasion::New(View { typing: true, ..View::default() }));
    } else {
        app.edit(|request| request.input = input);
    }
}

#[component]
fn Sheet(workspace: Workspace) -> impl IntoView {
    let app = App::current();
    let cells = RwSignal::new(Cells { workspace, rows: Vec::new() });
    // Text from outside, such as from Undo, replaces the cells.
    let input = Memo::new(move |_| app.screen.shown.with(|shown| Some(shown.as_ref()?.request.input.clone())));
    Effect::new(move || {
        let Some(input) = input.get().filter(|input| app.screen.draft().input == *input) else { return };
        if cells.with_untracked(Cells::source).as_ref() != Some(&input) && app.screen.blank.get_untracked().is_none() {
            match Cells::read(workspace, &input) {
                Some(read) => cells.set(read),
                None => app.change_view(|view| view.typing = false),
            }
        }
    });
    let (title, columns) = match workspace {
        Workspace::Release => ("Your backlog: a row for each requirement", BACKLOG),
        Workspace::Pairwise => ("Your parameters, each with its values", PARAMETERS),
        Workspace::Identify => ("Your items and their results; a row named cost prices the tests", &[][..]),
    };
    let rows = move || {
        let shown = cells.get();
        let mut header: Vec<String> = columns.iter().map(|column| column.name.to_owned()).collect();
        if header.is_empty() {
            header.push("Item".to_owned());
            header.extend((1..=LEAST_TESTS.max(shown.width() + SPARE - 1)).map(|test| format!("Test {test}")));
        }
        let count = LEAST_ROWS.max(shown.rows.len() + SPARE);
        let edit = move |row, column, text: String| {
            cells.update(|cells| cells.set(row, column, &text));
            send(app, &cells.get_untracked());
        };
        let cell = move |row, column| field(&shown, columns, row, column);
        Some(Rows { header, edit: Box::new(edit), ..Rows::new(&[], count, Box::new(cell)) })
    };
    view! {
        <div class="typed">
            <Table title rows>
                <When holds=move || app.screen.blank.get().is_none()>
                    <Button label="Hide the sheet" on_press=move || app.change_view(|view| view.typing = false) />
                </When>
            </Table>
        </div>
    }
}

/// Opens the sheet again, for an input that was typed in one.
#[component]
pub fn SheetButton() -> impl IntoView {
    let app = App::current();
    let can_open = move || {
        let Some(shown) = app.screen.shown.get().filter(|_| app.screen.sheet().is_none()) else { return false };
        let input = &shown.request.input;
        let cells = shown.request.task.workspace().filter(|_| shown.request.table.accepted);
        cells.and_then(|workspace| Cells::read(workspace, input)?.source()).as_ref() == Some(input)
    };
    view! { <When holds=can_open><Button label="Show the sheet" on_press=move || app.change_view(|view| view.typing = true) /></When> }
}

#[component]
pub fn TypedSheet() -> impl IntoView {
    let screen = App::current().screen;
    keyed(
        move || screen.sheet(),
        |workspace| workspace.map_or_else(nothing, |workspace| view! { <Sheet workspace /> }.into_any()),
    )
}
