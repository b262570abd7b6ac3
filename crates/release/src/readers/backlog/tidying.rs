//! Turns what a sheet says through its layout into plain columns, which the reading then shows like any other.

use input::{Row, Table, cells, truth};

use super::blocks;
use super::evidence;
use super::headers;
use super::lookup::{self, WIDEST};
use super::progress::{is_done_word, usual_status};
use super::sheet::WORDS;
use crate::ColumnRole::{self, Cost, Id, Priority, Status, Title, Value};

pub fn tidy(table: &mut Table) {
    let Some(header) = evidence::header(table) else { return };
    if table.rows.iter().any(|row| row.width() > WIDEST) {
        return;
    }
    let mut block = Block { rows: &mut table.rows, header };
    block.join_second_header();
    block.align_later_headers();
    lookup::align_side_table(&mut block.rows[header..]);
    block.headings_to_column("Status", Status, &block.status_headings());
    block.headings_to_column("MoSCoW", Priority, &block.headings_where(is_moscow));
    block.unwrap_titles();
    block.fold_stories();
    block.ticks_to_column();
    block.points_from_titles();
}

/// "Done" or "Open tasks".
fn is_status(text: &str) -> bool {
    match &WORDS.phrases("status", text)[..] {
        [first, second] => [[first, second], [second, first]]
            .iter()
            .any(|[status, other]| status.entry.is_some() && WORDS.has("filler", &other.text)),
        _ => WORDS.has("status", text),
    }
}

/// "Finished last term".
fn mentions_done(text: &str) -> bool {
    let words = WORDS.phrases("status", text);
    words.len() < 6 && words.first().is_some_and(|first| is_done_word(&first.text))
}

fn is_moscow(text: &str) -> bool {
    WORDS.find("priority", text).is_some_and(|entry| cells::number(entry.meaning).is_none())
}

/// The text of a row that has no other, perhaps merged across the table.
fn heading(row: &Row) -> Option<&str> {
    let first = row.cells().find(|cell| !cell.is_empty())?;
    row.cells().all(|cell| cell.is_empty() || cell == first).then_some(first)
}

/// Of a title such as `(5) Pay by card` or `Pay by card (5)`.
fn points_in(title: &str) -> Option<&str> {
    let leading = title.strip_prefix('(').and_then(|rest| Some(rest.split_once(')')?.0));
    let trailing = title.strip_suffix(')').and_then(|rest| Some(rest.rsplit_once('(')?.1));
    leading.into_iter().chain(trailing).find(|points| cells::number(points).is_some())
}

/// A header and the rows under it.
struct Block<'a> {
    rows: &'a mut Vec<Row>,
    header: usize,
}

