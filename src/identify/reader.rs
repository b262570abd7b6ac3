//! Reads a table of items by tests, either way round.

use rustc_hash::{FxHashMap, FxHashSet};

use super::states::StateReader;
use super::{Column, Layout, Listing, Options, Problem};
use crate::input::{
    Decimal, Error, Result, Row, Scale, Source, Table, Warnings, excerpt, header_key, is_total, limits, listed,
};

/// Every two items are compared, so the work grows with the square of this.
const MOST_ITEMS: usize = 20_000;
// States and counts of items are kept in 16 bits, and pairs of items must be countable in a browser's 32.
const _: () = assert!(MOST_ITEMS < super::UNKNOWN as usize);
/// Going down a wide table one column at a time would miss the cache at every cell.
const TESTS_AT_ONCE: usize = 31;
const MOST_REDUNDANCY: usize = 10;
const MOST_ALTERNATIVES: usize = 1000;

/// The header and the rows under it, addressed by item and test. Place 0 on either axis holds the names.
struct Grid<'a> {
    rows: Vec<&'a Row>,
    /// The columns that hold anything.
    columns: Vec<usize>,
    layout: Layout,
}

impl<'a> Grid<'a> {
    fn of(table: &'a Table, options: &Options, warnings: &mut Warnings) -> Result<Self> {
        let widest = table.rows.iter().take(60).map(Row::filled).max().unwrap_or(0);
        // A title may fill a cell or two; a header fills all, except perhaps the corner.
        let is_full = |row: &Row| row.filled() + usize::from(row.cell(0).is_empty()) >= widest.max(2);
        let above_full = |row: &Row| table.rows.iter().find(|next| next.line > row.line).is_some_and(is_full);
        let is_title = |row: &Row| row.width() <= 2 && above_full(row);
        let found = table.under(|row| is_full(row) || (row.filled() > (widest / 2).max(1) && !is_title(row)));
        let (header, mut rows) = found.ok_or_else(|| {
            Error::at(
                table.rows[0].line,
                "a table of items by tests needs a header, and columns separated by commas, semicolons or tabs",
            )
        })?;
        if let Some(row) = rows.iter().find(|row| row.width() > header.cells().count()) {
            return Err(Error::at(
                row.line,
                "this row has more cells than the header; a cell with a separator in it needs quotes",
            ));
        }
        while let Some(note) = rows.pop_if(|row| row.width() == 1 && widest > 2) {
            warnings.push(format!("Line {} has no results and was read as a note.", note.line));
        }
        let short: Vec<String> =
            rows.iter().filter(|row| row.cells().count() < header.width()).map(|row| row.line.to_string()).collect();
        if !short.is_empty() {
            warnings.push(format!(
                "These lines are shorter than the header, and their last cells count as unknown: {}.",
                listed(short)
            ));
        }
        rows.insert(0, header);
        limits::check(rows.len().saturating_mul(header.cells().count()), limits::CELLS, "cells")?;
        let columns =
            (0..header.cells().count()).filter(|&column| rows.iter().any(|row| !row.cell(column).is_empty())).collect();
        let mut grid = Self { rows, columns, layout: Layout::Rows };
        grid.layout = options.items.unwrap_or_else(|| grid.guess_layout());
        if let Some(place) = grid.misplaced_names() {
            grid.columns[..=place].rotate_right(1);
            warnings.push(format!("The items' names were taken from the column {}.", excerpt(grid.cell(0, 0).0)));
        }
        if options.items.is_none() && grid.layout == Layout::Columns {
            warnings.push(
                "The items seem to be the columns, and were read so. Set the layout if they are the rows.".to_owned(),
            );
        }
        Ok(grid)
    }

