//! An empty sheet for each workspace. The answer follows as its cells are filled.

use leptos::prelude::*;
use shortlist::job::Workspace;
use shortlist::typing::TypedSheet;

use crate::app::App;
use crate::widgets::{Cell, Rows, SPARE_ROWS, Table};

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

fn field(sheet: &TypedSheet, columns: &[Column], row: usize, column: usize) -> Cell {
    let text = sheet.get(row, column).to_owned();
    let (label, hint) = match (columns.get(column), row, column) {
        (Some(own), ..) => (format!("{} in row {}", own.name, row + 1), if row == 0 { own.example } else { "" }),
        (None, 0, 0) => return Cell::Text(String::new()),
        (None, 0, _) => (format!("Name of test {column}"), "a test"),
        (None, _, 0) => (format!("Name of item {row}"), "an item"),
        (None, ..) => (format!("Result of item {row} in test {column}"), if row == 1 { "its result" } else { "" }),
    };
    Cell::Field { text, label, hint }
}

/// The cell that the document's error names, or else the first of its row.
fn faulty_cell(app: App, sheet: &TypedSheet, header: &[String]) -> Option<[usize; 2]> {
    let (line, cause) = app.screen.faulty_line()?;
    let name =
        |column: usize| if sheet.workspace == Workspace::Identify { sheet.get(0, column) } else { &header[column] };
    let is_named =
        |&column: &usize| cause.to_lowercase().contains(&format!("column \"{}\"", name(column).to_lowercase()));
    Some([line.checked_sub(sheet.line_of(0))?, (0..header.len()).find(is_named).unwrap_or(0)])
}

/// The children go beside the title.
#[component]
pub fn Sheet(workspace: Workspace, children: Children) -> impl IntoView {
    let app = App::current();
    let (title, columns) = match workspace {
        Workspace::Release => ("Your backlog: a row for each requirement", BACKLOG),
        Workspace::Pairwise => ("Your parameters, each with its values", PARAMETERS),
        Workspace::Identify => ("Your items and their results; a row named cost prices the tests", &[][..]),
    };
    let rows =
        move || {
            let sheet = app.screen.request.with(|request| TypedSheet::of(request))?;
            let mut header: Vec<String> = columns.iter().map(|column| column.name.to_owned()).collect();
            if header.is_empty() {
                header.push("Item".to_owned());
                header.extend((1..=LEAST_TESTS.max(sheet.width() + 1)).map(|test| format!("Test {test}")));
            }
            let faulty = faulty_cell(app, &sheet, &header);
            let filled = usize::from(workspace == Workspace::Identify)..sheet.rows.len();
            let count = LEAST_ROWS.max(filled.end + SPARE_ROWS);
            let cell = move |row, column| field(&sheet, columns, row, column);
            let rows = Rows { header, faulty, ..Rows::new(&[], count, Box::new(cell)) };
            Some(rows.typed(
                filled,
                Box::new(move |change| app.type_in(false, |request| TypedSheet::change(request, &change))),
            ))
        };
    view! { <Table title class="sheet" rows>{children()}</Table> }
}
