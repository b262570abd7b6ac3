//! What a table holds.

use std::ops::Range;

use shortlist::share::Sheet;
use shortlist::typing::Change;

/// Under those that are filled. The Tab key must find the next empty cell there before the last one is reported.
pub const SPARE_ROWS: usize = 2;

#[derive(Clone, PartialEq)]
pub enum Cell {
    Text(String),
    /// A long name, which the pointer shows whole.
    Shortened {
        text: String,
        whole: String,
    },
    /// Text that takes the room which the other columns leave.
    Prose(String),
    Number(String),
    /// A short sign for yes or no.
    Mark {
        sign: &'static str,
        is_yes: bool,
    },
    /// Picks its row. The pointer can do that anywhere in the row.
    Button(String),
    Amount(String),
    Field {
        text: String,
        label: String,
        hint: &'static str,
    },
    Choice {
        options: &'static [&'static str],
        chosen: usize,
    },
    /// Removes its row.
    Remove,
}

impl Cell {
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) | Self::Prose(text) | Self::Number(text) | Self::Button(text) | Self::Amount(text) => text,
            Self::Field { text, .. } | Self::Shortened { text, .. } => text,
            Self::Mark { sign, .. } => sign,
            Self::Choice { options, chosen } => options[*chosen],
            Self::Remove => "×",
        }
    }

    /// Free, or forced one way or the other: the three `options` in that order.
    pub fn force(options: &'static [&'static str], is_in: bool, is_out: bool) -> Self {
        let chosen = if is_in {
            1
        } else if is_out {
            2
        } else {
            0
        };
        Self::Choice { options, chosen }
    }
}

/// Sections that rows stay in, however they are sorted.
pub struct Groups {
    pub names: Vec<&'static str>,
    /// For each row, a place in `names`.
    pub of_rows: Vec<usize>,
}

/// A menu above each column.
pub struct Menus {
    pub options: Vec<&'static str>,
    pub chosen: Vec<&'static str>,
    pub is_used: Vec<bool>,
    /// Takes a column and an option.
    pub choose: Box<dyn Fn(usize, String) + Send + Sync>,
}

/// For a table whose columns are the things chosen. They are all alike, and only those in view are drawn.
#[derive(Clone, Copy)]
pub struct Turned {
    /// In pixels.
    pub first_width: usize,
    pub width: usize,
    pub selected_column: Option<usize>,
}

/// One consistent state of a table. Its functions take a row and a column.
pub struct Rows {
    pub header: Vec<String>,
    pub count: usize,
    pub cell: Box<dyn Fn(usize, usize) -> Cell + Send + Sync>,
    pub pick: Option<Box<dyn Fn(usize, usize) + Send + Sync>>,
    pub edit: Box<dyn Fn(usize, usize, String) + Send + Sync>,
    /// In place of `edit`, for a table that is typed in like a spreadsheet.
    pub change: Option<Box<dyn Fn(Change) + Send + Sync>>,
    /// The row and the column that an error is about.
    pub faulty: Option<[usize; 2]>,
    pub selected: Option<usize>,
    pub menus: Option<Menus>,
    pub groups: Option<Groups>,
    pub turned: Option<Turned>,
    /// `None` to export the cells as they are shown.
    pub export: Option<Box<dyn Fn() -> Sheet + Send + Sync>>,
}

impl Rows {
    pub fn new(header: &[&str], count: usize, cell: Box<dyn Fn(usize, usize) -> Cell + Send + Sync>) -> Self {
        Self {
            header: header.iter().map(|&name| name.to_owned()).collect(),
            count,
            cell,
            pick: None,
            edit: Box::new(|_, _, _| {}),
            change: None,
            faulty: None,
            selected: None,
            menus: None,
            groups: None,
            turned: None,
            export: None,
        }
    }

    /// Makes it a table to type in, with a button that removes each of the `filled` rows.
    pub fn typed(mut self, filled: Range<usize>, change: Box<dyn Fn(Change) + Send + Sync>) -> Self {
        let (width, own) = (self.header.len(), self.cell);
        let cell = move |row: usize, column: usize| match column {
            _ if column < width => own(row, column),
            _ if filled.contains(&row) => Cell::Remove,
            _ => Cell::Text(String::new()),
        };
        self.header.push(String::new());
        Self { cell: Box::new(cell), change: Some(change), ..self }
    }

    pub fn of_sheet(sheet: Sheet) -> Self {
        let header = sheet.rows[0].clone();
        let count = sheet.rows.len() - 1;
        let holds_numbers = |column: usize| {
            column > 0 && sheet.rows[1..].iter().all(|row| row[column].is_empty() || number(&row[column]).is_some())
        };
        let is_numeric: Vec<bool> = (0..header.len()).map(holds_numbers).collect();
        let cell = move |row: usize, column: usize| {
            let text = sheet.rows[row + 1][column].clone();
            if is_numeric[column] { Cell::Number(text) } else { Cell::Text(text) }
        };
        Self { header, ..Self::new(&[], count, Box::new(cell)) }
    }

    pub fn to_sheet(&self) -> Sheet {
        if let Some(export) = &self.export {
            return export();
        }
        let width = self.header.len() - usize::from(self.change.is_some());
        let mut sheet = Sheet::new(&self.header[..width]);
        for row in 0..self.count {
            sheet.push((0..width).map(|column| match (self.cell)(row, column) {
                Cell::Mark { sign, .. } => sign.trim_start_matches("✓ ").to_owned(),
                cell => cell.text().to_owned(),
            }));
        }
        sheet.rows.retain(|cells| cells.iter().any(|cell| !cell.is_empty()));
        sheet
    }
}

/// Of a cell as the page writes numbers.
pub fn number(text: &str) -> Option<f64> {
    text.trim_end_matches('%').replace(',', "").parse().ok().filter(|number: &f64| number.is_finite())
}
