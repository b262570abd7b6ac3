//! Where no header names the cost or the value, columns of numbers or ratings may hold them.

use input::{Doubt, cells};

use super::value::VALUE_ROLES;
use super::{Proposer, distinct, most};
use crate::ColumnRole::{Cost, Priority, Stakeholder, Value};
use crate::readers::backlog::headers::Hint;
use crate::readers::backlog::{amounts, priorities};

/// A scale has no more words than this.
const MOST_SIZES: usize = 10;

fn are_ratings(sample: &[&str]) -> bool {
    let is_rating =
        |cell: &str| !cells::is_placeholder(cell) && (amounts::is_like_cost(cell) || priorities::is_priority(cell));
    let counts_rows = sample.len() > 2 && cells::count_from_one(sample);
    most(sample, &is_rating) && !counts_rows && distinct(sample) > 1
}

impl Proposer<'_, '_> {
    pub fn unheaded_ratings(&mut self, needs_values: bool) {
        let is_recognised =
            !self.chosen.is_empty() || self.sheet.hints.iter().any(|hint| matches!(hint, Hint::Role { .. }));
        if !is_recognised && self.unheaded(&are_ratings).is_empty() {
            let question = "no header or cell says what a row costs or is worth, so this may be no backlog";
            return self.proposal.doubts.push(Doubt::new(
                question,
                "each row is work",
                "--column HEADER=cost --column HEADER=value",
            ));
        }
        let are_priorities = |sample: &[&str]| most(sample, &priorities::is_priority);
        let costs = self.unheaded(&|sample| are_ratings(sample) && !are_priorities(sample));
        if let Some(&column) = costs.first().filter(|_| !self.sheet.has(Cost)) {
            let flags = format!("{} (or ignored)", self.flag(column, Cost));
            self.proposal.doubts.push(Doubt::new(
                "no header says which column holds the cost",
                self.sheet.grid.label(column),
                flags,
            ));
            self.give(column, Cost);
        }
        self.doubt_unknown_sizes();
        let are_values = |sample: &[&str]| are_ratings(sample) && !most(sample, &amounts::is_duration);
        let has_values = VALUE_ROLES.iter().chain(&[Stakeholder, Priority]).any(|&role| self.sheet.has(role));
        if let Some(&column) = self.unheaded(&are_values).first().filter(|_| needs_values && !has_values) {
            let role = if are_priorities(&self.samples[column]) { Priority } else { Value };
            let flags = format!("{} (or ignored)", self.flag(column, role));
            self.proposal.doubts_of_values.push(Doubt::new(
                "no header says which column holds the value",
                self.sheet.grid.label(column),
                flags,
            ));
            self.give(column, role);
        }
    }

    /// A header such as Complexity may be the only estimate, in words that only the user can put in order.
    fn doubt_unknown_sizes(&mut self) {
        let is_word = |cell: &str| !cell.contains(|c: char| c.is_ascii_digit()) && cell.split_whitespace().count() < 4;
        let are_sizes = |sample: &[&str]| most(sample, &is_word) && (2..=MOST_SIZES).contains(&distinct(sample));
        if let Some(sizes) = self.headed(Cost, &are_sizes).first().filter(|_| !self.sheet.has(Cost)) {
            let question =
                format!("{} may hold the cost, in words that have no number", self.sheet.grid.label(sizes.column));
            let flags = format!("{} --word WORD=NUMBER (or ignored)", self.flag(sizes.column, Cost));
            self.proposal.doubts.push(Doubt::new(question, "it does not, and each row costs 1", flags));
        }
    }
}
