//! Turns the formats of genetics and systematics into tables with a header, and names in the first column.
//!
//! The cells are spelled as in a spreadsheet: `A/T` for a genotype, `{0; 1}` for a choice of states and `?` for unknown.

mod genepop;
mod nexus;
mod vcf;

use csv::StringRecord;
use input::{Result, Row, Table, Warnings, limits};

use crate::Layout;

pub const OF_GENOTYPES: [&str; 2] = ["VCF", "Genepop"];

pub struct Converted {
    pub format: &'static str,
    pub layout: Layout,
    pub table: Table,
}

pub fn is_genotype_file(text: &str) -> bool {
    vcf::is_vcf(text) || nexus::is_nexus(text) || genepop::is_genepop(text)
}

/// `None` for a text in none of these formats. HapMap is a table already.
pub fn convert(text: &str, warnings: &mut Warnings) -> Result<Option<Converted>> {
    let mut rows = Rows::default();
    let (format, layout) = if vcf::is_vcf(text) {
        vcf::read(text, &mut rows, warnings)?;
        ("VCF", Layout::Columns)
    } else if nexus::is_nexus(text) {
        nexus::read(text, &mut rows, warnings)?;
        ("NEXUS", Layout::Rows)
    } else if genepop::is_genepop(text) {
        genepop::read(text, &mut rows)?;
        ("Genepop", Layout::Rows)
    } else {
        return Ok(None);
    };
    Ok(Some(Converted { format, layout, table: Table::of_rows(rows.rows) }))
}

/// Rows within the limits of any table.
#[derive(Default)]
struct Rows {
    rows: Vec<Row>,
    cells: usize,
    letters: usize,
}

impl Rows {
    fn push(&mut self, line: usize, cells: StringRecord) -> Result<()> {
        self.cells += cells.len();
        self.letters += cells.as_slice().len();
        limits::check(self.rows.len() + 1, limits::ROWS, "rows")
            .and(limits::check(cells.len(), limits::COLUMNS, "columns"))
            .and(limits::check(self.cells, limits::CELLS, "cells"))
            .and(limits::check(self.letters, limits::UNPACKED_BYTES, "characters"))
            .map_err(|error| error.on_line(line))?;
        self.rows.push(Row::new(line, cells));
        Ok(())
    }
}
