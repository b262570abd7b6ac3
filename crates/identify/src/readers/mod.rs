//! Reads a table of items by tests, either way round, or a file of genotypes or characters.

mod cuts;
mod dialect;
mod formats;
mod kinds;
mod layout;
mod long;
mod notation;
mod problem;
mod proposal;
mod shape;
mod signs;
mod spelling;
mod states;
mod strays;

use formats::{Converted, Format};
pub use formats::{is_genotype_file, is_map};
use input::{ChosenTable, Doubt, Error, Grid, Merit, Reading, Result, Row, RowRole, Source, Table, TableInput};
use input::{UsedCells, Warnings, excerpt, limits};
use layout::{Arrangement, Axis};
pub use shape::{has_cost_row, is_mostly_answers, is_plain};

use super::{Layout, Options, Problem, Role};

const MOST_REDUNDANCY: usize = 10;
const MOST_ALTERNATIVES: usize = 1000;

/// `companions` are the files that came with it, and `is_foreign` tells a table that belongs to another workspace.
pub fn read(
    input: TableInput,
    companions: &[Source],
    options: &Options,
    is_foreign: &dyn Fn(&Table) -> bool,
    warnings: &mut Warnings,
) -> Result<Problem> {
    if !(1..=MOST_REDUNDANCY).contains(&options.redundancy) {
        return Err(Error::input(format!("the redundancy must be from 1 to {MOST_REDUNDANCY}")));
    }
    limits::check(options.alternatives, MOST_ALTERNATIVES, "alternative panels")?;
    let mut problem = input.source.locate(read_file(input, companions, options, is_foreign, warnings))?;
    let listing = &mut problem.listing;
    let find = |name: &String| {
        let found = listing.tests.iter().position(|test| test == name);
        found.or_else(|| listing.tests.iter().position(|test| test.eq_ignore_ascii_case(name)))
    };
    let mut forced = [Vec::new(), Vec::new()];
    for (names, places) in [&options.force_in, &options.force_out].into_iter().zip(&mut forced) {
        for name in names {
            match find(name) {
                Some(test) => places.push(test),
                None if listing.ignored.contains(name) => {}
                None => return Err(Error::input(format!("the table has no test {}", excerpt(name)))),
            }
        }
        places.sort_unstable();
        places.dedup();
    }
    if let Some(&both) = forced[0].iter().find(|test| forced[1].contains(test)) {
        return Err(Error::input(format!("{} is forced both in and out", listing.tests[both])));
    }
    [listing.forced_in, listing.forced_out] = forced;
    Ok(problem)
}

fn merit(table: &Table) -> Merit {
    let likeness = usize::from(table.rows.len() > 2) + usize::from(table.is_assembled || is_plain(table));
    Merit { likeness, size: table.top().iter().map(Row::filled).sum(), is_named: false }
}

/// The table to read, with its format where that is a known one.
fn open(input: TableInput, companions: &[Source], warnings: &mut Warnings) -> Result<(ChosenTable, Option<Format>)> {
    let source = input.source;
    let tables = if source.has_cells() {
        source.tables(warnings)?
    } else {
        let text = source.text(warnings)?;
        let converted =
            if input.options.is_bare { None } else { formats::convert_text(&source.name, &text, companions)? };
        if let Some(Converted { format, tables }) = converted {
            return Ok((input.choose(tables, &merit)?, Some(format)));
        }
        Table::all_in(&source.name, &text)?
    };
    let mut chosen = input.choose(tables, &merit)?;
    let converted = if input.options.header.is_some() { None } else { formats::convert_table(&chosen.table)? };
    let Some(Converted { format, mut tables }) = converted else { return Ok((chosen, None)) };
    chosen.table = Table { sheet: chosen.table.sheet, ..tables.remove(0) };
    Ok((chosen, Some(format)))
}

fn read_file(
    input: TableInput,
    companions: &[Source],
    options: &Options,
    is_foreign: &dyn Fn(&Table) -> bool,
    warnings: &mut Warnings,
) -> Result<Problem> {
    let (ChosenTable { table, mut reading }, format) = open(input, companions, warnings)?;
    reading.is_converted = format.is_some();
    let grid = match format {
        Some(_) => Grid::new(&table, None, || Some(0))?,
        None => Grid::new(&table, input.options.header, || shape::header(&table))?,
    };
    let is_directed = options.items.is_some() || options.class.is_some() || !options.columns.is_empty();
    if format.is_none() && !is_directed && is_foreign(&table) {
        let question = "this looks like a backlog, not a table of items by tests";
        reading.doubts.push(Doubt::new(question, "items by tests", "--items rows, or use the command release"));
    }
    let mut reader = Reader { input, options, reading, warnings, roles: vec![Role::Ignored; grid.width()] };
    let problem = reader.read(&grid, format);
    let Reader { mut reading, roles, warnings, .. } = reader;
    let roles: Vec<&str> = roles.iter().map(|role| role.name()).collect();
    grid.describe(&roles, input.options, &mut reading);
    reading.has_spare |= reading.is_converted || !reading.odd_rows.is_empty();
    let settled = input.settle(&reading.doubts, warnings);
    (input.show)(reading);
    // An error may only follow from a wrong guess, so the question goes first.
    settled.and(problem)
}

