//! A worksheet's cells as text, through the workbook's shared strings and number formats.

use csv::StringRecord;
use rustc_hash::FxHashMap;

use super::package::{Package, Piece, unreadable};
use crate::input::{Result, Row, limits};

/// Gathers the text of a value or a string, but not formulas or the phonetic guides of Japanese.
#[derive(Default)]
struct Content {
    text: String,
    wanted: bool,
    phonetic: bool,
}

impl Content {
    fn hear(&mut self, piece: &Piece) {
        match piece {
            Piece::Open("rPh", _) => self.phonetic = true,
            Piece::Close("rPh") => self.phonetic = false,
            Piece::Open("t" | "v", _) => self.wanted = !self.phonetic,
            Piece::Text(part) if self.wanted => self.text.push_str(part),
            _ => self.wanted = false,
        }
    }

    fn take(&mut self) -> String {
        std::mem::take(&mut self.text).replace("_x000D_", "").replace("_x005F_", "_")
    }
}

fn shows_date(format: &str) -> bool {
    let mut codes = format.chars();
    while let Some(code) = codes.next() {
        match code.to_ascii_lowercase() {
            'd' | 'm' | 'y' | 'h' | 's' => return true,
            '"' => codes.find(|&end| end == '"'),
            '[' => codes.find(|&end| end == ']'),
            '\\' | '_' | '*' => codes.next(),
            _ => None,
        };
    }
    false
}

/// The place of column letters such as the `AB` of `AB7`.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0usize, |column, letter| 26 * column + usize::from(letter - b'A') + 1).checked_sub(1)
}

pub struct Lookup {
    strings: Vec<String>,
    /// For each cell style.
    is_date: Vec<bool>,
}

impl Lookup {
    pub fn read(package: &mut Package, strings_path: &str, styles_path: &str) -> Result<Self> {
        let (mut strings, mut content) = (Vec::new(), Content::default());
        package.walk(strings_path, &mut |piece| {
            content.hear(&piece);
            strings.extend(matches!(piece, Piece::Close("si")).then(|| content.take()));
            limits::check(strings.len(), limits::CELLS, "cells")
        })?;
        let (mut is_date, mut custom, mut in_cell_styles) = (Vec::new(), FxHashMap::default(), false);
        package.walk(styles_path, &mut |piece| {
            match piece {
                Piece::Open("numFmt", format) => {
                    custom.insert(format.get("numFmtId"), shows_date(&format.get("formatCode")));
                }
                Piece::Open("cellXfs", _) => in_cell_styles = true,
                Piece::Open("xf", style) if in_cell_styles => {
                    let id = style.get("numFmtId");
                    let built_in = matches!(id.parse::<u32>(), Ok(14..=22 | 27..=36 | 45..=47 | 50..=58));
                    is_date.push(custom.get(&id).copied().unwrap_or(built_in));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(Self { strings, is_date })
    }

    fn text(&self, kind: &str, style: &str, content: String) -> Result<String> {
        let place = |text: &str| text.trim().parse::<usize>().ok();
        let is_date = place(style).and_then(|style| self.is_date.get(style)) == Some(&true);
        Ok(match (kind, content.parse::<f64>()) {
            _ if content.is_empty() => content,
            ("s", _) => {
                let shared = place(&content).and_then(|place| self.strings.get(place));
                shared.ok_or_else(|| unreadable("a cell's text is missing"))?.clone()
            }
            ("b", _) => (content == "1").to_string(),
            // Not a bare number, so that a cost that Excel turned into a date is refused.
            ("" | "n", Ok(number)) if is_date => format!("date {number}"),
            ("" | "n", Ok(number)) => number.to_string(),
            _ => content,
        })
    }

    pub fn rows(&self, package: &mut Package, path: &str) -> Result<Vec<Row>> {
        let (mut rows, mut record, mut content) = (Vec::new(), StringRecord::new(), Content::default());
        let (mut line, mut next_column, mut cells, mut characters) = (0usize, 0, 0, 0);
        let (mut kind, mut style) = (String::new(), String::new());
        package.walk(path, &mut |piece| {
            content.hear(&piece);
            match piece {
                Piece::Open("row", row) => {
                    (line, next_column) = (row.get("r").parse().unwrap_or(line.saturating_add(1)), 0);
                }
                Piece::Open("c", cell) => {
                    next_column = column_of(&cell.get("r")).unwrap_or(next_column) + 1;
                    (kind, style) = (cell.get("t"), cell.get("s"));
                }
                Piece::Close("c") => {
                    let text = self.text(&kind, &style, content.take()).map_err(|error| error.on_line(line))?;
                    if !text.is_empty() {
                        cells += next_column.saturating_sub(record.len()).max(1);
                        characters += text.len();
                        limits::check(rows.len() + 1, limits::ROWS, "rows")
                            .and(limits::check(next_column, limits::COLUMNS, "columns"))
                            .and(limits::check(cells, limits::CELLS, "cells"))
                            .and(limits::check(characters, limits::UNPACKED_BYTES, "characters"))
                            .map_err(|error| error.on_line(line))?;
                        (record.len() + 1..next_column).for_each(|_| record.push_field(""));
                        record.push_field(&text);
                    }
                }
                Piece::Close("row") => {
                    rows.extend(Some(Row::new(line, std::mem::take(&mut record))).filter(|row| row.width() > 0));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_and_colours_in_a_format_do_not_make_it_a_date() {
        for format in ["General", "0.0 \"days\"", "0\\h", "[Red]#,##0.00", "[$USD] 0"] {
            assert!(!shows_date(format), "{format}");
        }
        assert!(shows_date("d-mmm") && shows_date("[$-409]DD.MM.YYYY"));
    }

    #[test]
    fn columns_count_in_letters() {
        assert_eq!(["A1", "Z9", "AB7", ""].map(column_of), [Some(0), Some(25), Some(27), None]);
    }
}
