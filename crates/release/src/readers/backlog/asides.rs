//! Takes out the rows that are not work: sums, headings, and notes under the table.

use input::{Doubt, Reading, Row, RowRole, TableOptions, cells, header_key, is_total, listed};

use super::amounts;
use super::sheet::{Sheet, WORDS};
use crate::ColumnRole::{self, Alias, Cost, Id, Ignored, Priority, Stakeholder, Status, Title, Value};
use crate::{Reason, SetAside};

#[derive(Default)]
pub struct Asides<'a> {
    /// The row that weighs the stakeholders.
    pub weights: Option<&'a Row>,
    pub passed_over: Vec<SetAside>,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Work,
    Sum,
    Note,
    /// It stands among the notes, but has a title and an estimate.
    LikelyNote,
}

pub fn remove<'a>(sheet: &mut Sheet<'a>, options: &TableOptions, reading: &mut Reading) -> Asides<'a> {
    let rows = std::mem::take(&mut sheet.grid.rows);
    let body = Body::of(sheet, &rows);
    let mut asides = Asides::default();
    let mut totals = Totals::default();
    let mut kept = Vec::new();
    let mut doubted = Vec::new();
    for (place, &row) in rows.iter().enumerate() {
        if sheet.has(Stakeholder) && ["weight", "weights"].contains(&&*header_key(body.name(row))) {
            asides.weights = asides.weights.or(Some(row));
            continue;
        }
        let verdict = match options.rows.get(&row.line) {
            Some(RowRole::Data) => {
                reading.add_odd_row(row, RowRole::Data);
                Verdict::Work
            }
            Some(_) => Verdict::Note,
            None if options.is_bare && body.filled(row) > 0 => Verdict::Work,
            None => body.judge(place, &totals),
        };
        match verdict {
            Verdict::Work => {
                totals.add(body.amount(row));
                kept.push(row);
                continue;
            }
            Verdict::Sum => totals.since_last = 0.0,
            Verdict::LikelyNote => doubted.push(row.line),
            Verdict::Note => {}
        }
        reading.add_odd_row(row, RowRole::Ignored);
        let id = Some(body.name(row))
            .filter(|name| (1..40).contains(&name.len()))
            .map_or(format!("line {}", row.line), str::to_owned);
        asides.passed_over.push(SetAside { id, title: row.start(), reason: Reason::NoWork });
    }
    if let Some(first) = doubted.first() {
        let lines = listed(doubted.iter().map(usize::to_string));
        let question = format!("these lines stand apart under the table, but have an estimate: {lines}");
        reading.doubts.push(Doubt::new(question, "notes", format!("--row {first}=ignored or --row {first}=data")));
    }
    sheet.grid.rows = kept;
    asides
}

/// What a sum row at this point could hold.
#[derive(Default)]
struct Totals {
    all: f64,
    since_last: f64,
    rows: usize,
}

impl Totals {
    fn add(&mut self, amount: Option<f64>) {
        self.all += amount.unwrap_or(0.0);
        self.since_last += amount.unwrap_or(0.0);
        self.rows += 1;
    }

    fn include(&self, amount: f64) -> bool {
        self.rows > 1 && amount > 0.0 && [self.all, self.since_last].iter().any(|sum| (sum - amount).abs() < 1e-6)
    }
}

/// What most rows are like.
struct Body<'s, 'a> {
    sheet: &'s Sheet<'a>,
    rows: &'s [&'a Row],
    used: Vec<usize>,
    ids_are_usual: bool,
    /// The roles besides the amount that nearly every row has.
    usual_roles: Vec<ColumnRole>,
    /// Whether rows such as `Sprint 2` are few enough to be headings.
    has_periods: bool,
    /// The place of the first row of what follows the table.
    end: usize,
}

