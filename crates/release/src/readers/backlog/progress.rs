//! Tells finished and dropped work from open work.

use input::{Doubt, Phrase, Row, cells, flag, listed, spaced, truth};

use super::headers::HEADERS;
use super::sheet::{Sheet, WORDS};
use super::words::Scale;
use crate::ColumnRole::{Cost, Dropped, Finished, Resolution, Status};
use crate::Options;
use crate::readers::draft::Progress;

pub fn usual_status(cell: &str) -> Option<&'static str> {
    match truth(cell) {
        Some(ticked) if cell != "1" => Some(if ticked { "done" } else { "open" }),
        _ if ["⏳", "⭕", "🚧", "🔄", "🔲", "⬜"].contains(&cell) => Some("open"),
        _ if cell == "100%" => Some("done"),
        _ if cell.ends_with('%') && share(cell).is_some() => Some("open"),
        _ => WORDS.find("status", cell).map(|entry| entry.meaning).or_else(|| by_all_words(cell)),
    }
}

/// Work is closed only where every word says so: "Fixed, needs retest" is not.
fn by_all_words(status: &str) -> Option<&'static str> {
    let mut phrases = WORDS.phrases("status", status);
    let names_period = phrases.iter().any(|phrase| WORDS.has("period", &phrase.text));
    let is_filler = |Phrase { text, entry }: &Phrase| {
        entry.is_none()
            && (!text.contains(char::is_alphabetic) || WORDS.has("period", text) || WORDS.has("filler", text))
    };
    phrases.retain(|phrase| !is_filler(phrase));
    let count = |meaning: &str| {
        phrases.iter().filter(|phrase| phrase.entry.is_some_and(|entry| entry.meaning == meaning)).count()
    };
    let [open, done, dropped] = ["open", "done", "dropped"].map(count);
    match phrases.first() {
        None => names_period.then_some("open"),
        Some(first) if first.entry.is_none() && WORDS.has("not yet", &first.text) => Some("open"),
        _ if done + dropped == phrases.len() => Some(if dropped > 0 { "dropped" } else { "done" }),
        _ => (open > 0 && done + dropped == 0).then_some("open"),
    }
}

fn share(cell: &str) -> Option<f64> {
    cells::number(cell.trim_end_matches(['%', ' ']))
}

/// Whether a cell could say that its row is finished or not.
pub fn is_mark(cell: &str) -> bool {
    cells::is_date(cell)
        || cells::is_placeholder(cell)
        || truth(cell).is_some()
        || cell.ends_with('%')
        || usual_status(cell).is_some()
}

/// The words of a header such as "Done in sprint", where one of them is a period.
pub fn period_header(header: &str) -> Option<Vec<Phrase>> {
    Some(WORDS.phrases("status", &spaced(header)))
        .filter(|words| words.iter().any(|word| WORDS.has("period", &word.text)))
}

pub struct Judge {
    pub statuses: Scale,
    /// The status columns that hold a category.
    categories: Vec<usize>,
    /// The columns of marks in which a finished row has 100 rather than 1.
    percentages: Vec<usize>,
    /// Those in which it has the sprint that finished it.
    periods: Vec<usize>,
}

impl Judge {
    pub fn of(sheet: &Sheet, options: &Options) -> Self {
        let mut statuses = Scale::of(&mut sheet.grid.rows.iter().flat_map(|row| sheet.texts(row, Status)));
        statuses.assume(&usual_status);
        statuses.correct(Status, options);
        let is_category = |&column: &usize| {
            HEADERS.find("status", sheet.grid.names[column]).is_some_and(|entry| entry.meaning == "category")
        };
        let exceeds_one = |&column: &usize| {
            sheet.grid.rows.iter().any(|row| share(row.cell(column)).is_some_and(|share| share > 1.0))
        };
        let has_periods = |&column: &usize| period_header(sheet.grid.names[column]).is_some();
        let mut judge = Self {
            statuses,
            categories: sheet.columns(Status).iter().copied().filter(is_category).collect(),
            percentages: sheet.columns(Finished).iter().copied().filter(exceeds_one).collect(),
            periods: sheet.columns(Finished).iter().copied().filter(has_periods).collect(),
        };
        for word in judge.statuses.words.iter_mut() {
            word.meaning.make_ascii_lowercase();
        }
        judge
    }

    fn status(&self, cell: &str) -> Option<Progress> {
        match self.statuses.meaning(cell)? {
            "done" => Some(Progress::Done),
            "dropped" => Some(Progress::Dropped),
            _ => Some(Progress::Open),
        }
    }

    fn is_ticked(&self, row: &Row, column: usize) -> bool {
        let cell = row.cell(column);
        match share(cell) {
            _ if cells::is_date(cell) => false,
            _ if self.periods.contains(&column) && cell.contains(|c: char| c.is_ascii_digit()) => true,
            Some(share) => share == if self.percentages.contains(&column) { 100.0 } else { 1.0 },
            None => usual_status(cell) == Some("done"),
        }
    }

    /// The user's word comes first. A date alone does not outweigh an open status: it may be a plan, or left from before
    /// the row was reopened.
    pub fn progress<'a>(&self, sheet: &Sheet<'a>, row: &'a Row) -> Progress {
        if let Some(chosen) =
            sheet.texts(row, Status).filter(|cell| self.statuses.is_chosen(cell)).find_map(|cell| self.status(cell))
        {
            return chosen;
        }
        let says = |wanted: Progress| sheet.texts(row, Status).any(|cell| self.status(cell) == Some(wanted));
        let resolution = sheet.text(row, Resolution);
        let resolved =
            if cells::is_placeholder(resolution) { "open" } else { usual_status(resolution).unwrap_or("done") };
        let is_dropped = sheet.texts(row, Dropped).any(|cell| cells::is_date(cell) || truth(cell) == Some(true));
        if is_dropped || resolved == "dropped" || says(Progress::Dropped) {
            return Progress::Dropped;
        }
        let category = self.categories.iter().find_map(|&column| self.status(row.cell(column)));
        let is_done = category.map_or_else(|| says(Progress::Done), |category| category == Progress::Done)
            || resolved == "done"
            || sheet.columns(Finished).iter().any(|&column| self.is_ticked(row, column))
            || (!says(Progress::Open) && sheet.texts(row, Finished).any(cells::is_date))
            || sheet.texts(row, Cost).any(is_done_word);
        if is_done { Progress::Done } else { Progress::Open }
    }

    /// `open` are the rows that count as open. Where finished rows have a resolution, one without is open for sure.
    pub fn doubt<'a>(&self, sheet: &Sheet<'a>, open: &[&'a Row]) -> Option<Doubt> {
        let is_unexplained = |row: &&&'a Row| sheet.texts(row, Status).all(|cell| self.status(cell).is_none());
        let cells = open.iter().filter(is_unexplained).flat_map(|row| sheet.texts(row, Status));
        let unknown = Scale::of(&mut cells.filter(|cell| !cells::is_placeholder(cell))).words;
        let first = unknown.first().filter(|_| !sheet.has(Resolution))?;
        let words = listed(unknown.iter().map(|word| &word.text));
        let flags = format!("{} (or done, dropped) for each", flag("word", &first.text, "open"));
        Some(Doubt::new(format!("these statuses could be open, finished or dropped: {words}"), "open", flags))
    }
}

/// People overwrite an estimate with "Done".
pub fn is_done_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && WORDS.find("status", cell).is_some_and(|entry| entry.meaning == "done")
}
