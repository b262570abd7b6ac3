//! Reads the first sheet of an .xlsx workbook that holds a table.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use csv::StringRecord;

use super::{Error, Result, Row, Table, Warnings, limits};

fn unreadable(cause: impl Display) -> Error {
    Error::input(format!("this is not a readable .xlsx workbook ({cause})"))
}

pub fn read(bytes: &[u8], warnings: &mut Warnings) -> Result<Table> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let visible = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    for name in &names {
        let rows = read_sheet(&mut workbook, name)?;
        if rows.iter().filter(|row| row.filled() > 1).count() > 1 {
            if names.len() > 1 {
                warnings.push(format!("The workbook has {} sheets; only \"{name}\" was read.", names.len()));
            }
            return Ok(Table::of_workbook(rows));
        }
    }
    Err(Error::input("no sheet of the workbook holds a table"))
}

/// Unpacks into nothing, because an archive's stated sizes may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = limits::UNPACKED_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let stated = part.size();
        let size = if stated > room {
            stated
        } else {
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?
        };
        room = room.checked_sub(size).ok_or_else(|| {
            Error::input(format!("the workbook unpacks to more than the limit of {} MB", limits::UNPACKED_BYTES >> 20))
        })?;
    }
    Ok(())
}

fn read_sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Vec<Row>> {
    let Ok(mut cells) = workbook.worksheet_cells_reader(name) else { return Ok(Vec::new()) };
    let mut records: Vec<(usize, StringRecord)> = Vec::new();
    let (mut count, mut size) = (0, 0);
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let (line, column) = ((cell.get_position().0 as usize).saturating_add(1), cell.get_position().1 as usize);
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => number.to_string(),
            DataRef::Float(number) => number.to_string(),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::SharedString(text) => (*text).to_owned(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
            // Not a bare number, so that a cost that Excel turned into a date is refused.
            DataRef::DateTime(date) => format!("date {}", date.as_f64()),
            DataRef::Error(error) => error.to_string(),
        };
        if records.last().is_none_or(|(last, _)| *last != line) {
            records.push((line, StringRecord::new()));
        }
        let rows = records.len();
        let record = &mut records[rows - 1].1;
        count += column.saturating_add(1).saturating_sub(record.len());
        size += text.len();
        limits::check(rows, limits::ROWS, "rows")
            .and(limits::check(column, limits::COLUMNS, "columns"))
            .and(limits::check(count, limits::CELLS, "cells"))
            .and(limits::check(size, limits::UNPACKED_BYTES, "characters"))
            .map_err(|error| error.on_line(line))?;
        (record.len()..column).for_each(|_| record.push_field(""));
        record.push_field(&text);
    }
    Ok(records.into_iter().map(|(line, cells)| Row::new(line, cells)).filter(|row| row.width() > 0).collect())
}
