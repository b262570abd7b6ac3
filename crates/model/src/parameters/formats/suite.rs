//! The user's tests: a table with a column for each parameter, as PICT prints it and reads it for seeding.

use input::{
    Decimal, Error, NumberStyle, Result, Row, Source, Table, Warnings, excerpt, formulas, header_key, limits, listed,
};

use super::acts;
use crate::parameters::{Parameter, ParameterModel, WrittenTest};

const OPEN: [&str; 4] = ["", "*", "?", "-"];
const BOOKKEEPING: [&str; 8] = ["", "#", "test", "test case", "id", "no", "coverage", "name"];

/// A test, and those of its cells that are no value of their parameter and were left open.
pub struct ReadTest {
    pub test: WrittenTest,
    pub unknown: Vec<String>,
    /// 0 unless the table is one of priorities.
    pub weight: Decimal,
}

struct Line {
    number: usize,
    cells: Vec<String>,
}

/// The header, then the tests.
struct Lines {
    lines: Vec<Line>,
    style: NumberStyle,
}

fn known(model: &ParameterModel, cells: &mut dyn Iterator<Item = &str>) -> usize {
    cells.filter(|cell| !cell.is_empty() && model.position(cell).is_some()).count()
}

fn lines(source: &Source, model: &ParameterModel, warnings: &mut Warnings) -> Result<Lines> {
    let of_table = |table: &Table| {
        let most = table.top().iter().map(|row| known(model, &mut row.cells())).max().unwrap_or(0);
        let (header, rows) = table.under(|row| most > 0 && known(model, &mut row.cells()) == most)?;
        let line = |row: &Row| Line { number: row.line, cells: row.cells().map(str::to_owned).collect() };
        let style = table.number_style(rows.iter().flat_map(|row| row.cells()));
        Some(Lines { lines: [header].into_iter().chain(rows).map(line).collect(), style })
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
        let lines = (1..).zip(text.lines()).filter(|(_, text)| !text.trim().is_empty()).map(line).collect();
        return Ok(Lines { lines, style: NumberStyle::default() });
    }
    of_table(&Table::parse(&text)?).ok_or_else(missing)
}

/// The table without the columns that are no parameter's.
pub fn used_cells(source: &Source, model: &ParameterModel) -> Result<Vec<Vec<String>>> {
    let lines = lines(source, model, &mut Vec::new())?.lines;
    let is_parameter =
        |name: &str| model.position(name).or_else(|| model.position(&formulas::unguarded(name))).is_some();
    let columns: Vec<usize> =
        (0..lines[0].cells.len()).filter(|&column| is_parameter(&lines[0].cells[column])).collect();
    let used =
        |line: &Line| columns.iter().map(|&column| line.cells.get(column).cloned().unwrap_or_default()).collect();
    Ok(lines.iter().map(used).collect())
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

/// A model may have a parameter called Weight too. The weight is then the last column of that name.
fn weight_column(header: &Line, model: &ParameterModel) -> Result<usize> {
    let is_weight = |name: &String| ["weight", "weights", "priority"].contains(&&*header_key(name));
    let is_spare = |column: usize| {
        let parameter = model.position(&header.cells[column]);
        parameter.is_none() || header.cells[..column].iter().any(|name| model.position(name) == parameter)
    };
    let column = (0..header.cells.len()).rfind(|&column| is_weight(&header.cells[column]) && is_spare(column));
    column.ok_or_else(|| Error::at(header.number, "priorities need a column named weight"))
}

fn weights(lines: &[Line], column: usize, style: NumberStyle) -> Result<Vec<Decimal>> {
    let read = |line: &Line| {
        let cell = line.cells.get(column).map_or("", String::as_str);
        style.read(cell).map_err(|error| Error::at(line.number, format!("the weight {}", error.cause)))
    };
    lines.iter().map(read).collect()
}

/// `is_weighted` says that the table is one of priorities.
pub fn read(
    source: &Source,
    model: &ParameterModel,
    is_weighted: bool,
    warnings: &mut Warnings,
) -> Result<Vec<ReadTest>> {
    let Lines { lines, style } = source.locate(lines(source, model, warnings))?;
    source.locate(limits::check(lines.len().saturating_mul(model.parameters.len()), limits::CELLS, "cells"))?;
    let mut columns = vec![None; model.parameters.len()];
    let mut strays = Vec::new();
    let weight_column = is_weighted.then(|| source.locate(weight_column(&lines[0], model))).transpose()?;
    let weights = match weight_column {
        Some(column) => source.locate(weights(&lines[1..], column, style))?,
        None => vec![Decimal::ZERO; lines.len() - 1],
    };
    // From the right, so that a first column of row numbers never takes a parameter's place.
    for (column, name) in lines[0].cells.iter().enumerate().rev().filter(|&(column, _)| Some(column) != weight_column) {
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
    for (line, weight) in lines[1..].iter().zip(weights) {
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
            weight,
        });
    }
    Ok(tests)
}
