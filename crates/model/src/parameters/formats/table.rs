//! A spreadsheet with a column or a row for each parameter.

use std::cmp::Ordering;

use input::{Error, Result, Row, Table, Warnings, cells, excerpt, header_key, limits, listed, truth};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::ReadingOptions;
use crate::parameters::condition::number;
use crate::parameters::{Parameter, ParameterModel, Value};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    Columns,
    Rows,
}

/// What a column with a header such as "Description" is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Notes {
    Ignored,
    Parameter,
}

/// After the column's name.
pub const NOTES_QUESTION: &str = "could hold notes, or be a parameter";

pub const LAYOUT_QUESTION: &str =
    "it is not clear whether this table lists parameters, and whether each column or each row is one";

const NAME_HEADERS: [&str; 8] =
    ["parameter", "parameters", "parametername", "param", "factor", "factors", "variable", "variables"];
const VALUE_HEADERS: [&str; 5] = ["value", "level", "option", "choice", "possiblevalue"];
const NOTE_HEADERS: [&str; 4] = ["note", "remark", "comment", "description"];

/// Tests are looked for under at most this many rows.
const MOST_PARAMETER_ROWS: usize = 1000;

/// A parameter as its cells.
struct Line<'a> {
    name: &'a str,
    values: Vec<&'a str>,
    line: usize,
}

impl Line<'_> {
    fn is_named_as_notes(&self) -> bool {
        NOTE_HEADERS.contains(&key(self.name).trim_end_matches('s'))
    }

    /// "Comments" may also be a parameter. `None` where only the user can tell.
    fn is_notes(&self, told: Option<Notes>) -> Option<bool> {
        match told {
            _ if !self.is_named_as_notes() => Some(false),
            Some(notes) => Some(notes == Notes::Ignored),
            None if self.values.len() < 2 || has_repeats(&self.values) => Some(true),
            None => self.values.iter().all(|value| kind(value) != Kind::Word && !value.contains(' ')).then_some(false),
        }
    }

    fn is_mixed(&self) -> bool {
        self.values.iter().any(|value| kind(value) != kind(self.values[0]))
    }
}

fn key(cell: &str) -> String {
    header_key(cell).replace(' ', "")
}

/// Such as "Parameter, Value 1, Value 2", above a row for each parameter.
struct Caption {
    names: usize,
    /// Other columns hold notes. Those without a header go on from the one before.
    values: Vec<usize>,
    /// Whether it calls the names parameters.
    is_plain: bool,
}

impl Caption {
    fn of(row: &Row, width: usize) -> Option<Self> {
        let is_about_values =
            |cell: &str| VALUE_HEADERS.contains(&key(cell).trim_end_matches(|c: char| c.is_ascii_digit() || c == 's'));
        let mut values: Vec<usize> = Vec::new();
        for column in 0..width {
            let goes_on = row.cell(column).is_empty() && values.last().is_some_and(|last| last + 1 == column);
            if goes_on || is_about_values(row.cell(column)) {
                values.push(column);
            }
        }
        let first = *values.first()?;
        if let Some(names) = row.cells().position(|cell| NAME_HEADERS.contains(&&*key(cell))) {
            return Some(Self { names, values, is_plain: true });
        }
        let has_only_values = first == 1 && values.len() + 1 == width;
        let is_sure = ["", "name", "dimension"].contains(&&*key(row.cell(0))) || row.filled() > 2;
        (has_only_values && is_sure).then_some(Self { names: 0, values, is_plain: false })
    }
}

/// "Signal, Note, State 0, State 1": the last columns are numbered, and repeat values as no parameter's own list would.
fn numbered_caption(rows: &[Row], width: usize) -> Option<Caption> {
    let (header, body) = rows.split_first()?;
    let stem = |column: usize| {
        let name = header.cell(column);
        Some(name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|stem| stem.len() < name.len())
    };
    let last = stem(width.checked_sub(1)?)?;
    let first = (0..width).rfind(|&column| stem(column) != Some(last))? + 1;
    let repeats = |column: usize| {
        has_repeats(&body.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).collect::<Vec<_>>())
    };
    (first + 1 < width && repeats(first) && !repeats(0)).then(|| Caption {
        names: 0,
        values: (first..width).collect(),
        is_plain: false,
    })
}

