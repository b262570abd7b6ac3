//! A table with its header settled: named columns above rows of data.

use std::collections::BTreeMap;

use csv::WriterBuilder;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::cut;
use super::table::DITTO;
use super::writing::{to_read_back, write_rows};
use super::{ColumnReading, Error, Reading, Result, Row, Table, cells, excerpt, header_key, limits, listed};
use super::{TableOptions, TopLine, UsedCells};

/// How many cells of a column are looked at to tell what it holds.
const SAMPLE: usize = 200;
/// The page asks for the others once it shows the table.
const SHOWN_ROWS: usize = 60;
const TOP_LINES: usize = 8;
const SHOWN_COLUMNS: usize = 80;
/// Longer cells are shown cut, with an ellipsis.
const SHOWN_LETTERS: usize = 120;

#[derive(Clone)]
pub struct Grid<'a> {
    pub table: &'a Table,
    pub header: Option<&'a Row>,
    /// One for each column. Empty where the column has no header.
    pub names: Vec<&'a str>,
    pub rows: Vec<&'a Row>,
}

impl<'a> Grid<'a> {
    /// `chosen` is the header's line, or 0 for none. `proposed` is its place among the rows, if there is one.
    pub fn new(table: &'a Table, chosen: Option<usize>, proposed: impl FnOnce() -> Option<usize>) -> Result<Self> {
        let place = match chosen {
            None => proposed(),
            Some(0) => None,
            Some(line) => {
                let place = table.rows.iter().position(|row| row.line == line);
                Some(place.ok_or_else(|| Error::input(format!("no row starts on line {line} to be the header")))?)
            }
        };
        let header = place.map(|place| &table.rows[place]);
        let first = place.map_or_else(|| table.first_full_row(), |place| place + 1);
        let mut rows = Vec::new();
        for row in &table.rows[first..] {
            if !header.is_some_and(|header| row.repeats(header)) {
                rows.push(row);
            }
        }
        let width = rows.iter().chain(&header).map(|row| row.width()).max().unwrap_or(0);
        // Short rows count in full, since every column is looked up in every row.
        limits::check(rows.len().saturating_mul(width), limits::CELLS, "cells")?;
        let mut names: Vec<&str> = (0..width).map(|column| header.map_or("", |row| row.cell(column))).collect();
        // R writes no header above the rows' names.
        let lacks_corner = header.is_some_and(|header| header.length() + 1 == width);
        if lacks_corner && table.sheet.is_empty() && rows.len() > 1 && rows.iter().all(|row| row.width() == width) {
            names.rotate_right(1);
        }
        Ok(Self { table, header, names, rows })
    }