struct Reader<'a> {
    input: TableInput<'a>,
    options: &'a Options,
    reading: Reading,
    warnings: &'a mut Warnings,
    /// Of the file's columns.
    roles: Vec<Role>,
}

impl Reader<'_> {
    fn read(&mut self, grid: &Grid, format: Option<Format>) -> Result<Problem> {
        let chosen = grid.chosen(&self.options.columns)?;
        if let Some(mut format) = format {
            self.reading.doubts.append(&mut format.doubts);
            let table = self.arrange_known(grid.clone(), &format, &chosen)?;
            self.note_roles(&table);
            return problem::pose(&table, &format, self.options, &mut self.reading, self.warnings);
        }
        if let Some(mut roles) = long::roles(grid, &chosen, &mut self.reading.doubts) {
            if let Some(class) = &self.options.class {
                roles[grid.find(class).ok_or_else(|| grid.no_such_column(class))?] = Role::Class;
            }
            return self.read_long(grid, roles);
        }
        let table =
            proposal::propose(grid.clone(), &chosen, self.input.options, self.options, &mut self.reading.doubts)?;
        self.note_roles(&table);
        // Doubts about a table that is split wrongly would only mislead.
        grid.check_overflow().inspect_err(|_| self.reading.doubts.clear())?;
        problem::pose(&table, &Format::default(), self.options, &mut self.reading, self.warnings)
    }

    fn arrange_known<'a>(&self, grid: Grid<'a>, format: &Format, chosen: &[Option<Role>]) -> Result<Arrangement<'a>> {
        let mut roles = chosen.to_vec();
        for role in roles.iter_mut().skip(1).take(format.records) {
            role.get_or_insert(Role::Ignored);
        }
        let names = chosen.iter().position(|&role| role == Some(Role::Name)).unwrap_or(0);
        roles[0].get_or_insert(Role::Ignored);
        Arrangement::new(grid, format.layout, Some(names), &roles, self.input.options, self.options)
    }

    fn read_long(&mut self, grid: &Grid, roles: Vec<Role>) -> Result<Problem> {
        self.roles = roles;
        self.reading.variant = "calls".to_owned();
        self.reading.used = self.input.wants_used_cells.then(|| used_cells(grid, &self.roles));
        let long::Pivoted { table, mut remarks } = long::pivot(grid, &self.roles)?;
        remarks.insert(0, "a row for each call".to_owned());
        let pivoted = Grid::new(&table, None, || Some(0))?;
        let mut roles = vec![None; pivoted.width()];
        if self.roles.contains(&Role::Class) {
            roles[1] = Some(Role::Class);
        }
        let options = Options { class: None, ..self.options.clone() };
        let table = Arrangement::new(pivoted, Layout::Rows, Some(0), &roles, &Default::default(), &options)?;
        let excluded = grid.names.iter().map(|&name| name.to_owned()).collect();
        let has_genotypes = self.roles.iter().filter(|&&role| role == Role::Results).count() > 1;
        problem::pose(
            &table,
            &Format { remarks, excluded, has_genotypes, ..Format::default() },
            &options,
            &mut self.reading,
            self.warnings,
        )
    }

    /// Puts the roles of the columns and of the odd rows into the reading.
    fn note_roles(&mut self, table: &Arrangement) {
        self.roles = table.column_roles();
        self.reading.variant = if table.layout == Layout::Rows { "rows" } else { "columns" }.to_owned();
        for strip in table.strips(table.down()) {
            let row = table.grid.rows[strip.place];
            match strip.role {
                Role::Ignored => self.reading.add_odd_row(row, RowRole::Ignored),
                Role::Cost if !signs::is_cost(strip.name) => self.reading.add_odd_row(row, RowRole::Cost),
                Role::Results
                    if self.input.options.rows.contains_key(&row.line) || signs::may_be_control(strip.name) =>
                {
                    self.reading.add_odd_row(row, RowRole::Data)
                }
                _ => {}
            }
        }
        self.reading.used = self.input.wants_used_cells.then(|| used_strips(table, &self.roles));
    }
}

fn used_cells(grid: &Grid, roles: &[Role]) -> UsedCells {
    let roles: Vec<&str> = roles.iter().map(|role| role.name()).collect();
    if grid.header.is_some() {
        return grid.used_cells(&roles);
    }
    // Tests without a header are known by their place, which leaving columns out would change.
    let labels: Vec<String> = (0..roles.len()).map(|column| grid.label(column)).collect();
    let names = labels.iter().map(String::as_str).collect();
    Grid { header: grid.table.rows.first(), names, ..grid.clone() }.used_cells(&roles)
}

/// Without the rows that are not used, and with the row of costs under its usual name.
fn used_strips(table: &Arrangement, roles: &[Role]) -> UsedCells {
    let costs = table.with_role(Axis::Items, Role::Cost).next().filter(|_| table.layout == Layout::Rows);
    let mut renamed = costs.map(|costs| table.grid.rows[costs.place].clone());
    if let (Some(row), Some(column)) = (&mut renamed, table.names) {
        row.set(column, "cost");
    }
    let used = table.strips(table.down()).iter().filter(|strip| strip.role != Role::Ignored);
    let rows =
        used.map(|strip| renamed.as_ref().filter(|_| strip.role == Role::Cost).unwrap_or(table.grid.rows[strip.place]));
    used_cells(&Grid { rows: rows.collect(), ..table.grid.clone() }, roles)
}

#[cfg(test)]
mod tests;