impl<'s, 'a> Body<'s, 'a> {
    fn of(sheet: &'s Sheet<'a>, rows: &'s [&'a Row]) -> Self {
        let has_id = |row: &Row| sheet.columns(Id).iter().any(|&column| is_short_id(row.cell(column)));
        let periods = rows.iter().filter(|row| starts_with_period(sheet, row)).count();
        let is_usual = |&role: &ColumnRole| {
            10 * rows.iter().filter(|row| !sheet.text(row, role).is_empty()).count() >= 6 * rows.len()
        };
        let mut body = Self {
            sheet,
            rows,
            used: (0..sheet.roles.len()).filter(|&column| sheet.roles[column] != Ignored).collect(),
            ids_are_usual: sheet.has(Id)
                && 10 * rows.iter().filter(|row| has_id(row)).count() >= 6 * (rows.len() - periods),
            usual_roles: [Id, Priority, Status].into_iter().filter(is_usual).collect(),
            has_periods: 2 * periods <= rows.len(),
            end: rows.len(),
        };
        if !sheet.grid.table.is_assembled {
            body.end = body.end_of_table();
        }
        body
    }

    fn filled(&self, row: &Row) -> usize {
        self.used.iter().filter(|&&column| !row.cell(column).is_empty()).count()
    }

    fn name(&self, row: &'a Row) -> &'a str {
        Some(self.sheet.text(row, Id)).filter(|id| !id.is_empty()).unwrap_or(self.sheet.text(row, Title))
    }

    fn amount(&self, row: &'a Row) -> Option<f64> {
        cells::number(self.sheet.text(row, if self.sheet.has(Cost) { Cost } else { Value }))
    }

    fn judge(&self, place: usize, totals: &Totals) -> Verdict {
        let row = self.rows[place];
        let title = self.sheet.text(row, Title);
        let has_amount = self.amount(row).is_some_and(|amount| amount > 0.0);
        if self.filled(row) == 0 || self.is_header(row) {
            Verdict::Note
        } else if self.is_sum(place, totals) || self.heads_its_parts(place) {
            Verdict::Sum
        } else if place >= self.end {
            if has_amount && cells::word_count(title) > 1 && !speaks_of_sums(title) {
                Verdict::LikelyNote
            } else {
                Verdict::Note
            }
        } else if self.is_heading(row) || self.is_blank_form(row) {
            Verdict::Note
        } else {
            Verdict::Work
        }
    }

    /// Above a further part of the table, perhaps with a word or two of its own.
    fn is_header(&self, row: &Row) -> bool {
        let names = &self.sheet.grid.names;
        let repeats =
            |&&column: &&usize| !names[column].is_empty() && row.cell(column).eq_ignore_ascii_case(names[column]);
        2 * self.used.iter().filter(repeats).count() > self.used.len().max(2)
    }

    fn is_sum(&self, place: usize, totals: &Totals) -> bool {
        let Self { sheet, .. } = self;
        let row = self.rows[place];
        let [id, title, name] = [sheet.text(row, Id), sheet.text(row, Title), self.name(row)];
        let is_unnamed = name.is_empty() && sheet.text(row, Alias).is_empty() && (sheet.has(Id) || sheet.has(Title));
        let adds_up = self.amount(row).is_some_and(|amount| totals.include(amount));
        let is_amount =
            |&column: &usize| amounts::is_amount(Cost, row.cell(column)) || cells::is_error(row.cell(column));
        let is_suspect = adds_up || (self.ids_are_usual && id.is_empty()) || (title.is_empty() && id.contains(' '));
        let lacks_id = self.ids_are_usual && !is_short_id(id);
        (self.has_periods && names_period(sheet, row) && !cells::is_key(id))
            || (self.has_periods
                && starts_with_period(sheet, row)
                && (lacks_id || title.is_empty() && sheet.has(Title)))
            || (name.len() < 14 && (is_total(name) || WORDS.has("sum", name) && id == name))
            || (is_unnamed && (adds_up || place + 1 >= self.end) && self.used.iter().all(is_amount))
            || (is_suspect && speaks_of_sums(name))
    }

    /// A row that lacks what the others have or is named after a period, and whose amount is the sum of the rows up
    /// to the next such row.
    fn heads_its_parts(&self, place: usize) -> bool {
        let is_bare = |row: &'a Row| {
            !self.usual_roles.is_empty() && self.usual_roles.iter().all(|&role| self.sheet.text(row, role).is_empty())
        };
        let may_head = |row: &'a Row| is_bare(row) || starts_with_period(self.sheet, row);
        let Some(amount) = self.amount(self.rows[place]).filter(|_| may_head(self.rows[place])) else { return false };
        let parts: Vec<f64> =
            self.rows[place + 1..].iter().take_while(|row| !may_head(row)).filter_map(|row| self.amount(row)).collect();
        parts.len() > 1 && (parts.iter().sum::<f64>() - amount).abs() < 1e-6
    }

    /// One filled cell. Where rows have ids, a lone title is a heading; elsewhere it is work to estimate, unless no
    /// estimate is asked for and all other rows have a priority or a status.
    fn is_heading(&self, row: &'a Row) -> bool {
        let sheet = self.sheet;
        self.filled(row) == 1
            && self.used.len() > 2
            && match (sheet.text(row, Id), sheet.text(row, Title)) {
                ("", "") => sheet.has(Title) && sheet.text(row, Cost).is_empty(),
                ("", _) => self.ids_are_usual || (!sheet.has(Cost) && self.usual_roles.len() > 1),
                (id, _) => sheet.has(Title) && id.contains(' '),
            }
    }

    /// A template's row with its number or status filled in beforehand.
    fn is_blank_form(&self, row: &'a Row) -> bool {
        let sheet = self.sheet;
        let is_unset =
            |role| cells::is_placeholder(sheet.text(row, role)) || cells::number(sheet.text(row, role)) == Some(0.0);
        let is_described = row.cells().any(|cell| cells::word_count(cell) > 3);
        sheet.has(Title)
            && sheet.text(row, Title).is_empty()
            && is_unset(Cost)
            && is_unset(Value)
            && !is_described
            && !cells::is_key(sheet.text(row, Id))
    }

    /// A legend, questions or figures follow after an empty line, and are unlike the rows above it.
    fn end_of_table(&self) -> usize {
        let Self { sheet, rows, .. } = *self;
        // The first rows may be headings.
        let Some(&usual) = rows.iter().take(10).rev().max_by_key(|row| self.filled(row)) else { return 0 };
        let is_numbered = |row: &'a Row| sheet.text(row, Id).contains(|c: char| c.is_ascii_digit());
        let letters = |row: &'a Row| sheet.text(row, Id).chars().filter(|c| c.is_alphabetic()).collect::<String>();
        let is_work = |row: &'a Row| {
            let is_full = 2 * self.filled(row) > self.filled(usual) + 1 || self.filled(row) == self.filled(usual);
            let cost_fits = !sheet.has(Cost) || amounts::is_like_cost(sheet.text(row, Cost));
            (is_full && cost_fits) || (is_numbered(usual) && is_numbered(row) && letters(row) == letters(usual))
        };
        let mut end = rows.len();
        for place in (1..rows.len()).rev().take_while(|&place| !is_work(rows[place])) {
            let breaks: usize = rows[place - 1].cells().map(|cell| cell.matches('\n').count()).sum();
            if rows[place].line > rows[place - 1].line + 1 + if sheet.grid.table.sheet.is_empty() { breaks } else { 0 }
            {
                end = place;
            }
        }
        end
    }
}

fn speaks_of_sums(name: &str) -> bool {
    name.len() < 60 && !cells::is_key(name) && WORDS.find_within("sum", name).is_some()
}

fn is_short_id(cell: &str) -> bool {
    (1..4).contains(&cells::word_count(cell))
}

/// As in `Sprint 2`. Such a row may carry the sum of those below it.
fn names_period<'a>(sheet: &Sheet<'a>, row: &'a Row) -> bool {
    [Id, Title].iter().any(|&role| after_period(sheet.text(row, role)) == Some(""))
}

/// Also as in `Sprint 2: Payments`, which could be a story's title as well.
fn starts_with_period<'a>(sheet: &Sheet<'a>, row: &'a Row) -> bool {
    [Id, Title].iter().any(|&role| after_period(sheet.text(row, role)).is_some())
}

fn after_period(name: &str) -> Option<&str> {
    let (word, numbered) = name.trim_start_matches(|c: char| !c.is_alphanumeric()).split_once(' ')?;
    let rest = numbered.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < numbered.len() && WORDS.has("period", word)).then_some(rest)
}
