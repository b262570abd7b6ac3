//! Rows of trimmed cells, from a text or a sheet.

use csv::StringRecord;
use serde::{Deserialize, Serialize};

use super::error::cut;
use super::{Error, NumberStyle, Numbers, Result, formulas, limits};

/// New text for one cell. One below the last row adds a row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mend {
    pub line: usize,
    /// From 0.
    pub column: usize,
    pub text: String,
}

/// A cell and the line that it is on.
#[derive(Clone, Copy)]
pub struct CellText<'a> {
    pub text: &'a str,
    pub line: usize,
}

/// Stands for the cell above. The lower cells of a merged range arrive as this mark.
pub(super) const DITTO: &str = "〃";

/// How far down a header is looked for.
pub(super) const TOP_ROWS: usize = 100;

#[derive(Clone, Debug)]
pub struct Row {
    pub line: usize,
    cells: StringRecord,
    /// The columns whose cell is shared with the row above.
    shared: Vec<usize>,
}

impl Row {
    pub fn new(line: usize, mut cells: StringRecord) -> Self {
        if cells.as_slice().contains('\'') {
            cells = cells.iter().map(formulas::unguarded).collect();
        }
        Self { line, cells, shared: Vec::new() }
    }

    /// Cells beyond the row's end are empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", trimmed)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(trimmed)
    }

    /// With the empty cells at its end.
    pub fn length(&self) -> usize {
        self.cells.len()
    }

    /// One past the last cell that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }

    /// Its first cells, by which a user knows it.
    pub fn start(&self) -> String {
        let cells: Vec<&str> = self.cells().filter(|cell| !cell.is_empty()).take(6).collect();
        cut(&cells.join(", "), 50)
    }

    pub fn repeats(&self, other: &Self) -> bool {
        self.cells().eq(other.cells())
    }

    pub fn is_shared(&self, column: usize) -> bool {
        self.shared.binary_search(&column).is_ok()
    }

    pub fn shares_cells(&self) -> bool {
        !self.shared.is_empty()
    }

    pub fn set(&mut self, column: usize, text: &str) {
        let cell = |other: usize| if other == column { text } else { self.cell(other) };
        self.cells = (0..self.length().max(column + 1)).map(cell).collect();
        self.shared.retain(|&other| other != column);
    }

    pub(super) fn resolve_dittos(&mut self, above: &Self) {
        let mut cells = StringRecord::new();
        for (column, cell) in self.cells.iter().enumerate() {
            if trimmed(cell) == DITTO {
                self.shared.push(column);
                cells.push_field(above.cell(column));
            } else {
                cells.push_field(cell);
            }
        }
        self.cells = cells;
    }

    pub(super) fn bytes(&self) -> usize {
        self.cells.as_slice().len()
    }
}

