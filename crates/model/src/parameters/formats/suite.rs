//! The user's tests: a table with a column for each parameter, as PICT prints it and reads it for seeding.

use input::{Error, Result, Row, Source, Table, Warnings, excerpt, formulas, header_key, limits, listed};

use super::acts;
use crate::parameters::{Parameter, ParameterModel, WrittenTest};

const OPEN: [&str; 4] = ["", "*", "?", "-"];
const BOOKKEEPING: [&str; 8] = ["", "#", "test", "test case", "id", "no", "coverage", "name"];

/// A test, and those of its cells that are no value of their parameter and were left open.
pub struct ReadTest {
    pub test: WrittenTest,
    pub unknown: Vec<String>,
}

struct Line {
    number: usize,
    cells: Vec<String>,
}

fn known(model: &ParameterModel, cells: &mut dyn Iterator<Item = &str>) -> usize {
    cells.filter(|cell| !cell.is_empty() && model.position(cell).is_some()).count()
}

/// The header, then the tests.
fn lines(source: &Source, model: &ParameterModel, warnings: &mut Warnings) -> Result<Vec<Line>> {
    let of_table = |table: &Table| {
        let most = table.top().iter().map(|row| known(model, &mut row.cells())).max().unwrap_or(0);
        let (header, rows) = table.under(|row| most > 0 && known(model, &mut row.cells()) == most)?;
        let line = |row: &Row| Line { number: row.line, cells: row.cells().map(str::to_owned).collect() };
        Some([header].into_iter().chain(rows).map(line).collect::<Vec<Line>>())
    };
    let missing = || Error::at(1, "no column is named after a parameter of the model");
    if source.has_parts() {
        return source.tables(warnings)?.iter().find_map(of_table).ok_or_else(missing);
    }
    let mut text = source.text(warnings)?;
    if acts::is_acts(&text) {
        text = acts::test_set(&text);
    }
    // PICT quotes nothing, so its quotes and commas are part of the values.
    let header = text.lines().next().unwrap_or("");
    if known(model, &mut header.split('\t').map(str::trim))
        > known(model, &mut header.split([',', ';']).map(str::trim)).saturating_sub(1)
    {
        let line = |(number, text): (usize, &str)| Line {
            number,
            cells: text.split('\t').map(|cell| cell.trim().to_owned()).collect(),
        };
        return Ok((1..).zip(text.lines()).filter(|(_, text)| !text.trim().is_empty()).map(line).collect());
    }
    of_table(&Table::parse(&text)?).ok_or_else(missing)
}

/// A cell may have been guarded or quoted for a spreadsheet, or have lost its own quotes or its negative prefix.
fn find_value(parameter: &Parameter, cell: &str) -> Option<usize> {
    let unquoted = || Some(cell.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
    let without_prefix = || {
        let has_name = |names: &[String]| names.iter().any(|name| name.chars().skip(1).eq(cell.chars()));
        parameter.values.iter().position(|value| {
            !cell.is_empty() && value.is_negative && value.name().starts_with('~') && has_name(&value.names)
        })
    };
    parameter
        .find(cell)
        .or_else(|| parameter.find(&formulas::unguarded(&unquoted().unwrap_or_else(|| cell.to_owned()))))
        .or_else(|| parameter.find(&format!("\"{cell}\"")))
        .or_else(without_prefix)
}

pub fn read(source: &Source, model: &ParameterModel, warnings: &mut Warnings) -> Result<Vec<ReadTest>> {
    let lines = source.locate(lines(source, model, warnings))?;
    source.locate(limits::check(lines.len().saturating_mul(model.parameters.len()), limits::CELLS, "cells"))?;
    let mut columns = vec![None; model.parameters.len()];
    let mut strays = Vec::new();
    // From the right, so that a first column of row numbers never takes a parameter's place.
    for (column, name) in lines[0].cells.iter().enumerate().rev() {
        match model.position(name).or_else(|| model.position(&formulas::unguarded(name))) {
            Some(parameter) if columns[parameter].is_none() => columns[parameter] = Some(column),
            _ if BOOKKEEPING.contains(&&*header_key(name)) => {}
            _ => strays.insert(0, name),
        }
    }
    if !strays.is_empty() {
        warnings.push(format!(
            "{}: these are not parameters of the model and were ignored: {}.",
            source.name,
            listed(strays)
        ));
    }
    let mut tests = Vec::new();
    for line in &lines[1..] {
        let mut cells = Vec::new();
        let mut unknown = Vec::new();
        for (parameter, column) in model.parameters.iter().zip(&columns) {
            let cell = column.map(|column| line.cells.get(column).map_or("", String::as_str));
            let value = cell.and_then(|cell| find_value(parameter, cell));
            if let Some(cell) = cell.filter(|cell| value.is_none() && !OPEN.contains(cell)) {
                unknown.push(format!("{} has no value {}", parameter.name, excerpt(cell)));
            }
            cells.push(value);
        }
        tests.push(ReadTest {
            test: WrittenTest { place: format!("{}, line {}", source.name, line.number), cells },
            unknown,
        });
    }
    Ok(tests)
}