/// Past titles and comments. A title's words may stand apart, over the ends of the row below it.
fn first_row(rows: &[Row]) -> usize {
    let stands_apart =
        |row: &Row| row.filled() == 2 && row.cells().take(row.width()).skip_while(|cell| cell.is_empty()).count() > 3;
    let is_title = |place: usize| {
        let row = &rows[place];
        let is_above_fuller = rows.get(place + 1).is_some_and(|below| below.filled() > row.filled());
        row.filled() < 2 || row.cell(0).starts_with("# ") || (stands_apart(row) && is_above_fuller)
    };
    (0..rows.len()).find(|&place| !is_title(place)).unwrap_or(0)
}

/// People keep their tests under the parameters: after an empty line, with a header that names the parameters again.
fn without_suite(rows: &[Row]) -> &[Row] {
    let follows_gap = |place: &usize| rows[*place].line > rows[place - 1].line + 1;
    for gap in (1..rows.len().min(MOST_PARAMETER_ROWS)).filter(follows_gap) {
        let above = &rows[..gap];
        let mut names: FxHashSet<&str> = above[0].cells().collect();
        names.extend(above.iter().filter_map(|row| row.cells().find(|cell| !cell.is_empty())));
        names.remove("");
        let names_parameters = |row: &Row| {
            let named = row.cells().filter(|cell| names.contains(cell)).count();
            named > 1 && 2 * named > row.filled()
        };
        if gap > 1 && rows[gap..].iter().take(3).any(names_parameters) {
            return above;
        }
    }
    rows
}

/// Or beside them: the empty column after which the first parameter's name comes again.
fn suite_beside(rows: &[Row], left: usize) -> Option<usize> {
    let header = rows.first()?;
    let gap = (left..header.width()).find(|&column| rows.iter().all(|row| row.cell(column).is_empty()))?;
    header.cells().skip(gap).any(|name| name == header.cell(left)).then_some(gap)
}

/// Without titles and comments above, tests below or beside, and empty columns to the left.
struct Cells<'a> {
    rows: &'a [Row],
    left: usize,
    /// One past the last column.
    right: usize,
    caption: Option<Caption>,
}

impl<'a> Cells<'a> {
    fn of(table: &'a Table) -> Self {
        let width = table.rows.iter().map(Row::width).max().unwrap_or(0);
        let caption =
            table.top().iter().enumerate().find_map(|(place, row)| Some((place + 1, Caption::of(row, width)?)));
        let start = first_row(&table.rows);
        let caption = caption.or_else(|| Some((start + 1, numbered_caption(&table.rows[start..], width)?)));
        let first = caption.as_ref().map_or(start, |&(below, _)| below);
        let rows = without_suite(&table.rows[first..]);
        let margin = |row: &Row| row.cells().take_while(|cell| cell.is_empty()).count();
        let left = rows.iter().map(margin).min().unwrap_or(0);
        let right = suite_beside(rows, left).unwrap_or(rows.iter().map(Row::width).max().unwrap_or(0));
        let rows = &rows[..rows.iter().rposition(|row| margin(row) < right).map_or(0, |last| last + 1)];
        Self { rows, left, right, caption: caption.map(|(_, caption)| caption) }
    }