    /// Costs belong to tests, tests have distinct names, and a corner may say what the rows are.
    fn guess_layout(&self) -> Layout {
        const TESTS: [&str; 8] = ["test", "tests", "marker", "markers", "snp", "assay", "probe", "character"];
        let across: Vec<&str> = self.columns.iter().map(|&column| self.rows[0].cell(column)).collect();
        let down: Vec<&str> = self.rows.iter().map(|row| row.cell(self.columns[0])).collect();
        let repeats = |names: &[&str]| names.iter().collect::<FxHashSet<_>>().len() < names.len();
        let genotypes = repeats(&across) && !repeats(&down) && across.len() > 50 && down.len() > 2 * across.len();
        let hinted =
            across[1..].iter().any(|name| is_cost(name)) || TESTS.contains(&&*header_key(across[0])) || genotypes;
        if hinted && !down[1..].iter().any(|name| is_cost(name)) { Layout::Columns } else { Layout::Rows }
    }

    /// Where the first column mostly repeats itself, the one column of distinct words holds the names.
    fn misplaced_names(&self) -> Option<usize> {
        let cells = |place: usize| self.rows[1..].iter().map(move |row| row.cell(self.columns[place]));
        let distinct = |place: usize| cells(place).collect::<FxHashSet<_>>().len();
        let names = |place: &usize| {
            cells(*place).all(|cell| cell.contains(char::is_alphabetic)) && distinct(*place) + 1 == self.rows.len()
        };
        (self.layout == Layout::Rows && 2 * distinct(0) < self.rows.len()).then_some(())?;
        let mut candidates = (1..self.columns.len()).filter(names);
        candidates.next().filter(|_| candidates.next().is_none())
    }

    /// Items and tests, each with the place of the names.
    fn size(&self) -> (usize, usize) {
        if self.layout == Layout::Rows {
            (self.rows.len(), self.columns.len())
        } else {
            (self.columns.len(), self.rows.len())
        }
    }

    /// A cell and its line.
    fn cell(&self, item: usize, test: usize) -> (&'a str, usize) {
        let (row, column) = if self.layout == Layout::Rows { (item, test) } else { (test, item) };
        (self.rows[row].cell(self.columns[column]), self.rows[row].line)
    }
}

fn is_cost(name: &str) -> bool {
    ["cost", "costs"].contains(&header_key(name).split(['(', '[']).next().unwrap_or("").trim())
}