/// Also undoes one way in which spreadsheets keep a cell as text: `="007"`.
fn trimmed(cell: &str) -> &str {
    if cell.len() == 1 && cell.as_bytes()[0].is_ascii_graphic() {
        return cell;
    }
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
    let quoted = cell.strip_prefix("=\"").or_else(|| cell.strip_prefix('"')).and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// The rows that are not empty. There is at least one.
#[derive(Debug, Default)]
pub struct Table {
    /// Empty unless the table is a workbook's sheet.
    pub sheet: String,
    pub rows: Vec<Row>,
    pub semicolons: bool,
    /// The decimal mark, where it is known without looking at the numbers.
    pub decimal: Option<char>,
    /// Whether it was put together from a document's parts, so that its header comes first and a gap means nothing.
    pub is_assembled: bool,
}

impl Table {
    pub fn of_rows(rows: Vec<Row>) -> Self {
        Self { rows, ..Self::default() }
    }

    pub fn assembled(rows: Vec<Row>) -> Self {
        Self { is_assembled: true, ..Self::of_rows(rows) }
    }

    /// The first row near the top that `is_header`, and the rows under it, less any repeats of the header.
    pub fn under(&self, is_header: impl Fn(&Row) -> bool) -> Option<(&Row, Vec<&Row>)> {
        let place = self.top().iter().position(is_header)?;
        let header = &self.rows[place];
        Some((header, self.rows[place + 1..].iter().filter(|row| !row.repeats(header)).collect()))
    }

    pub fn top(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(TOP_ROWS)]
    }

    /// The place of the first row that is neither a title nor a note: the header, if there is one.
    pub fn first_full_row(&self) -> usize {
        if self.is_assembled {
            return 0;
        }
        let widest = self.top().iter().map(Row::filled).max().unwrap_or(0);
        // A title may fill a cell or two; a header fills all, except perhaps the corner.
        let is_full = |row: &Row| row.filled() + usize::from(row.cell(0).is_empty()) >= widest.max(2);
        let usual_length = self.top().iter().find(|row| is_full(row)).map_or(0, Row::length);
        for (place, row) in self.top().iter().enumerate() {
            let is_above_full = self.rows.get(place + 1).is_some_and(is_full);
            let is_title = row.width() <= 2 && is_above_full && (row.width() + 1 < widest || self.names_all(place + 1));
            let is_comment = row.cell(0).starts_with(['#', '%']) && row.length() != usual_length;
            if is_full(row) {
                return place + usize::from(is_above_full && self.groups_columns(place));
            } else if row.filled() > (widest / 2).max(1) && !is_title && !is_comment {
                // A header may leave columns unnamed, but so may a note that runs over several cells.
                let full = (place..self.top().len().min(place + 10)).find(|&other| is_full(&self.rows[other]));
                return full.filter(|&full| self.is_unlike_the_rest(full)).unwrap_or(place);
            }
        }
        0
    }

    /// Whether a sheet's row has cells that are merged across columns, above the row that names each of them.
    fn groups_columns(&self, place: usize) -> bool {
        let has_runs =
            |row: &Row| (1..row.width()).any(|at| !row.cell(at).is_empty() && row.cell(at) == row.cell(at - 1));
        !self.sheet.is_empty()
            && has_runs(&self.rows[place])
            && !has_runs(&self.rows[place + 1])
            && self.is_unlike_the_rest(place + 1)
    }

    /// Whether a row is all words, over enough rows to tell that none of them repeats one.
    fn is_unlike_the_rest(&self, place: usize) -> bool {
        let below = &self.rows[place + 1..self.rows.len().min(place + TOP_ROWS)];
        let repeats =
            |row: &Row| row.cells().zip(self.rows[place].cells()).any(|(cell, name)| !name.is_empty() && cell == name);
        below.len() > 4 && self.names_all(place) && !below.iter().any(repeats)
    }

    fn names_all(&self, place: usize) -> bool {
        self.rows[place].cells().all(|cell| cell.is_empty() || cell.contains(char::is_alphabetic))
    }

    pub fn mend(&mut self, mend: &Mend) -> Result<()> {
        limits::check(mend.column, limits::COLUMNS, "columns")?;
        if self.rows.last().is_some_and(|last| last.line < mend.line) {
            self.rows.push(Row::new(mend.line, StringRecord::new()));
        }
        let row = self.rows.iter_mut().find(|row| row.line == mend.line);
        let row = row.ok_or_else(|| Error::input(format!("no row starts on line {}", mend.line)))?;
        row.set(mend.column, &mend.text);
        Ok(())
    }

    pub fn number_style<'a>(&self, cells: impl IntoIterator<Item = &'a str>) -> NumberStyle {
        self.decimal.map_or_else(|| NumberStyle::of(cells, self.semicolons), NumberStyle::with_mark)
    }

    /// Like `number_style`, for a reader that can ask. `columns` has the cells of each column or row of numbers.
    pub fn numbers(&self, columns: &[Vec<&str>]) -> Numbers {
        match self.decimal {
            Some(mark) => Numbers { style: NumberStyle::with_mark(mark), doubt: None },
            None => Numbers::of(columns, self.semicolons),
        }
    }
}