    fn lines(&self, layout: Layout) -> Vec<Line<'a>> {
        let filled = |cell: &&str| !cell.is_empty();
        let Some(header) = self.rows.first() else { return Vec::new() };
        if layout == Layout::Columns {
            let column = |column: usize| Line {
                name: header.cell(column),
                values: self.rows[1..].iter().map(|row| row.cell(column)).filter(filled).collect(),
                line: header.line,
            };
            return (self.left..self.right)
                .map(column)
                .filter(|line| !line.name.is_empty() || !line.values.is_empty())
                .collect();
        }
        // All values may share one cell, or each may have a row under its parameter's name.
        let names = self.caption.as_ref().map_or(self.left, |caption| caption.names);
        let columns = self
            .caption
            .as_ref()
            .map_or_else(|| (self.left + 1..self.right).collect(), |caption| caption.values.clone());
        let is_narrow = columns.len() == 1;
        let mut lines: Vec<Line> = Vec::new();
        for row in self.rows {
            let name = row.cell(names);
            let mut values: Vec<&str> = columns.iter().map(|&column| row.cell(column)).filter(filled).collect();
            if is_narrow && let Some(cell) = values.pop() {
                let separator =
                    ['\n', ';', ',', '|'].into_iter().find(|&separator| cell.contains(separator)).unwrap_or(',');
                values = cell.split(separator).map(str::trim).filter(filled).collect();
            }
            match lines.last_mut() {
                Some(last) if is_narrow && (name.is_empty() || name == last.name) => last.values.append(&mut values),
                _ => lines.push(Line { name, values, line: row.line }),
            }
        }
        lines
    }

    /// Without the columns that may hold notes, which say nothing of the layout.
    fn lists(&self, layout: Layout) -> Vec<Line<'a>> {
        let mut lines = self.lines(layout);
        lines.retain(|line| layout == Layout::Rows || line.is_notes(None) == Some(false));
        lines
    }

    /// Whether the values of each parameter follow its name without a hole.
    fn is_packed(&self, layout: Layout) -> bool {
        let is_filled = |row: usize, column: usize| !self.rows[row].cell(column).is_empty();
        (0..self.rows.len()).all(|row| {
            (self.left..self.right).filter(|&column| is_filled(row, column)).all(|column| match layout {
                Layout::Columns => row == 0 || is_filled(row - 1, column),
                Layout::Rows => column == self.left || is_filled(row, column - 1),
            })
        })
    }

    /// `None` where the cells cannot be lists of values that way.
    fn evidence(&self, layout: Layout) -> Option<Evidence> {
        let lines = self.lists(layout);
        let names: Vec<&str> = lines.iter().map(|line| line.name).collect();
        let repeating = lines.iter().filter(|line| has_repeats(&line.values)).count();
        let mixed = lines.iter().filter(|line| line.is_mixed()).count();
        let is_incomplete = lines.iter().any(|line| line.name.is_empty() || line.values.is_empty());
        let are_numbered = names.len() > 2 && cells::count_from_one(&names[1..]);
        if has_repeats(&names)
            || are_numbered
            || is_incomplete
            || 3 * repeating > lines.len()
            || 2 * mixed > lines.len()
        {
            return None;
        }
        let mut likeness = -((2 * repeating + mixed) as i64);
        for line @ Line { name, values, .. } in &lines {
            likeness += i64::from(!line.is_mixed() && kind(values[0]) != Kind::Word && values.len() > 1);
            likeness -= 2 * i64::from(kind(name) != Kind::Word);
        }
        Some(Evidence { is_packed: self.is_packed(layout), likeness })
    }

    fn layout(&self) -> Option<Layout> {
        let [columns, rows] = [Layout::Columns, Layout::Rows].map(|layout| self.evidence(layout));
        let is_narrow = self.right == self.left + 2;
        let has_lists =
            is_narrow && rows.is_some() && self.lines(Layout::Rows).iter().all(|line| line.values.len() > 1);
        match columns.cmp(&rows) {
            _ if self.caption.is_some() || has_lists => Some(Layout::Rows),
            Ordering::Greater => Some(Layout::Columns),
            Ordering::Less => Some(Layout::Rows),
            Ordering::Equal => None,
        }
    }
}

