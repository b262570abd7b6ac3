//! What a proposed reading leaves unclear.

use input::{Doubt, Warnings, cells, folded, listed};
use rustc_hash::FxHashSet;

use super::names::are_words;
use super::value::VALUE_ROLES;
use super::{EXAMINED_COLUMNS, Proposer, distinct, most};
use crate::ColumnRole::{self, Cost, Id, Priority, Requires, Stakeholder, Value};
use crate::readers::backlog::headers::Hint;
use crate::readers::backlog::{amounts, priorities};

const LINK_STEMS: [&str; 5] = ["depend", "prereq", "conflict", "exclu", "preced"];

fn are_ratings(sample: &[&str]) -> bool {
    let is_rating = |cell: &str| amounts::is_amount(Cost, cell) || priorities::is_priority(cell);
    let counts_rows = sample.len() > 2 && cells::count_from_one(sample);
    most(sample, &is_rating) && !counts_rows && distinct(sample) > 1
}

impl Proposer<'_, '_> {
    /// `has_values` says that the values come from elsewhere.
    pub fn doubt(&self, has_values: bool, warnings: &mut Warnings) -> Option<Doubt> {
        self.missing_amounts(has_values, warnings).or_else(|| self.unread_links(warnings))
    }

    pub fn flag(&self, column: usize, role: ColumnRole) -> String {
        format!("--column {:?}", format!("{}={}", self.sheet.grid.key(column), role.name()))
    }

    fn missing_amounts(&self, has_values: bool, warnings: &mut Warnings) -> Option<Doubt> {
        let sheet = &*self.sheet;
        let mut missing = Vec::new();
        if !sheet.has(Cost) {
            missing.push(Cost);
        }
        if !has_values && !VALUE_ROLES.iter().chain(&[Stakeholder, Priority]).any(|&role| sheet.has(role)) {
            missing.push(Value);
        }
        if missing.is_empty() {
            return None;
        }
        let ratings = self.unheaded(&are_ratings);
        let is_recognised = !self.chosen.is_empty() || sheet.hints.iter().any(|hint| matches!(hint, Hint::Role { .. }));
        if is_recognised && ratings.is_empty() {
            return None;
        }
        if is_recognised && sheet.is_export {
            let labels = listed(ratings.iter().map(|&column| sheet.grid.label(column)));
            warnings
                .push(format!("These columns hold numbers or ratings, but are ignored until given a role: {labels}."));
            return None;
        }
        let mut flags = Vec::new();
        for (place, &role) in missing.iter().enumerate() {
            flags.push(match ratings.get(place) {
                Some(&column) => self.flag(column, role),
                None => format!("--column HEADER={}", role.name()),
            });
        }
        let names: Vec<&str> = missing.iter().map(|role| role.name()).collect();
        let question = format!("it is not clear which column holds the {}", names.join(", and which the "));
        Some(Doubt { question, flags: flags.join(" ") })
    }

    fn unread_links(&self, warnings: &mut Warnings) -> Option<Doubt> {
        if self.free.is_empty() {
            return None;
        }
        let grid = &self.sheet.grid;
        let ids = self.row_names(&[Id]);
        if let Some(&column) = self.free.iter().take(EXAMINED_COLUMNS).find(|&&column| self.holds_links(column, &ids)) {
            return Some(Doubt {
                question: format!(
                    "{} names other rows, which may be what a row requires, what it blocks, or its parent",
                    grid.label(column)
                ),
                flags: format!("{} (or blocks, parent, ignored)", self.flag(column, Requires)),
            });
        }
        let sounds_like_links = |label: &String| LINK_STEMS.iter().any(|stem| folded(label).contains(stem));
        let unread = listed(self.free.iter().map(|&column| grid.label(column)).filter(sounds_like_links));
        if !unread.is_empty() {
            warnings
                .push(format!("These columns may hold dependencies, but are ignored until given a role: {unread}."));
        }
        None
    }

    fn holds_links(&self, column: usize, ids: &FxHashSet<&str>) -> bool {
        let sheet = &*self.sheet;
        match sheet.hints[column] {
            Hint::Undirected => true,
            Hint::Unknown if are_words(&self.samples[column]) && self.names_rows(column, ids) => sheet
                .grid
                .rows
                .iter()
                .any(|row| !row.cell(column).is_empty() && row.cell(column) != sheet.text(row, Id)),
            _ => false,
        }
    }
}
