//! What a table's shape says: whether it is one of items by tests, where its header is, and which way round it is.

use input::{Doubt, Grid, Row, Table, cells, header_key, truth};

use super::signs::{MARGIN, WORDS, distinct, is_cost};
use super::spelling::Dialect;
use crate::Layout;

pub fn header(table: &Table) -> Option<usize> {
    // GenAlEx puts two rows of counts and titles above the header.
    let is_count = |column: usize| table.rows[0].cell(column).parse::<usize>().is_ok();
    let is_genalex =
        (0..4).all(is_count) && table.rows.get(2).is_some_and(|row| header_key(row.cell(1)).starts_with("pop"));
    let first = if is_genalex { 2 } else { table.first_full_row() };
    let corner = table.rows[first].cell(0);
    let says_header = ["names", "tests", "class"].iter().any(|section| WORDS.has(section, corner))
        || table
            .rows
            .get(first + 1)
            .is_some_and(|row| is_cost(row.cell(0)) || row.length() > table.rows[first].length())
        || (corner.is_empty() && table.rows[first + 1..].iter().all(|row| !row.cell(0).is_empty()));
    (says_header || Grid::looks_like_header(table, first)).then_some(first)
}

/// The place of the first row of the notes under the table. A sheet's notes may stand in any column.
pub fn end_of_results(grid: &Grid) -> usize {
    let is_sparse = |row: &Row| 2 * row.filled() <= grid.width();
    let body = &grid.rows[..grid.rows.iter().rposition(|row| !is_sparse(row)).map_or(0, |last| last + 1)];
    let is_remark = |column: usize, cell: &str| {
        cell.contains(char::is_alphabetic) && cell.len() > 2 && body.iter().all(|row| row.cell(column) != cell)
    };
    let is_note = |row: &Row| {
        let mut results = row.cells().enumerate().skip(1).filter(|(_, cell)| !cell.is_empty());
        let may_be_scattered = !grid.table.sheet.is_empty() && body.len() > 4 && is_sparse(row);
        (row.width() <= 1 && grid.width() > 2)
            || (may_be_scattered && results.all(|(column, cell)| is_remark(column, cell)))
    };
    grid.rows.iter().rposition(|row| !is_note(row)).map_or(0, |last| last + 1)
}

/// `E. coli`, or two words with Latin endings.
fn is_species(name: &str) -> bool {
    let Some((genus, species)) = name.split_once(' ') else { return false };
    let is_latin =
        |word: &str| ["a", "ae", "us", "um", "is", "i", "as", "ns", "er"].iter().any(|end| word.ends_with(end));
    let is_initial = genus.len() == 2 && genus.ends_with('.');
    genus.starts_with(char::is_uppercase)
        && species.len() > 3
        && species.bytes().all(|byte| byte.is_ascii_lowercase())
        && (is_initial || (is_latin(genus) && is_latin(species)))
}

/// As in `rs123`, `SNP_4` or `AX-567`.
fn is_marker(name: &str) -> bool {
    let start = name.trim_end_matches(|c: char| c.is_ascii_digit());
    start.len() < name.len() && ["rs", "snp", "marker", "locus", "ax"].contains(&&*header_key(start))
}

pub fn is_plink(grid: &Grid) -> bool {
    grid.names.starts_with(&["FID", "IID"])
}

/// Whether a column only adds up the positive results beside it.
pub fn counts_positives(grid: &Grid, column: usize) -> bool {
    let is_count = |row: &Row| {
        let positives = (1..grid.width()).filter(|&other| other != column && truth(row.cell(other)) == Some(true));
        cells::number(row.cell(column)) == Some(positives.count() as f64)
    };
    let name = header_key(grid.names[column]);
    ["total", "sum", "count"].iter().any(|start| name.starts_with(start))
        && grid.rows.iter().take(2).all(|row| is_count(row))
}

/// Genotyping software may write a row for each sample and marker.
pub fn long_form(grid: &Grid) -> Option<Doubt> {
    let samples = grid.sample(0);
    let column = (1..grid.width().min(MARGIN)).find(|&column| WORDS.has("tests", grid.names[column]))?;
    (2 * distinct(&samples) <= samples.len()).then(|| Doubt {
        question: format!(
            "each row seems to hold one {} of one item, where each test needs a column of its own",
            grid.label(column)
        ),
        flags: format!("--column {:?} if it is a test itself", format!("{}=test", grid.key(column))),
    })
}

