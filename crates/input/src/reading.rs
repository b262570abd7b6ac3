//! How a table is read: the user's corrections on the way in, and what was made of it on the way out.

use serde::{Deserialize, Serialize};

use super::{Error, Mend, Result, Source, Table, Warnings, excerpt, header_key, listed};

/// The corrections that any table can have.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TableOptions {
    pub sheet: Option<String>,
    /// The header's line, or 0 where there is none.
    pub header: Option<usize>,
    pub decimal: Option<char>,
    pub mends: Vec<Mend>,
    /// Go on with a reading that is not sure, instead of asking.
    pub accepted: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub question: String,
    /// What to add on the command line.
    pub flags: String,
}

/// A column with its role, above its first cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnReading {
    pub place: usize,
    /// What names the column in options.
    pub key: String,
    pub name: String,
    pub role: String,
    /// One for each of the reading's `lines`.
    pub cells: Vec<String>,
    /// A few different cells from anywhere in the column.
    pub samples: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Word {
    pub text: String,
    /// Empty where the word has none yet.
    pub meaning: String,
    pub count: usize,
}

/// What the words in the columns of one role stand for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordScale {
    pub role: String,
    pub words: Vec<Word>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// The reading in one line.
    pub summary: String,
    pub doubt: Option<Doubt>,
    /// The same for all files with the same headers.
    pub signature: String,
    pub sheets: Vec<String>,
    pub sheet: String,
    /// The header's line, or 0 where there is none.
    pub header: usize,
    /// The lines that could be the header.
    pub top: Vec<TopLine>,
    /// The lines whose cells are shown.
    pub lines: Vec<usize>,
    /// The first columns that are not empty.
    pub columns: Vec<ColumnReading>,
    pub unshown_columns: usize,
    pub scales: Vec<WordScale>,
    /// The cost's unit in a backlog, and where the items are in a table of tests.
    pub variant: String,
    /// The file's format leaves no choice of header, and its cells are not shown as written.
    pub is_converted: bool,
    /// The file holds more than the answer uses.
    pub has_spare: bool,
    /// On request.
    #[serde(skip)]
    pub used: Option<UsedCells>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TopLine {
    pub line: usize,
    /// The start of its cells.
    pub text: String,
}

/// The columns of a table that its answer uses.
#[derive(Clone, Debug, PartialEq)]
pub struct UsedCells {
    pub csv: String,
    pub roles: Vec<&'static str>,
}

pub struct ChosenTable {
    pub table: Table,
    /// As far as the choice settles it.
    pub reading: Reading,
}

/// A file that is to be read as a table.
#[derive(Clone, Copy)]
pub struct TableInput<'a> {
    pub source: &'a Source,
    pub options: &'a TableOptions,
    pub wants_used_cells: bool,
    /// Hears how the table was read, also where reading then fails.
    pub show: &'a dyn Fn(Reading),
}

impl<'a> TableInput<'a> {
    #[cfg(any(test, feature = "testing"))]
    pub fn of(source: &'a Source) -> Self {
        static PROPOSED: TableOptions =
            TableOptions { sheet: None, header: None, decimal: None, mends: Vec::new(), accepted: false };
        Self { source, options: &PROPOSED, wants_used_cells: false, show: &|_| {} }
    }

    /// Takes the chosen sheet, or else the first of the greatest `merit`, with the user's mends. Starts its reading.
    pub fn choose(
        &self,
        mut tables: Vec<Table>,
        merit: &dyn Fn(&Table) -> usize,
        warnings: &mut Warnings,
    ) -> Result<ChosenTable> {
        let sheets: Vec<String> =
            tables.iter().map(|table| table.sheet.clone()).filter(|name| !name.is_empty()).collect();
        let signature = signature(&tables);
        let place = match &self.options.sheet {
            Some(name) => find_sheet(&sheets, name)?,
            None if tables.len() == 1 => 0,
            None => (0..tables.len()).rev().max_by_key(|&place| merit(&tables[place])).unwrap_or(0),
        };
        let mut table = tables.swap_remove(place);
        if sheets.len() > 1 && self.options.sheet.is_none() {
            let others = listed(sheets.iter().filter(|&name| *name != table.sheet));
            warnings.push(format!("The sheet {} was read, and not: {others}.", excerpt(&table.sheet)));
        }
        table.decimal = self.options.decimal.or(table.decimal);
        for mend in &self.options.mends {
            table.mend(mend)?;
        }
        let has_spare = !sheets.is_empty() || !self.options.mends.is_empty();
        let reading = Reading { signature, sheets, sheet: table.sheet.clone(), has_spare, ..Reading::default() };
        Ok(ChosenTable { table, reading })
    }

    /// A doubt ends the reading, unless the user has accepted it.
    pub fn settle(&self, doubt: Option<&Doubt>, warnings: &mut Warnings) -> Result<()> {
        match doubt {
            Some(doubt) if !self.options.accepted => Err(Error::unsure(&doubt.question)),
            Some(doubt) => {
                warnings.push(format!("Read as proposed, although {}.", doubt.question));
                Ok(())
            }
            None => Ok(()),
        }
    }
}

fn find_sheet(sheets: &[String], wanted: &str) -> Result<usize> {
    let by_name = sheets.iter().position(|name| header_key(name) == header_key(wanted));
    let by_number = || (1..=sheets.len()).position(|number| number.to_string() == wanted);
    by_name.or_else(by_number).ok_or_else(|| match sheets {
        [] => Error::input("this is not a workbook, so no sheet can be chosen"),
        _ => Error::input(format!("no sheet is named {}; there are: {}", excerpt(wanted), listed(sheets))),
    })
}

/// The FNV-1a hash of the widest header. Browsers store it, so it must not change.
fn signature(tables: &[Table]) -> String {
    let headers = tables.iter().map(|table| &table.rows[table.first_full_row()]);
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for cell in headers.max_by_key(|row| row.filled()).iter().flat_map(|row| row.cells().take(row.width())) {
        for byte in cell.bytes().chain([0]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
    format!("{hash:x}")
}
