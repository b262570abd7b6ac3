//! The part of a table that is in view, as `public/app/table.js` takes it.

use std::ops::Range;

use serde::Serialize;
use shortlist::job::summary::count;

use super::order::{Line, Sorting};
use super::rows::{Cell, Rows};

/// In pixels, as in `tables.css`.
pub const ROW_HEIGHT: usize = 30;
/// A heading is aligned as the first text among this many rows is.
const HEADING_ROWS: usize = 8;
/// The column of a cell that stands for none.
const NO_COLUMN: isize = -1;

/// Places among the lines, and among the columns after the first.
#[derive(Clone, PartialEq)]
pub struct Window {
    pub lines: Range<usize>,
    pub columns: Range<usize>,
}

#[derive(Default, Serialize)]
struct DrawnCell {
    kind: &'static str,
    column: isize,
    text: String,
    class: String,
    label: String,
    title: String,
    options: Vec<&'static str>,
    width: usize,
}

#[derive(Serialize)]
struct DrawnRow {
    key: isize,
    index: usize,
    selected: bool,
    cells: Vec<DrawnCell>,
}

#[derive(Serialize)]
struct Drawing {
    head: DrawnRow,
    rows: Vec<DrawnRow>,
    above: usize,
    below: usize,
}

fn class_of(cell: &Cell) -> &'static str {
    match cell {
        Cell::Prose(_) => "prose",
        Cell::Number(_) | Cell::Amount(_) => "number",
        Cell::Mark { is_yes: true, .. } => "mark yes",
        Cell::Mark { .. } => "mark",
        _ => "",
    }
}

fn body_cell(rows: &Rows, row: usize, column: usize) -> DrawnCell {
    let cell = (rows.cell)(row, column);
    let own = DrawnCell { text: cell.text().to_owned(), class: class_of(&cell).to_owned(), ..DrawnCell::default() };
    let label = || format!("{} of {}", rows.header[column], (rows.cell)(row, 0).text());
    match cell {
        Cell::Button(_) => DrawnCell { kind: "button", ..own },
        Cell::Amount(_) => DrawnCell { kind: "amount", label: label(), ..own },
        Cell::Field { label, hint, .. } => {
            let class = if rows.faulty == Some([row, column]) { "faulty" } else { "" }.to_owned();
            DrawnCell { kind: "field", label, class, options: vec![hint], ..own }
        }
        Cell::Shortened { whole, .. } => DrawnCell { kind: "text", title: whole, ..own },
        Cell::Remove => DrawnCell { kind: "remove", label: format!("Remove {}", (rows.cell)(row, 0).text()), ..own },
        Cell::Choice { options, .. } => DrawnCell { kind: "choice", label: label(), options: options.to_vec(), ..own },
        _ => DrawnCell { kind: "text", ..own },
    }
}

fn heading(rows: &Rows, column: usize, sorting: Option<Sorting>) -> DrawnCell {
    if let Some(menus) = rows.menus.as_ref().filter(|menus| column < menus.chosen.len()) {
        return DrawnCell {
            kind: "menu",
            text: menus.chosen[column].to_owned(),
            class: if menus.is_used[column] { "used" } else { "" }.to_owned(),
            label: format!("Role of {}", rows.header[column]),
            title: rows.header[column].clone(),
            options: menus.options.clone(),
            ..DrawnCell::default()
        };
    }
    let cells = (0..rows.count.min(HEADING_ROWS)).map(|row| (rows.cell)(row, column));
    let first = cells.clone().find(|cell| !cell.text().is_empty()).or_else(|| cells.clone().next());
    let sorted = match sorting.filter(|sorting| sorting.column == column) {
        Some(Sorting { is_descending: true, .. }) => "descending",
        Some(_) => "ascending",
        None => "",
    };
    DrawnCell {
        kind: if rows.change.is_some() { "text" } else { "heading" },
        text: rows.header[column].clone(),
        class: first.as_ref().map_or("", class_of).trim_end_matches(" yes").to_owned(),
        label: sorted.to_owned(),
        width: rows.turned.map_or(0, |turned| if column == 0 { turned.first_width } else { turned.width }),
        ..DrawnCell::default()
    }
}

/// The first column, and those in the window. In a turned table, gaps take the room of the others.
fn cells(rows: &Rows, window: &Window, draw: &dyn Fn(usize) -> DrawnCell) -> Vec<DrawnCell> {
    let cell = |column: usize| {
        let mut cell = DrawnCell { column: column as isize, ..draw(column) };
        if rows.turned.is_some_and(|turned| turned.selected_column == Some(column)) {
            cell.class += " chosen";
        }
        cell
    };
    let gap = |columns: usize| {
        let width = rows.turned?.width * columns;
        Some(DrawnCell { kind: "text", column: NO_COLUMN, class: "gap".to_owned(), width, ..DrawnCell::default() })
    };
    let mut cells = vec![cell(0)];
    cells.extend(gap(window.columns.start));
    cells.extend(window.columns.clone().map(|place| cell(place + 1)));
    cells.extend(gap(rows.header.len() - 1 - window.columns.end));
    cells
}

pub fn json(rows: &Rows, lines: &[Line], window: &Window, sorting: Option<Sorting>) -> String {
    let row = |place: usize| match lines[place] {
        Line::Row(row) => DrawnRow {
            key: row as isize,
            index: place + 2,
            selected: rows.selected == Some(row),
            cells: cells(rows, window, &|column| body_cell(rows, row, column)),
        },
        Line::Group { place: group, size } => {
            let name = rows.groups.as_ref().map_or("", |groups| groups.names[group]);
            let text = format!("{name} ({})", count(size as u64));
            let cell = DrawnCell { kind: "group", column: NO_COLUMN, text, ..DrawnCell::default() };
            DrawnRow { key: -1 - group as isize, index: place + 2, selected: false, cells: vec![cell] }
        }
    };
    let head = cells(rows, window, &|column| heading(rows, column, sorting));
    let drawing = Drawing {
        head: DrawnRow { key: 0, index: 1, selected: false, cells: head },
        rows: window.lines.clone().map(row).collect(),
        above: window.lines.start * ROW_HEIGHT,
        below: (lines.len() - window.lines.end) * ROW_HEIGHT,
    };
    serde_json::to_string(&drawing).unwrap_or_default()
}