/// Costs belong to tests, tests have distinct names, and a corner may say what the rows are.
pub fn guess_layout(grid: &Grid) -> Layout {
    let Some(first) = (0..grid.width()).find(|&column| !grid.names[column].is_empty() || !grid.is_empty(column)) else {
        return Layout::Rows;
    };
    let across = &grid.names[first..];
    let down: Vec<&str> = grid.rows.iter().map(|row| row.cell(first)).collect();
    let genotypes = grid.header.is_some()
        && distinct(across) < across.len()
        && distinct(&down) == down.len()
        && across.len() > 50
        && down.len() > 2 * across.len();
    let is_mapped = across
        .iter()
        .take(6)
        .filter(|name| ["chrom", "chr", "chromosome", "pos", "position", "alleles"].contains(&&*header_key(name)))
        .count()
        > 1;
    let most =
        |names: &[&str], suits: fn(&str) -> bool| 2 * names.iter().filter(|name| suits(name)).count() > names.len();
    let is_named_so = (most(&across[1..], is_species) && !most(&down, is_species))
        || (most(&down, is_marker) && !most(&across[1..], is_marker));
    let hinted = across[1..].iter().any(|name| is_cost(name))
        || WORDS.has("tests", across[0])
        || genotypes
        || is_mapped
        || (is_named_so && !WORDS.has("names", across[0]));
    if hinted && !down.iter().any(|name| is_cost(name)) { Layout::Columns } else { Layout::Rows }
}

/// Whether a table is plainly one of items by tests: nearly all its columns hold a few short results.
pub fn is_plain(table: &Table) -> bool {
    let Ok(grid) = Grid::new(table, None, || header(table)) else { return false };
    if grid.width() < 2 || grid.rows.is_empty() {
        return false;
    }
    let dialect = Dialect::of(&grid);
    let corner = grid.names[0];
    let names = grid.sample(0);
    let is_priced = grid.rows.iter().any(|row| is_cost(row.cell(0)));
    let says_so = WORDS.has("tests", corner)
        || (WORDS.find("names", corner).is_some()
            && !["id", "no", "nr", "#", "name", "item", "index", "case"].contains(&&*header_key(corner)));
    let mut answers = 0;
    let mut words = 0;
    let mut numbers = 0;
    let mut others = 0;
    for column in (1..grid.width()).take(MARGIN) {
        let sample = grid.sample(column);
        if sample.is_empty()
            || WORDS.has("notes", grid.names[column])
            || WORDS.has("genotype notes", grid.names[column])
        {
            continue;
        }
        let most =
            |suits: &dyn Fn(&str) -> bool| 10 * sample.iter().filter(|cell| suits(cell)).count() >= 7 * sample.len();
        if most(&|cell| truth(cell).is_some() || cell == "?") {
            answers += 1;
        } else if most(&|cell| cells::number(cell).is_some()) {
            numbers += 1;
        } else if most(&|cell| cells::word_count(cell) < 4 && !cells::is_date(cell) && !cells::is_key(cell))
            && distinct(&sample) <= (2 * sample.len() / 3).max(2)
        {
            words += 1;
        } else {
            others += 1;
        }
    }
    let is_work =
        names.iter().filter(|name| cells::is_key(name) || cells::word_count(name) > 4).count() * 2 > names.len();
    // A few columns of numbers could as well be costs and values.
    let results = answers + words + if numbers >= 6 || says_so { numbers } else { 0 };
    let is_uniform = 10 * results >= 8 * (answers + words + numbers + others) && results > 0;
    is_priced
        || dialect.nucleotides
        || dialect.genotypes
        || (is_uniform
            && (answers > words + numbers || says_so || (results > 2 && others == 0 && !is_work) || results >= 8))
}

pub fn has_cost_row(table: &Table) -> bool {
    let is_priced =
        |row: &Row| is_cost(row.cell(0)) && row.cells().skip(1).all(|cell| !cell.contains(char::is_alphabetic));
    table.top().iter().skip(1).chain(table.rows.last()).any(is_priced)
}

/// Whether most cells are yes or no, in more columns than a backlog has ticks.
pub fn is_mostly_answers(table: &Table) -> bool {
    let rows = &table.top()[table.top().len() / 2..];
    let is_answer = |column: usize| rows.iter().all(|row| truth(row.cell(column)).is_some());
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0).min(MARGIN);
    let answers = (0..width).filter(|&column| is_answer(column)).count();
    rows.len() > 2 && answers > 4 && 2 * answers > width
}
