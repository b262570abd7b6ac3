//! The columns that name a row, and those that name other rows.

use input::{cells, folded};
use rustc_hash::FxHashSet;

use super::{MOST, Proposer, any_cells, distinct_share, most};
use crate::ColumnRole::{self, *};
use crate::readers::backlog::headers::Hint;

fn tells_rows_apart(sample: &[&str]) -> bool {
    distinct_share(sample) > 0.3 && most(sample, &|cell| cells::word_count(cell) < 4)
}

pub fn are_words(sample: &[&str]) -> bool {
    most(sample, &|cell| cell.contains(char::is_alphabetic))
}

impl Proposer<'_, '_> {
    pub fn names(&mut self) {
        let rows = self.samples.iter().map(Vec::len).max().unwrap_or(0);
        let is_filled = |sample: &[&str]| sample.len() as f64 > MOST * rows as f64;

        self.give_one(Id, self.headed(Id, &tells_rows_apart).first().map(|id| id.column));
        let holds_keys = |&column: &usize| {
            let sample = &self.samples[column];
            let is_parent = self.sheet.hints[column].rank_as(Parent).is_some();
            !is_parent && is_filled(sample) && most(sample, &cells::is_key) && distinct_share(sample) > 0.9
        };
        self.give_one(Id, self.free.iter().copied().find(holds_keys));
        // Outline numbers would be mistaken for the other id.
        let second_id =
            self.headed(Id, &tells_rows_apart).into_iter().find(|id| folded(self.header(id.column)) != "wbs");
        self.give_one(Alias, second_id.map(|id| id.column));
        self.give_best(Alias, &any_cells);

        self.give_best(Title, &|sample| are_words(sample) && distinct_share(sample) > 0.5);
        self.give_first_unheaded(Title, &|sample| {
            is_filled(sample) && are_words(sample) && distinct_share(sample) > 0.8 && !most(sample, &cells::is_date)
        });
        self.give_best(Title, &any_cells);
        self.give_best(Id, &any_cells);
        let is_unnamed = !self.sheet.has(Id) && !self.sheet.has(Title);
        if is_unnamed && self.free.first() == Some(&0) && self.sheet.hints[0] == Hint::Unknown {
            self.give(0, Id);
        }
        self.give_best(Type, &any_cells);
    }

    pub fn links(&mut self) {
        for role in [Requires, Blocks, Relations, Together, Excludes] {
            self.give_all(role, &any_cells);
        }
        for parent in self.headed(Parent, &any_cells) {
            // "Epic" is as often a label as a row.
            if parent.rank == 0 || self.names_rows(parent.column, &self.row_names(&[Id, Title])) {
                self.give(parent.column, Parent);
            }
        }
    }

    /// Whether most of a column's cells are, or start with, one of these names.
    pub fn names_rows(&self, column: usize, names: &FxHashSet<&str>) -> bool {
        most(&self.samples[column], &|cell| {
            names.contains(cell) || names.contains(cell.split([',', ';', ' ']).next().unwrap_or(cell))
        })
    }

    pub fn row_names(&self, roles: &[ColumnRole]) -> FxHashSet<&str> {
        let mut names = FxHashSet::default();
        for row in &self.sheet.grid.rows {
            for &role in roles {
                names.insert(self.sheet.text(row, role));
            }
        }
        names.remove("");
        names
    }
}