    /// Whether the row at `place` names the columns, rather than holding cells like those under it.
    pub fn looks_like_header(table: &Table, place: usize) -> bool {
        let row = &table.rows[place];
        // A header may come again above a further part of the table.
        let below: Vec<&Row> = table.rows[place + 1..]
            .iter()
            .take(SAMPLE)
            .filter(|other| !other.cells().take(3).eq(row.cells().take(3)))
            .collect();
        let numbers: Vec<f64> = row.cells().skip(1).filter_map(cells::number).collect();
        let counts_up = numbers.len() > 2 && numbers.windows(2).all(|pair| pair[0] < pair[1]);
        let mut like_data = 0;
        let mut unlike = 0;
        for (column, cell) in row.cells().enumerate().take(SAMPLE).filter(|(_, cell)| !cell.is_empty()) {
            let is_number = cells::number(cell).is_some();
            let is_typed = (is_number && !counts_up) || cells::is_key(cell) || cells::is_date(cell);
            let is_alike = |other: &str| other == cell || (is_typed && other.ends_with(|c: char| c.is_ascii_digit()));
            if below.iter().any(|other| is_alike(other.cell(column))) {
                // Hardly any header starts with a number or a key.
                like_data += if column == 0 && is_typed { 2 } else { 1 };
            } else if column > 0 && cells::word_count(cell) < 5 {
                unlike += 1;
            }
        }
        (like_data <= unlike && row.width() > 1) || below.is_empty()
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn label(&self, column: usize) -> String {
        match self.names[column] {
            "" => format!("column {}", column + 1),
            name => name.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    /// What names the column in options: its header where no other has it, else its number.
    pub fn key(&self, column: usize) -> String {
        let name = self.names[column];
        let is_shared = self.names.iter().filter(|other| other.eq_ignore_ascii_case(name)).count() > 1;
        if name.is_empty() || is_shared { format!("#{}", column + 1) } else { self.label(column) }
    }

    /// The column that `3`, `#3` or `column 3` counts to.
    pub fn numbered(&self, key: &str) -> Option<usize> {
        let number: usize = key.trim_start_matches("column ").trim_start_matches('#').parse().ok()?;
        number.checked_sub(1).filter(|&column| column < self.width())
    }

    /// The first column with this header, or else the one that it counts to.
    pub fn find(&self, key: &str) -> Option<usize> {
        self.names.iter().position(|name| header_key(name) == header_key(key)).or_else(|| self.numbered(key))
    }

    /// The role that the user gave each column: by its number, by its header, or as one of all others by `*`.
    pub fn chosen<Role: Copy>(&self, roles: &BTreeMap<String, Role>) -> Result<Vec<Option<Role>>> {
        let mut chosen = vec![roles.get("*").copied(); self.width()];
        let mut named: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (column, name) in self.names.iter().enumerate().filter(|_| !roles.is_empty()) {
            named.entry(header_key(name)).or_default().push(column);
        }
        let mut numbered = Vec::new();
        for (key, &role) in roles.iter().filter(|(key, _)| *key != "*") {
            match (named.get(&header_key(key)), self.numbered(key)) {
                (Some(columns), _) => {
                    for &column in columns.iter() {
                        chosen[column] = Some(role);
                    }
                }
                (None, Some(column)) => numbered.push((column, role)),
                (None, None) => return Err(self.no_such_column(key)),
            }
        }
        for (column, role) in numbered {
            chosen[column] = Some(role);
        }
        Ok(chosen)
    }

    pub fn no_such_column(&self, key: &str) -> Error {
        let names = listed((0..self.width()).map(|column| self.label(column)));
        Error::input(format!("no column is named {}; there are: {names}", excerpt(key)))
    }

    /// The column's first cells that are not empty.
    pub fn sample(&self, column: usize) -> Vec<&'a str> {
        self.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).take(SAMPLE).collect()
    }

    pub fn is_empty(&self, column: usize) -> bool {
        self.rows.iter().all(|row| row.cell(column).is_empty())
    }

    /// A row of a text that runs on past its header has a separator inside a cell. A note stands apart from the row.
    pub fn check_overflow(&self) -> Result<()> {
        let Some(header) = self.header.filter(|_| self.table.sheet.is_empty()) else { return Ok(()) };
        let end = header.length().max(self.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        match self.rows.iter().find(|row| !row.cell(end).is_empty()) {
            Some(row) => Err(Error::at(
                row.line,
                "this row has more cells than the header; a cell with a separator in it needs quotes",
            )),
            None => Ok(()),
        }
    }

    /// Fills in the parts of a reading that show the table.
    pub fn describe(&self, roles: &[&'static str], options: &TableOptions, reading: &mut Reading) {
        let shown = if options.shows_all_rows { &self.rows } else { &self.rows[..self.rows.len().min(SHOWN_ROWS)] };
        reading.lines = shown.iter().map(|row| row.line).collect();
        reading.unshown_rows = self.rows.len() - shown.len();
        let is_aligned = self.header.is_none_or(|header| self.names.first() == Some(&header.cell(0)));
        reading.next_line = self.table.rows.last().filter(|_| is_aligned).map(|last| last.line + 1);
        reading.header = self.header.map_or(0, |row| row.line);
        for (place, row) in self.table.top().iter().enumerate() {
            if place < TOP_LINES || row.line.abs_diff(reading.header) < 3 {
                reading.top.push(TopLine { line: row.line, text: row.start() });
            }
        }
        let mut filled: Vec<usize> = (0..self.width()).filter(|&column| !self.is_empty(column)).collect();
        let is_used = |column: &usize| roles[*column] != "ignored";
        let unused = filled.iter().filter(|column| !is_used(column)).count();
        reading.has_spare |= unused > 0 || self.rows.len() + usize::from(self.header.is_some()) < self.table.rows.len();
        reading.unshown_columns = filled.len().saturating_sub(SHOWN_COLUMNS);
        // Where there are too many, the rarer kind must not be crowded out.
        let rarer_is_used = 2 * unused > filled.len();
        let (mut rarer, commoner): (Vec<usize>, Vec<usize>) =
            filled.iter().partition(|column| is_used(column) == rarer_is_used);
        rarer.extend(commoner);
        let kept: FxHashSet<usize> = rarer.into_iter().take(SHOWN_COLUMNS).collect();
        filled.retain(|column| kept.contains(column));
        for place in filled {
            let mut samples = Vec::new();
            for cell in self.sample(place).into_iter().map(|cell| cut(cell, 24)) {
                if samples.len() < 3 && !samples.contains(&cell) {
                    samples.push(cell);
                }
            }
            reading.columns.push(ColumnReading {
                place,
                key: self.key(place),
                name: self.label(place),
                role: roles[place].to_owned(),
                cells: shown.iter().map(|row| cut(row.cell(place), SHOWN_LETTERS)).collect(),
                samples,
            });
        }
    }

    /// The columns whose role is not `ignored`, with the header on line 2.
    pub fn used_cells(&self, roles: &[&'static str]) -> UsedCells {
        self.used_cells_but(roles, &|_, _| None)
    }

    /// The same, with the text that `stand_in` gives for a cell's role and text.
    pub fn used_cells_but<'s>(
        &'s self,
        roles: &[&'static str],
        stand_in: &dyn Fn(&str, &str) -> Option<&'s str>,
    ) -> UsedCells {
        let columns: Vec<usize> = (0..self.width()).filter(|&column| roles[column] != "ignored").collect();
        let separator = if self.table.semicolons { ';' } else { ',' };
        let header = self.header.map(|_| columns.iter().map(|&column| self.names[column]).collect::<Vec<_>>());
        let cell = |row: usize, column: usize| {
            let own = self.cell_or_ditto(row, column);
            stand_in(roles[column], own).unwrap_or(own)
        };
        let body = (0..self.rows.len()).map(|row| columns.iter().map(|&column| cell(row, column)).collect());
        let rows = header.into_iter().chain(body).map(|cells| cells.into_iter().map(to_read_back));
        let csv = format!("sep={separator}\n{}", write_rows(WriterBuilder::new().delimiter(separator as u8), rows));
        UsedCells { csv, decimal: self.table.decimal, roles: columns.iter().map(|&column| roles[column]).collect() }
    }

    fn cell_or_ditto(&self, row: usize, column: usize) -> &str {
        let cell = self.rows[row].cell(column);
        let is_ditto = row > 0 && self.rows[row].is_shared(column) && self.rows[row - 1].cell(column) == cell;
        if is_ditto { DITTO } else { cell }
    }
}
