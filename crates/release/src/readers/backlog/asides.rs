//! Takes out the rows that are not work: sums, headings, and notes under the table.

use input::{Row, Warnings, cells, header_key, is_total, listed};

use super::amounts;
use super::sheet::{Sheet, WORDS};
use crate::ColumnRole::{Alias, Cost, Id, Ignored, Stakeholder, Title, Value};

/// Returns the row that weighs the stakeholders, which is taken out too.
pub fn remove<'a>(sheet: &mut Sheet<'a>, warnings: &mut Warnings) -> Option<&'a Row> {
    let rows = std::mem::take(&mut sheet.grid.rows);
    let used: Vec<usize> = (0..sheet.roles.len()).filter(|&column| sheet.roles[column] != Ignored).collect();
    let has_id =
        |row: &Row| sheet.columns(Id).iter().any(|&column| (1..4).contains(&cells::word_count(row.cell(column))));
    let is_period = |row: &'a Row| [Id, Title].iter().any(|&role| names_period(sheet.text(row, role)));
    let periods = rows.iter().filter(|row| is_period(row)).count();
    let ids_are_usual =
        sheet.has(Id) && 10 * rows.iter().filter(|row| has_id(row)).count() >= 6 * (rows.len() - periods);
    let mut kept = Vec::new();
    let mut sums = Vec::new();
    let mut notes = Vec::new();
    let mut weights = None;
    let mut totals = Totals::default();
    let end = end_of_table(sheet, &rows, &used);
    for (place, &row) in rows.iter().enumerate() {
        let id = sheet.text(row, Id);
        let title = sheet.text(row, Title);
        let name = if id.is_empty() { title } else { id };
        let filled = used.iter().filter(|&&column| !row.cell(column).is_empty()).count();
        let is_unnamed = name.is_empty() && sheet.text(row, Alias).is_empty() && (sheet.has(Id) || sheet.has(Title));
        let amount = cells::number(sheet.text(row, if sheet.has(Cost) { Cost } else { Value }));
        let adds_up = amount.is_some_and(|amount| totals.include(amount));
        let speaks_of_sums = || name.len() < 60 && !cells::is_key(name) && WORDS.find_within("sum", name).is_some();
        let has_only_amounts = || {
            used.iter().all(|&column| amounts::is_amount(Cost, row.cell(column)) || cells::is_error(row.cell(column)))
        };
        if sheet.has(Stakeholder) && ["weight", "weights"].contains(&&*header_key(name)) {
            weights = weights.or(Some(row));
        } else if filled == 0 {
        } else if is_period(row) && !cells::is_key(id) && 2 * periods <= rows.len() {
            notes.push(row.line.to_string());
            totals.since_last = 0.0;
        } else if (name.len() < 14 && (is_total(name) || WORDS.find("sum", name).is_some() && id == name))
            || (is_unnamed && (adds_up || place + 1 >= end) && has_only_amounts())
            || ((adds_up || (ids_are_usual && id.is_empty()) || title.is_empty() && id.contains(' '))
                && speaks_of_sums())
        {
            sums.push(row.line.to_string());
            totals.since_last = 0.0;
        } else if place >= end || (filled == 1 && used.len() > 2 && is_heading(sheet, row, ids_are_usual)) {
            notes.push(row.line.to_string());
        } else {
            totals.add(amount);
            kept.push(row);
        }
    }
    for (lines, kind) in [(sums, "totals"), (notes, "headings or notes")] {
        if !lines.is_empty() {
            warnings.push(format!("These lines were read as {kind}, not as work: {}.", listed(lines)));
        }
    }
    sheet.grid.rows = kept;
    weights
}

/// As in `Sprint 2`. Such a row may carry the sum of those below it.
fn names_period(name: &str) -> bool {
    name.split_once(' ').is_some_and(|(word, number)| number.parse::<u32>().is_ok() && WORDS.has("period", word))
}

/// What a sum row at this point could hold.
#[derive(Default)]
struct Totals {
    all: f64,
    since_last: f64,
    rows: usize,
}

impl Totals {
    fn add(&mut self, amount: Option<f64>) {
        self.all += amount.unwrap_or(0.0);
        self.since_last += amount.unwrap_or(0.0);
        self.rows += 1;
    }

    fn include(&self, amount: f64) -> bool {
        self.rows > 1 && amount > 0.0 && [self.all, self.since_last].iter().any(|sum| (sum - amount).abs() < 1e-6)
    }
}

/// For a row with one filled cell. Where rows have ids, a lone title is a heading; elsewhere it is work to estimate.
fn is_heading<'a>(sheet: &Sheet<'a>, row: &'a Row, ids_are_usual: bool) -> bool {
    match (sheet.text(row, Id), sheet.text(row, Title)) {
        ("", "") => sheet.has(Title) && sheet.text(row, Cost).is_empty(),
        ("", _) => ids_are_usual,
        (id, _) => sheet.has(Title) && id.contains(' '),
    }
}

/// The place of the first row of what follows the table after an empty line: a legend, or figures about the table.
fn end_of_table<'a>(sheet: &Sheet<'a>, rows: &[&'a Row], used: &[usize]) -> usize {
    let filled = |row: &Row| used.iter().filter(|&&column| !row.cell(column).is_empty()).count();
    // The first rows may be headings.
    let Some(&usual) = rows.iter().take(10).rev().max_by_key(|row| filled(row)) else { return 0 };
    let has_digit = |row: &'a Row| sheet.text(row, Id).contains(|c: char| c.is_ascii_digit());
    let is_work = |row: &'a Row| {
        let is_full = 2 * filled(row) > filled(usual) + 1;
        let cost_fits = !sheet.has(Cost) || amounts::is_amount(Cost, sheet.text(row, Cost));
        if has_digit(usual) {
            let id_fits = has_digit(row) && sheet.text(row, Id).len() <= sheet.text(usual, Id).len() + 8;
            id_fits || (is_full && cost_fits)
        } else {
            is_full || cost_fits
        }
    };
    let mut end = rows.len();
    for place in (1..rows.len()).rev() {
        if is_work(rows[place]) {
            break;
        }
        let breaks: usize = rows[place - 1].cells().map(|cell| cell.matches('\n').count()).sum();
        if rows[place].line > rows[place - 1].line + 1 + if sheet.grid.table.sheet.is_empty() { breaks } else { 0 } {
            end = place;
        }
    }
    end
}
