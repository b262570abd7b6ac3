//! Reads the visible sheets of a workbook with calamine.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, Dimensions, Ods, Range, Reader, SheetType, SheetVisible, Xls, Xlsb, Xlsx};

use super::sheet::{Sheet, text_of};
use super::{Archive, Parts, damaged, entry_bytes, spans};
use crate::cells::UNCALCULATED;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub enum Format {
    Xlsx,
    Xlsb,
    Xls,
    Ods,
}

type Bytes<'a> = Cursor<&'a [u8]>;

fn unreadable(cause: impl Display) -> Error {
    let cause = cause.to_string();
    if cause.to_lowercase().contains("password") {
        return Error::input("the workbook is protected by a password; save it without one");
    }
    Error::input(format!("this is not a readable workbook ({cause})"))
}

pub(super) fn read(bytes: &[u8], format: Format) -> Result<Parts> {
    let read = || match format {
        Format::Xlsx => xlsx(bytes),
        Format::Xlsb => dense(Xlsb::new(Cursor::new(bytes)).map_err(unreadable)?, |book, name, _| {
            book.merge_cells_by_sheet_name(name).unwrap_or_default()
        }),
        Format::Xls => match Xls::new(Cursor::new(bytes)) {
            Ok(book) => dense(book, |book, name, _| book.merge_cells_by_sheet_name(name).unwrap_or_default()),
            // An encrypted .xlsx has the same container as an .xls, and only its own reader says so.
            Err(error) => Err(match Xlsx::new(Cursor::new(bytes)) {
                Err(locked @ calamine::XlsxError::Password) => unreadable(locked),
                _ => unreadable(error),
            }),
        },
        Format::Ods => ods(bytes),
    };
    // calamine indexes by what the file says, and so may panic on a damaged one.
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

struct SheetName {
    /// Among all sheets, hidden ones too.
    place: usize,
    name: String,
}

fn visible_sheets<'a>(book: &impl Reader<Bytes<'a>>) -> Vec<SheetName> {
    let mut sheets = Vec::new();
    for (place, sheet) in book.sheets_metadata().iter().enumerate() {
        if sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet {
            sheets.push(SheetName { place, name: sheet.name.clone() });
        }
    }
    sheets
}

fn finish(parts: &mut Parts, name: &str, mut sheet: Sheet, merged: Vec<Dimensions>) -> Result<()> {
    for range in merged {
        sheet.merge(range)?;
    }
    parts.push(name, &sheet.to_csv())
}

/// Cell by cell, so that one stray cell far from the others costs no memory.
fn xlsx(bytes: &[u8]) -> Result<Parts> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut parts = Parts::default();
    for SheetName { name, .. } in visible_sheets(&book) {
        let mut sheet = Sheet::default();
        let mut cells = book.worksheet_cells_reader(&name).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
            let text = match Data::from(cell.value) {
                Data::Empty if cell.formula.is_some() => UNCALCULATED.to_owned(),
                data => text_of(&data),
            };
            let (row, column) = cell.pos;
            sheet.put(row, column, text)?;
        }
        drop(cells);
        finish(&mut parts, &name, sheet, book.merge_cells_by_sheet_name(&name).map_err(unreadable)?)?;
    }
    Ok(parts)
}

fn ods(bytes: &[u8]) -> Result<Parts> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    let index = archive.index_for_name("content.xml").ok_or_else(|| unreadable("it has no content"))?;
    let merged = spans::merged_ranges(&String::from_utf8_lossy(&entry_bytes(&mut archive, index)?))?;
    dense(Ods::new(Cursor::new(bytes)).map_err(unreadable)?, |_, _, place| {
        merged.get(place).cloned().unwrap_or_default()
    })
}

/// For the formats whose sheets calamine gives whole. `merged` takes a sheet's name and place.
fn dense<'a, Book: Reader<Bytes<'a>, Error: Display>>(
    mut book: Book,
    merged: impl Fn(&mut Book, &str, usize) -> Vec<Dimensions>,
) -> Result<Parts> {
    let mut parts = Parts::default();
    for SheetName { place, name } in visible_sheets(&book) {
        let mut sheet = Sheet::default();
        let values = book.worksheet_range(&name).map_err(unreadable)?;
        for UsedCell { row, column, content } in used_cells(&values) {
            sheet.put(row, column, text_of(content))?;
        }
        for UsedCell { row, column, .. } in used_cells(&book.worksheet_formula(&name).unwrap_or_default()) {
            if values.get_value((row, column)).is_none_or(|data| *data == Data::Empty) {
                sheet.put(row, column, UNCALCULATED.to_owned())?;
            }
        }
        finish(&mut parts, &name, sheet, merged(&mut book, &name, place))?;
    }
    Ok(parts)
}

struct UsedCell<'a, T> {
    row: u32,
    column: u32,
    content: &'a T,
}

fn used_cells<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = UsedCell<'_, T>> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, content)| UsedCell {
        row: top + row as u32,
        column: left + column as u32,
        content,
    })
}