impl Block<'_> {
    fn column_for(&self, role: ColumnRole) -> Option<usize> {
        self.rows[self.header]
            .cells()
            .position(|name| headers::hint(name).rank_as(role).is_some_and(|rank| rank < headers::WEAK))
    }

    fn body(&self) -> &[Row] {
        &self.rows[self.header + 1..]
    }

    /// `texts` has one entry for each row of the body.
    fn add_column(&mut self, name: &str, texts: &[String]) {
        let column = self.rows[self.header..].iter().map(Row::width).max().unwrap_or(0);
        self.rows[self.header].set(column, name);
        for (row, text) in self.rows[self.header + 1..].iter_mut().zip(texts) {
            row.set(column, text);
        }
    }

    /// "Effort" above "Estimated" and "Actual".
    fn join_second_header(&mut self) {
        let [upper, lower, first, ..] = &self.rows[self.header..] else { return };
        let mut names = Vec::new();
        for (column, part) in lower.cells().enumerate().filter(|(_, part)| !part.is_empty()) {
            if cells::number(part).is_some() || cells::number(first.cell(column)).is_none() {
                return;
            }
            let group = (0..=column).map(|other| upper.cell(other)).rfind(|name| !name.is_empty()).unwrap_or("");
            names.push((column, format!("{part} {group}")));
        }
        let spans = |&(column, _): &(usize, String)| {
            upper.cell(column).is_empty() || upper.cell(column) == upper.cell(column.saturating_sub(1))
        };
        if names.len() < 2 || !lower.cell(0).is_empty() || !names.iter().any(spans) {
            return;
        }
        self.rows.remove(self.header + 1);
        for (column, name) in names {
            self.rows[self.header].set(column, &name);
        }
    }

    /// A later block, such as the next sprint, may have the same columns in another order.
    fn align_later_headers(&mut self) {
        let names: Vec<String> = self.rows[self.header].cells().map(str::to_owned).collect();
        let mut sources: Option<Vec<usize>> = None;
        for row in &mut self.rows[self.header + 1..] {
            let place_of = |name: &String| row.cells().position(|cell| cell == name);
            if row.length() == names.len()
                && let Some(places) = names.iter().map(place_of).collect::<Option<Vec<usize>>>()
            {
                let is_reordered = !row.cells().eq(names.iter().map(String::as_str));
                sources = is_reordered.then_some(places);
            }
            if let Some(sources) = &sources {
                *row = Row::new(row.line, sources.iter().map(|&source| row.cell(source)).collect());
            }
        }
    }

    /// One entry for each row of the body.
    fn headings_where(&self, suits: fn(&str) -> bool) -> Vec<bool> {
        self.body().iter().map(|row| heading(row).is_some_and(suits)).collect()
    }

    /// The headings that say, or may say, how far their rows are. One that is no known status is asked about later.
    fn status_headings(&self) -> Vec<bool> {
        let body = self.body();
        let column_of = |row: &Row| row.cells().position(|cell| !cell.is_empty());
        let title = self.column_for(Title);
        let count = body.iter().filter(|row| heading(row).is_some()).count();
        let are_all_foreign = title.or(self.column_for(Cost)).is_none()
            && body.first().is_some_and(|first| heading(first).is_some())
            && (2..=body.len() / 4).contains(&count);
        let mut marks = self.headings_where(is_status);
        // The column of the heading above, if its rows may be closed and it has no headings of its own under it.
        let mut closing = None;
        for (place, row) in body.iter().enumerate() {
            let Some(text) = heading(row) else { continue };
            if place > 0 && marks[place - 1] && !marks[place] {
                closing = None;
                continue;
            }
            let column = column_of(row);
            marks[place] |= column == closing
                || (column != title && mentions_done(text))
                || (are_all_foreign && column == column_of(&body[0]));
            if marks[place] {
                closing = column.filter(|_| usual_status(text) != Some("open"));
            }
        }
        marks
    }

    /// Rows under headings such as "To do" and "Done". `marks` tells those headings among the rows of the body.
    fn headings_to_column(&mut self, name: &str, role: ColumnRole, marks: &[bool]) {
        if self.column_for(role).is_some() || self.rows[self.header].filled() < 2 || !marks.contains(&true) {
            return;
        }
        let mut word = String::new();
        let mut words = Vec::new();
        for (row, &is_marked) in self.rows.split_off(self.header + 1).into_iter().zip(marks) {
            if let Some(next) = heading(&row).filter(|_| is_marked) {
                next.clone_into(&mut word);
            } else {
                words.push(if row.filled() > 1 { word.clone() } else { String::new() });
                self.rows.push(row);
            }
        }
        self.add_column(name, &words);
    }

    fn unwrap_titles(&mut self) {
        let Some(title) = self.column_for(Title) else { return };
        if let Some(stories) = blocks::unwrap_titles(self.body(), self.column_for(Id).unwrap_or(0), title) {
            self.rows.splice(self.header + 1.., stories);
        }
    }

    fn fold_stories(&mut self) {
        let Some(worth) = [Value, Priority, Cost].into_iter().find_map(|role| self.column_for(role)) else { return };
        let id = self.column_for(Id).unwrap_or(0);
        if let Some(stories) = blocks::fold(self.body(), id, self.column_for(Title), worth) {
            self.rows.splice(self.header + 1.., stories);
        }
    }

    /// A column each for Must, Should, Could and Won't, with one tick in a row.
    fn ticks_to_column(&mut self) {
        let header = &self.rows[self.header];
        let columns: Vec<usize> = (0..header.width()).filter(|&column| is_moscow(header.cell(column))).collect();
        if columns.len() < 2 || self.column_for(Priority).is_some() {
            return;
        }
        let mut words = Vec::new();
        for row in self.body() {
            let ticked = columns.iter().find(|&&column| truth(row.cell(column)) == Some(true));
            words.push(ticked.map_or("", |&column| header.cell(column)).to_owned());
        }
        self.add_column("MoSCoW", &words);
    }

    /// Trello has no field for an estimate, so its users write one beside the title.
    fn points_from_titles(&mut self) {
        let header = &self.rows[self.header];
        let is_card_name = |name: &str| name.eq_ignore_ascii_case("card name");
        let Some(title) = header.cells().position(is_card_name) else { return };
        let points: Vec<String> =
            self.body().iter().map(|row| points_in(row.cell(title)).unwrap_or_default().to_owned()).collect();
        let has_costs =
            self.column_for(Cost).is_some_and(|column| self.body().iter().any(|row| !row.cell(column).is_empty()));
        if !has_costs && points.iter().any(|points| !points.is_empty()) {
            self.add_column("Points", &points);
        }
    }
}