pub fn read(source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Problem> {
    if !(1..=MOST_REDUNDANCY).contains(&options.redundancy) {
        return Err(Error::input(format!("the redundancy must be from 1 to {MOST_REDUNDANCY}")));
    }
    limits::check(options.alternatives, MOST_ALTERNATIVES, "alternative panels")?;
    let table = source.table(warnings)?;
    let mut problem = source.locate(read_table(&table, options, warnings))?;
    let listing = &mut problem.listing;
    let find = |name: &String| {
        let found = listing
            .tests
            .iter()
            .position(|test| test == name)
            .or_else(|| listing.tests.iter().position(|test| test.eq_ignore_ascii_case(name)));
        found.ok_or_else(|| Error::input(format!("the table has no test {}", excerpt(name))))
    };
    let find_all = |names: &[String]| names.iter().map(find).collect::<Result<std::collections::BTreeSet<_>>>();
    let (forced_in, forced_out) = (find_all(&options.force_in)?, find_all(&options.force_out)?);
    if let Some(&both) = forced_in.intersection(&forced_out).next() {
        return Err(Error::input(format!("{} is forced both in and out", listing.tests[both])));
    }
    (listing.forced_in, listing.forced_out) = (forced_in.into_iter().collect(), forced_out.into_iter().collect());
    Ok(problem)
}

fn read_table(table: &Table, options: &Options, warnings: &mut Warnings) -> Result<Problem> {
    let grid = Grid::of(table, options, warnings)?;
    let (item_end, test_end) = grid.size();
    let (cost_places, items): (Vec<usize>, Vec<usize>) = (1..item_end).partition(|&item| is_cost(grid.cell(item, 0).0));
    if items.len() < 2 || test_end < 2 {
        return Err(Error::at(grid.rows[0].line, "the table needs at least two items and one test"));
    } else if let Some(&second) = cost_places.get(1) {
        return Err(Error::at(grid.cell(second, 0).1, "the costs are given twice"));
    }
    limits::check(items.len(), MOST_ITEMS, "items")?;
    let item_names = distinct_names(items.iter().map(|&item| grid.cell(item, 0).0), "item", warnings);
    let tests = distinct_names((1..test_end).map(|test| grid.cell(0, test).0), "test", warnings);

    let mut costs = vec![Decimal::ONE; tests.len()];
    if let Some(&place) = cost_places.first().filter(|_| !options.unweighted) {
        let style = table.number_style((1..test_end).map(|test| grid.cell(place, test).0));
        for (test, cost) in costs.iter_mut().enumerate() {
            let (cell, line) = grid.cell(place, test + 1);
            *cost = style
                .read(cell)
                .map_err(|error| Error::at(line, format!("the cost of {}: {}", tests[test], error.cause)))?;
        }
    }
    let (scale, costs) = Scale::fit(&costs, "costs")?;
    let mut states = StateReader::new(&options.missing);
    let locate = |item: usize, test: usize| {
        format!("line {}, {} of {}", grid.cell(items[item], test + 1).1, tests[test], item_names[item])
    };
    let mut columns = Vec::new();
    for first in (0..tests.len()).step_by(TESTS_AT_ONCE) {
        let block = first..tests.len().min(first + TESTS_AT_ONCE);
        let mut cells = Vec::with_capacity(items.len() * block.len());
        for &item in &items {
            cells.extend(block.clone().map(|test| grid.cell(item, test + 1).0));
        }
        for test in block.clone() {
            let column = cells[test - first..].iter().step_by(block.len()).copied();
            columns.push(states.column(column, &|item| locate(item, test)));
        }
    }
    states.report(warnings);
    warn_of_bookkeeping(&item_names, &tests, &columns, warnings);
    let listing = Listing {
        items: item_names,
        tests,
        costs,
        scale,
        priced: !cost_places.is_empty(),
        layout: grid.layout,
        ..Listing::default()
    };
    Ok(Problem { listing, columns, redundancy: options.redundancy })
}

/// Such rows and columns could be meant, so they stay in.
fn warn_of_bookkeeping(items: &[String], tests: &[String], columns: &[Column], warnings: &mut Warnings) {
    let is_price = |name: &str| ["price", "prices"].contains(&&*header_key(name));
    for name in items.iter().filter(|name| is_total(name) || is_price(name)) {
        warnings.push(format!("{} counts as an item. Remove it, or name it cost if it holds costs.", excerpt(name)));
    }
    let is_label = |column: &Column| {
        items.len() > 4
            && column.states.len() == items.len()
            && column.states.iter().all(|state| state.contains(char::is_alphabetic))
    };
    let labels = listed(tests.iter().zip(columns).filter(|(_, column)| is_label(column)).map(|(name, _)| name));
    if !labels.is_empty() {
        warnings.push(format!(
            "These tests have a different word for every item; force them out if they are names or notes: {labels}."
        ));
    }
}

/// Numbers repeated and missing names, so that every row and column can be told from the others.
fn distinct_names<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    noun: &str,
    warnings: &mut Warnings,
) -> Vec<String> {
    let given: FxHashSet<&str> = names.clone().collect();
    let (mut uses, mut repeated) = (FxHashMap::<&str, usize>::default(), Vec::new());
    let name = |name: &'a str| {
        let base = if name.is_empty() { noun } else { name };
        let count = uses.entry(base).or_default();
        *count += 1;
        if *count == 1 && !name.is_empty() {
            return name.to_owned();
        }
        repeated.extend((*count == 2 && !name.is_empty()).then_some(name));
        *count = (*count..).find(|number| !given.contains(&*format!("{base} ({number})"))).unwrap_or(*count);
        format!("{base} ({count})")
    };
    let names = names.map(name).collect();
    if !repeated.is_empty() {
        warnings.push(format!("Repeated {noun} names were numbered: {}.", listed(repeated)));
    }
    names
}
