//! The columns that name other rows.

use input::{Doubt, Row, cells};
use rustc_hash::FxHashSet;

use super::{EXAMINED_COLUMNS, Proposer, any_cells, most};
use crate::ColumnRole::{self, *};
use crate::readers::backlog::headers::Hint;
use crate::readers::backlog::links;

/// The first entry of a list.
fn first_entry(cell: &str) -> &str {
    cell.split([',', ';', ' ']).next().unwrap_or(cell).trim_start_matches('#')
}

/// Whether most cells are, or start with, one of these names.
fn names_rows(sample: &[&str], names: &FxHashSet<&str>) -> bool {
    let filled: Vec<&str> = sample.iter().copied().filter(|cell| !cells::is_placeholder(cell)).collect();
    most(&filled, &|cell| names.contains(cell) || names.contains(first_entry(cell)))
}

/// Some exports give only the number of a row's links.
fn counts_links(sample: &[&str], ids: &FxHashSet<&str>) -> bool {
    let are_keys = !ids.is_empty() && ids.iter().all(|id| cells::is_key(id));
    are_keys
        && 2 * sample.iter().filter(|cell| **cell == "0").count() > sample.len()
        && sample.iter().all(|cell| cell.parse::<u8>().is_ok())
}

impl<'a> Proposer<'_, 'a> {
    fn row_names(&self, roles: &[ColumnRole]) -> FxHashSet<&'a str> {
        let rows = self.sheet.grid.rows.iter();
        rows.flat_map(|row| roles.iter().map(|&role| self.sheet.text(row, role)))
            .filter(|name| !name.is_empty())
            .collect()
    }

    pub fn links(&mut self) {
        let ids = self.row_names(&[Id]);
        for role in [Requires, Blocks, Relations, Together, Excludes] {
            self.give_all(role, &|sample| !counts_links(sample, &ids));
        }
        let names = self.row_names(&[Id, Title]);
        for parent in self.headed(Parent, &any_cells) {
            // "Epic" is as often a label as a row.
            if parent.rank == 0 || names_rows(&self.samples[parent.column], &names) {
                self.give(parent.column, Parent);
            }
        }
    }

    /// A column that no header explains matters where it names other rows.
    pub fn unheaded_links(&mut self) {
        let ids = self.row_names(&[Id]);
        let has_links = [Requires, Blocks, Relations].iter().any(|&role| self.sheet.has(role));
        for column in self.free.clone().into_iter().take(EXAMINED_COLUMNS) {
            if !self.free.contains(&column) {
                continue;
            }
            let label = self.sheet.grid.label(column);
            let sample = &self.samples[column];
            let says_link =
                |cell: &&str| links::in_words(cell).iter().any(|link| ids.contains(first_entry(&link.text)));
            if most(sample, &links::starts_with_relation) && sample.iter().any(says_link) {
                self.give(column, Relations);
            } else if self.holds_ids(column, &ids) {
                let question = format!(
                    "{label} names other rows, which may be what a row requires, what it blocks, or its parent"
                );
                if self.names_later_rows(column) {
                    self.guess_links(column, Blocks, question, "what it blocks");
                } else {
                    self.guess_links(column, Requires, question, "what it requires");
                }
            } else if let Some(cell) = sample.iter().copied().find(says_link).filter(|_| !has_links) {
                let question = format!("{label} has prerequisites in words, as in {}", input::excerpt(cell));
                self.guess_links(column, Relations, question, "they hold");
            }
        }
    }

    fn guess_links(&mut self, column: usize, role: ColumnRole, question: String, guess: &str) {
        let others = match role {
            Requires => "blocks, parent, ignored",
            Blocks => "requires, parent, ignored",
            _ => "ignored",
        };
        // A tracker lists each link at both its ends, and one end is enough.
        if role != Relations && self.sheet.hints[column] == Hint::Undirected && self.is_mirrored(column) {
            return;
        }
        self.proposal.doubts.push(Doubt::new(question, guess, format!("{} (or {others})", self.flag(column, role))));
        // Jira repeats a column for each further link.
        for other in self.free.clone() {
            if other == column || (self.header(other) == self.header(column) && !self.header(column).is_empty()) {
                self.give(other, role);
            }
        }
    }

    /// Work mostly needs what was written down before it.
    fn names_later_rows(&self, column: usize) -> bool {
        let number = |key: &str| key.rsplit(|c: char| !c.is_ascii_digit()).next()?.parse::<u64>().ok();
        let is_later = |row: &&Row| Some(number(first_entry(row.cell(column)))? > number(self.sheet.text(row, Id))?);
        let links: Vec<bool> = self.sheet.grid.rows.iter().filter_map(is_later).collect();
        2 * links.iter().filter(|&&is_later| is_later).count() > links.len()
    }

    /// Whether the column only has the other ends of links that have a role already.
    fn is_mirrored(&self, column: usize) -> bool {
        let kind = |column: usize| self.header(column).split_once('(').map(|(_, kind)| kind);
        let is_other_end = |&other: &usize| kind(other) == kind(column) && self.header(other) != self.header(column);
        [Requires, Blocks].iter().any(|&role| self.sheet.columns(role).iter().any(is_other_end))
    }

    /// Small numbers are in many columns, so those must also be few, and name earlier rows.
    fn holds_ids(&self, column: usize, ids: &FxHashSet<&str>) -> bool {
        let sheet = &*self.sheet;
        let sample = &self.samples[column];
        let filled: Vec<_> = sheet.grid.rows.iter().filter(|row| !cells::is_placeholder(row.cell(column))).collect();
        let is_earlier = |row: &&&'a Row| {
            cells::number(first_entry(row.cell(column)))
                .zip(cells::number(sheet.text(row, Id)))
                .is_some_and(|(other, own)| other < own)
        };
        match sheet.hints[column] {
            Hint::Undirected => sample.iter().any(|cell| ids.contains(first_entry(cell))),
            Hint::Unknown if !names_rows(sample, ids) => false,
            Hint::Unknown if most(sample, &|cell| cell.contains(char::is_alphabetic)) => {
                filled.iter().any(|row| row.cell(column) != sheet.text(row, Id))
            }
            Hint::Unknown => filled.len() < sheet.grid.rows.len() && filled.iter().all(is_earlier),
            _ => false,
        }
    }
}
