//! How a table is read: the user's corrections on the way in, and what was made of it on the way out.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Doubt, Error, Mend, Result, Row, Source, Table, Warnings, excerpt, header_key, listed};

/// The corrections that any table can have.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TableOptions {
    pub sheet: Option<String>,
    /// The header's line, or 0 where there is none.
    pub header: Option<usize>,
    pub decimal: Option<char>,
    pub mends: Vec<Mend>,
    /// Roles that override the proposal, by line.
    pub rows: BTreeMap<usize, RowRole>,
    /// The table holds nothing but its data, as one that was typed into the page or cut out for a link does.
    pub is_bare: bool,
    /// Go on with the guesses of a reading that is not sure, instead of asking.
    pub accepted: bool,
    /// The same for these questions only.
    pub accepted_questions: Vec<String>,
    /// Whether the reading has the cells of every row, however many there are.
    #[serde(skip)]
    pub shows_all_rows: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RowRole {
    /// Like the other rows.
    Data,
    Ignored,
    /// The costs of the tests.
    Cost,
}

/// A row that is unlike the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OddRow {
    pub line: usize,
    /// The start of its cells.
    pub text: String,
    pub role: RowRole,
}

/// How well a sheet suits a workspace. Of sheets that are equally like it, the largest is only a guess.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    pub likeness: usize,
    pub size: usize,
    /// Whether its name alone says that it is the one.
    pub is_named: bool,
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
    pub doubts: Vec<Doubt>,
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
    pub unshown_rows: usize,
    /// The line of a row that is added, where one can be.
    pub next_line: Option<usize>,
    /// In a backlog, the id of the row on each of these lines.
    pub ids: BTreeMap<usize, String>,
    /// The first columns that are not empty.
    pub columns: Vec<ColumnReading>,
    pub unshown_columns: usize,
    pub odd_rows: Vec<OddRow>,
    pub scales: Vec<WordScale>,
    /// The cost's unit in a backlog, and where the items are in a table of tests.
    pub variant: String,
    /// Which end of a backlog's numbered priorities is urgent, `low` or `high`. Empty for other priorities.
    pub urgent: String,
    /// The file's format leaves no choice of header, and its cells are not shown as written.
    pub is_converted: bool,
    /// The file holds more than the answer uses.
    pub has_spare: bool,
    /// On request.
    #[serde(skip)]
    pub used: Option<UsedCells>,
}

impl Reading {
    /// Shows the row with its role, unless there are too many to look through.
    pub fn add_odd_row(&mut self, row: &Row, role: RowRole) {
        const SHOWN: usize = 40;
        if self.odd_rows.len() < SHOWN {
            self.odd_rows.push(OddRow { line: row.line, text: row.start(), role });
        }
    }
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
    pub decimal: Option<char>,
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
        static PROPOSED: std::sync::LazyLock<TableOptions> = std::sync::LazyLock::new(TableOptions::default);
        Self { source, options: &PROPOSED, wants_used_cells: false, show: &|_| {} }
    }

    /// Takes the chosen sheet, or else the first of the greatest `merit`, with the user's mends. Starts its reading.
    pub fn choose(&self, mut tables: Vec<Table>, merit: &dyn Fn(&Table) -> Merit) -> Result<ChosenTable> {
        let sheets: Vec<String> =
            tables.iter().map(|table| table.sheet.clone()).filter(|name| !name.is_empty()).collect();
        let signature = signature(&tables);
        let mut doubts = Vec::new();
        let place = match &self.options.sheet {
            Some(name) => find_sheet(&sheets, name)?,
            None if tables.len() == 1 => 0,
            None => best_sheet(&sheets, &tables.iter().map(merit).collect::<Vec<_>>(), &mut doubts),
        };
        let mut table = tables.swap_remove(place);
        table.decimal = self.options.decimal.or(table.decimal);
        for mend in &self.options.mends {
            table.mend(mend)?;
        }
        if let Some(line) = self.options.rows.keys().find(|&&line| table.rows.iter().all(|row| row.line != line)) {
            return Err(Error::input(format!("no row starts on line {line}")));
        }
        let has_spare = !sheets.is_empty() || !self.options.mends.is_empty() || table.is_assembled;
        let sheet = table.sheet.clone();
        Ok(ChosenTable {
            table,
            reading: Reading { doubts, signature, sheets, sheet, has_spare, ..Reading::default() },
        })
    }

    /// Asks about all doubts at once, unless the user has accepted their guesses.
    pub fn settle(&self, doubts: &[Doubt], warnings: &mut Warnings) -> Result<()> {
        if doubts.is_empty() {
            return Ok(());
        }
        let all = doubts.iter().map(Doubt::to_string).collect::<Vec<_>>().join("; ");
        let is_accepted = |doubt: &Doubt| self.options.accepted_questions.contains(&doubt.question);
        if !self.options.accepted && !doubts.iter().all(is_accepted) {
            return Err(Error::unsure(all));
        }
        warnings.push(format!("Read as guessed, although {all}."));
        Ok(())
    }
}

fn best_sheet(sheets: &[String], merits: &[Merit], doubts: &mut Vec<Doubt>) -> usize {
    let best = (0..merits.len()).rev().max_by_key(|&place| merits[place]).unwrap_or(0);
    let rivals: Vec<&String> = sheets
        .iter()
        .zip(merits)
        .filter(|(_, merit)| {
            merit.likeness == merits[best].likeness
                || (merit.is_named && !merits[best].is_named && merit.size > merits[best].size)
        })
        .map(|(name, _)| name)
        .collect();
    if rivals.len() > 1 {
        let question = format!("any of these sheets could be meant: {}", listed(rivals));
        doubts.push(Doubt::new(question, &sheets[best], format!("--sheet {:?}", sheets[best])));
    }
    best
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