/// How much a reading looks like parameters. The first field weighs most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    is_packed: bool,
    /// Rises with names that are words, and with lists of one kind.
    likeness: i64,
}

fn has_repeats(cells: &[&str]) -> bool {
    let mut seen = FxHashSet::default();
    !cells.iter().all(|cell| seen.insert(*cell))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Switch,
    Word,
}

fn kind(cell: &str) -> Kind {
    if number(cell).is_some() || cell.starts_with(|c: char| c.is_ascii_digit()) {
        Kind::Number
    } else if cell.len() > 1
        && (truth(cell).is_some() || ["on", "off", "enabled", "disabled"].contains(&&*cell.to_lowercase()))
    {
        Kind::Switch
    } else {
        Kind::Word
    }
}

/// With short rows in full.
fn cell_count(table: &Table) -> usize {
    table.rows.len().saturating_mul(table.rows.iter().map(Row::length).max().unwrap_or(0))
}

/// Whether a table lists parameters and can hardly be anything else: it says so, or several of its lists end early and they
/// repeat no value.
pub fn is_plain(table: &Table) -> bool {
    const MOST_CELLS: usize = 100_000;
    if cell_count(table) > MOST_CELLS {
        return false;
    }
    let cells = Cells::of(table);
    if let Some(caption) = &cells.caption {
        return caption.is_plain;
    }
    let Some(layout) = cells.layout().filter(|&layout| cells.is_packed(layout)) else { return false };
    let lines = cells.lists(layout);
    let is_list = |line: &Line| kind(line.name) == Kind::Word && line.values.len() > 1 && !has_repeats(&line.values);
    let longest = lines.iter().map(|line| line.values.len()).max().unwrap_or(0);
    let shorter = lines.iter().filter(|line| line.values.len() < longest).count();
    let mixed = lines.iter().filter(|line| line.is_mixed()).count();
    lines.iter().all(is_list) && shorter >= 2 && 3 * shorter >= lines.len() && 3 * mixed <= lines.len()
}

pub fn read(table: &Table, options: &ReadingOptions, warnings: &mut Warnings) -> Result<ParameterModel> {
    limits::check(cell_count(table), limits::CELLS, "cells")?;
    let cells = Cells::of(table);
    let Some(layout) = options.layout.or_else(|| cells.layout()) else { return Err(Error::unsure(LAYOUT_QUESTION)) };
    let place = if table.sheet.is_empty() { "a table".to_owned() } else { format!("the sheet {}", table.sheet) };
    let each = if layout == Layout::Columns { "column" } else { "row" };
    let (mut lines, mut notes) = (Vec::new(), Vec::new());
    for line in cells.lines(layout) {
        let question = || Error::unsure(format!("the column {} {NOTES_QUESTION}", excerpt(line.name)));
        let is_notes = layout == Layout::Columns && line.is_notes(options.notes).ok_or_else(question)?;
        if is_notes { notes.push(line.name) } else { lines.push(line) }
    }
    // The tests of a suite may be numbered.
    if let [first, others @ ..] = &lines[..]
        && cells::count_from_one(&first.values)
        && others.len() > 1
        && others.iter().all(|other| other.values.len() == first.values.len() && has_repeats(&other.values))
    {
        lines.remove(0);
    }
    let without = if notes.is_empty() { String::new() } else { format!(", without the notes in {}", listed(notes)) };
    let mut model = ParameterModel::of_format(format!("{place} with a {each} for each parameter{without}"));
    for Line { name, values, line } in lines {
        if name.is_empty() {
            return Err(Error::at(line, format!("the {each} with {} has no name", excerpt(values[0]))));
        }
        let values = values.into_iter().map(Value::named).collect();
        model
            .add(Parameter { name: name.to_owned(), values, ..Parameter::default() }, warnings)
            .map_err(|error| error.on_line(line))?;
    }
    Ok(model)
}
