//! The merged cells of an .ods workbook, which calamine does not report.

use calamine::Dimensions;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::damaged;
use crate::{Result, limits};

fn count(element: &BytesStart, name: &str) -> u32 {
    let attribute = element.try_get_attribute(name).ok().flatten();
    attribute.and_then(|attribute| attribute.value.parse().ok()).unwrap_or(1).max(1)
}

/// For each sheet, in order. Also refuses repeats that would fill more cells than the limit.
pub fn merged_ranges(content: &str) -> Result<Vec<Vec<Dimensions>>> {
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let mut sheets: Vec<Vec<Dimensions>> = Vec::new();
    let mut row = 0u32;
    let mut next_row = 0u32;
    let mut column = 0u32;
    let mut width = 0u32;
    loop {
        let element = match reader.read_event().map_err(damaged)? {
            Event::Start(element) => element,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match element.name().as_ref() {
            "table:table" => {
                sheets.push(Vec::new());
                next_row = 0;
                width = 0;
            }
            "table:table-row" => {
                row = next_row;
                column = 0;
                next_row = row.saturating_add(count(&element, "table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let bottom = row.saturating_add(count(&element, "table:number-rows-spanned") - 1);
                let right = column.saturating_add(count(&element, "table:number-columns-spanned") - 1);
                if let Some(ranges) = sheets.last_mut().filter(|_| (bottom, right) != (row, column)) {
                    ranges.push(Dimensions::new((row, column), (bottom, right)));
                }
                column = column.saturating_add(count(&element, "table:number-columns-repeated"));
                if matches!(element.try_get_attribute("office:value-type"), Ok(Some(_))) {
                    width = width.max(column);
                    limits::check((next_row as usize).saturating_mul(width as usize), limits::CELLS, "cells")?;
                }
            }
            _ => {}
        }
    }
}
