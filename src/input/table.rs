//! Delimited text as rows of trimmed cells.

use csv::{ReaderBuilder, StringRecord};

use super::{Error, NumberStyle, Result, formulas, limits};

#[derive(Debug)]
pub struct Row {
    pub line: usize,
    cells: StringRecord,
}

impl Row {
    pub fn new(line: usize, mut cells: StringRecord) -> Self {
        if cells.as_slice().contains('\'') {
            cells = cells.iter().map(formulas::unguarded).collect();
        }
        Self { line, cells }
    }

    /// Cells beyond the row's end are empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", trimmed)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(trimmed)
    }

    /// One past the last cell that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }

    pub fn repeats(&self, other: &Self) -> bool {
        self.cells().eq(other.cells())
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
#[derive(Debug)]
pub struct Table {
    pub rows: Vec<Row>,
    semicolons: bool,
    typed_numbers: bool,
}

impl Table {
    pub fn of_workbook(rows: Vec<Row>) -> Self {
        Self { rows, semicolons: false, typed_numbers: true }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let hint = text.lines().next().and_then(|first| first.trim_matches('"').strip_prefix("sep="));
        let declared = hint.and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
        let delimiter = declared.unwrap_or_else(|| sniff(text));
        check_shape(text, delimiter)?;
        let (mut rows, mut line, mut seen) = (Vec::new(), 1, 0);
        let (mut reader, mut record, mut is_hint) = (reader(text, delimiter), StringRecord::new(), declared.is_some());
        while reader.read_record(&mut record).map_err(|error| Error::at(line, error.to_string()))? {
            if std::mem::take(&mut is_hint) {
                continue;
            }
            // The reader's own line count leaves out the blank lines before a record.
            let from = record.position().map_or(seen, |position| position.byte() as usize);
            let start = from + text.as_bytes()[from..].iter().take_while(|&&byte| byte == b'\n').count();
            line += text.as_bytes()[seen..start].iter().filter(|&&byte| byte == b'\n').count();
            seen = start;
            // A clone would be as large as the longest row so far.
            let mut cells = StringRecord::with_capacity(record.as_slice().len(), record.len());
            cells.extend(&record);
            let row = Row::new(line, cells);
            // Text copied from a chat or a wiki may still be in its code fence.
            if row.width() > usize::from(row.cell(0).starts_with("```")) {
                rows.push(row);
                limits::check(rows.len(), limits::ROWS, "rows").map_err(|error| error.on_line(line))?;
            }
        }
        if rows.is_empty() {
            return Err(Error::input("the table is empty"));
        }
        Ok(Self { rows, semicolons: delimiter == b';', typed_numbers: false })
    }

    /// The first row near the top that `is_header`, and the rows under it, less any repeats of the header.
    pub fn under(&self, is_header: impl Fn(&Row) -> bool) -> Option<(&Row, Vec<&Row>)> {
        let place = self.rows.iter().take(30).position(is_header)?;
        let header = &self.rows[place];
        Some((header, self.rows[place + 1..].iter().filter(|row| !row.repeats(header)).collect()))
    }

    pub fn number_style<'a>(&self, cells: impl IntoIterator<Item = &'a str>) -> NumberStyle {
        if self.typed_numbers { NumberStyle::TYPED } else { NumberStyle::of(cells, self.semicolons) }
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// The delimiter that splits the most of the first rows; then the one that splits them most evenly.
fn sniff(text: &str) -> u8 {
    let head = &text[..text.floor_char_boundary(1 << 20)];
    let score = |delimiter: u8| {
        let records = reader(head, delimiter).into_byte_records().take(60).flatten();
        let widths: Vec<usize> = records.map(|record| record.len()).filter(|&width| width > 1).collect();
        let agreeing = |width: &usize| (widths.iter().filter(|other| *other == width).count(), *width);
        let (even, width) = widths.iter().map(agreeing).max().unwrap_or_default();
        (widths.len() + even, width)
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(|&delimiter| score(delimiter)).unwrap_or(b',')
}

/// Applies the limits before anything is allocated, and finds a quote that would swallow the rest of the file.
fn check_shape(text: &str, delimiter: u8) -> Result<()> {
    let (mut line, mut columns, mut cells) = (1, 1, 0);
    let (mut opened_on, mut may_open, mut closed_from) = (None, true, None);
    for byte in text.bytes() {
        line += usize::from(byte == b'\n');
        if opened_on.is_some() {
            closed_from = opened_on.take_if(|_| byte == b'"');
        } else if byte == b'"' && may_open {
            opened_on = closed_from.take().or(Some(line));
        } else {
            may_open = byte == delimiter || byte == b'\n';
            if let Some(from) = closed_from.take().filter(|&from| from < line && !may_open && byte > b' ') {
                return Err(Error::at(
                    from,
                    format!("a stray quote opens here and swallows the rows up to line {line}"),
                ));
            }
            if may_open {
                columns = if byte == b'\n' { 1 } else { columns + 1 };
                cells += 1;
                limits::check(columns, limits::COLUMNS, "columns")
                    .and_then(|()| limits::check(cells, limits::CELLS, "cells"))
                    .map_err(|error| error.on_line(line))?;
            }
        }
    }
    opened_on.map_or(Ok(()), |line| Err(Error::at(line, "a quote opens here and never closes")))
}

/// A header in lower case with single spaces between its words, for matching.
pub fn header_key(header: &str) -> String {
    let words = header.split(|c: char| c.is_whitespace() || c == '_' || c == '-').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").to_lowercase().chars().map(narrow).collect()
}

/// East Asian keyboards type full-width forms of the ASCII characters.
pub fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
}

/// Whether a row with this name is a spreadsheet's sum rather than data.
pub fn is_total(name: &str) -> bool {
    ["total", "totals", "sum", "grand total"].contains(&header_key(name).trim_end_matches(':'))
}

/// The many ways to write yes and no in a cell.
pub fn truth(cell: &str) -> Option<bool> {
    const YES: [&str; 13] =
        ["1", "+", "x", "y", "yes", "true", "on", "pos", "positive", "✓", "wahr", "vrai", "verdadero"];
    const NO: [&str; 13] =
        ["0", "-", "−", "–", "n", "no", "false", "off", "neg", "negative", "falsch", "faux", "falso"];
    if cell.len() > 1 && cell.starts_with(['0', '1']) && !cell.as_bytes()[1].is_ascii_digit() {
        return cell
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|number| [0.0, 1.0].contains(number))
            .map(|number: f64| number == 1.0);
    }
    let among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(cell));
    if among(&YES) { Some(true) } else { among(&NO).then_some(false) }
}
