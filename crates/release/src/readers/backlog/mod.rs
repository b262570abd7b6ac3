//! A backlog table: a row a requirement. `headers.txt` and `words.txt` hold all that is known of trackers and languages.

mod amounts;
mod asides;
mod costs;
mod evidence;
mod headers;
mod identity;
mod planning;
mod priorities;
mod progress;
mod proposal;
mod sheet;
mod tidying;
mod values;
mod words;

use amounts::Amounts;
use costs::Costs;
pub use evidence::{Evidence, evidence};
use input::ChosenTable;
use input::{self, Decimal, Error, Grid, Reading, Result, Table, TableInput, Warnings, cells, limits, listed, plural};
use progress::Judge;
use sheet::Sheet;
use values::{Origin, Values};

use super::draft::{Draft, Progress, Row};
use crate::ColumnRole::{self, *};
use crate::Options;

const AMOUNTS: [ColumnRole; 9] =
    [Cost, Resource, Value, ValuePart, ValueForCost, Reach, Impact, Confidence, Stakeholder];

pub fn read(
    input: TableInput,
    mut tables: Vec<Table>,
    options: &Options,
    has_customers: bool,
    warnings: &mut Warnings,
) -> Result<Draft> {
    for table in &mut tables {
        tidying::tidy(table);
    }
    let ChosenTable { table, reading } = input.choose(tables, &evidence::merit, warnings)?;
    let grid = Grid::new(&table, input.options.header, || evidence::header(&table))?;
    let mut reader = Reader { sheet: Sheet::new(grid), input, options, has_customers, reading, warnings };
    let draft = reader.draft();
    let Reader { sheet, mut reading, .. } = reader;
    let roles: Vec<&str> = sheet.roles.iter().map(|role| role.name()).collect();
    sheet.grid.describe(&roles, draft.as_ref().err().and_then(|error| error.line), &mut reading);
    if input.wants_used_cells {
        reading.used = Some(sheet.grid.used_cells(&roles));
    }
    (input.show)(reading);
    draft
}

struct Reader<'a> {
    sheet: Sheet<'a>,
    input: TableInput<'a>,
    options: &'a Options,
    has_customers: bool,
    reading: Reading,
    warnings: &'a mut Warnings,
}

impl Reader<'_> {
    fn draft(&mut self) -> Result<Draft> {
        let Self { sheet, options, reading, warnings, .. } = self;
        let has_customers = self.has_customers || options.edits.iter().any(|edit| edit.customer);
        let has_values = has_customers || options.edits.iter().any(|edit| edit.value.is_some());
        let doubt = proposal::propose(sheet, options, has_values || options.default_value.is_some(), warnings)?;
        check_size(sheet)?;
        let weights = asides::remove(sheet, warnings);
        let mut sources = sheet.grid.rows.clone();
        sheet.grid.rows.splice(0..0, weights);
        let written = sheet.grid.rows.iter().flat_map(|row| AMOUNTS.map(|role| sheet.texts(row, role))).flatten();
        sheet.style = sheet.grid.table.number_style(written.map(amounts::without_label));

        let judge = Judge::of(sheet, options);
        let progress: Vec<Progress> = sources.iter().map(|row| judge.progress(sheet, row)).collect();
        let open: Vec<&input::Row> = sources
            .iter()
            .zip(&progress)
            .filter(|(_, progress)| **progress == Progress::Open)
            .map(|(row, _)| *row)
            .collect();
        judge.warn_of_unknown(sheet, &mut open.iter().copied(), warnings);
        let costs = Costs::of(sheet, &open, options, warnings);
        let values = Values::of(sheet, &open, weights, options, self.has_customers)?;
        costs.amounts.scale.show(Cost, &mut reading.scales);
        values.report(sheet, &mut reading.scales, warnings);
        judge.statuses.show(Status, &mut reading.scales);
        reading.variant.clone_from(&costs.unit);
        reading.doubt = doubt.or_else(|| costs.doubt.clone()).or_else(|| values.doubt());
        let counts_rows = values.origin == Origin::Nowhere && !has_values;
        reading.summary = summary(sheet, sources.len(), &costs.unit, &values.formula(sheet), counts_rows);
        sheet.grid.check_overflow()?;
        if sources.is_empty() {
            return Err(Error::at(
                sheet.grid.header.map_or(0, |row| row.line),
                "the table has no rows under its header",
            ));
        }
        self.input.settle(reading.doubt.as_ref(), warnings)?;

        let resources = Amounts::of(sheet, Resource, &open, options);
        let mut rows = Vec::with_capacity(sources.len());
        for (&source, &progress) in sources.iter().zip(&progress) {
            let mut row = Row { progress, ..identity::of(sheet, source) };
            let filled = fill_numbers(&mut row, source, sheet, &costs, &values, &resources);
            // The numbers of finished work only tell whether its parent has estimated children.
            if progress == Progress::Open {
                filled.map_err(|error| error.on_line(source.line))?;
                planning::fill(&mut row, source, sheet)?;
                row.priority = values.priority_of(sheet, source);
            }
            rows.push(row);
        }
        warn_of_error_cells(sheet, &open, warnings);
        identity::tell_apart(sheet, &mut sources, &mut rows, warnings);
        identity::join_merged(sheet, &sources, &mut rows, warnings);
        identity::find_implied_parents(sheet, &sources, &mut rows);
        if !sheet.has(Parent) && rows.iter().any(|row| !row.parents.is_empty()) {
            reading.summary += "; parents from the outline";
        }
        if !sheet.has(Cost) && options.default_cost.is_none() {
            warnings.push(
                "No column holds a cost, so every row costs 1. Choose the cost column if there is one.".to_owned(),
            );
        }
        if counts_rows && options.default_value.is_none() {
            warnings.push("No column holds a value or a priority, so every row is worth 1. Choose the value column if there is one.".to_owned());
        }
        let resource_name =
            |&column: &usize| sheet.grid.label(column).rsplit(':').next().unwrap_or("").trim().to_owned();
        Ok(Draft {
            requirements: rows,
            resources: sheet.columns(Resource).iter().map(resource_name).collect(),
            default_cost: (!sheet.has(Cost)).then_some(Decimal::ONE),
            default_value: values.of_no_priority()?.or(counts_rows.then_some(Decimal::ONE)),
            values_are_priorities: values.origin == Origin::Priorities,
            counts_rows,
            cost_unit: costs.unit,
            summary: reading.summary.clone(),
            ..Draft::default()
        })
    }
}

fn check_size(sheet: &Sheet) -> Result<()> {
    let rows = &sheet.grid.rows;
    let amounts = rows.len().saturating_mul(sheet.columns(Resource).len());
    limits::check(amounts, limits::RESOURCE_AMOUNTS, "amounts of further resources")?;
    let links =
        rows.iter().flat_map(|row| [Requires, Blocks, Together, Excludes, Parent].map(|role| sheet.texts(row, role)));
    let relations: usize =
        rows.iter().flat_map(|row| sheet.texts(row, Relations)).map(|cell| cell.matches('#').count()).sum();
    limits::check(links.flatten().count() + relations, limits::LINKS, "links")
}

fn fill_numbers<'a>(
    row: &mut Row,
    source: &'a input::Row,
    sheet: &Sheet<'a>,
    costs: &Costs,
    values: &Values,
    resources: &Amounts,
) -> Result<()> {
    if row.progress == Progress::Open && values.is_never_wanted(sheet, source) {
        row.progress = Progress::Unwanted;
        return Ok(());
    }
    row.cost = match costs.cost(sheet, source) {
        Err(_) if row.progress == Progress::Done => Some(Decimal::ONE),
        cost => cost?,
    };
    row.value = values.value(sheet, source, row.cost)?;
    row.uses = resources.all(sheet, source)?.into_iter().map(Option::unwrap_or_default).collect();
    Ok(())
}

fn warn_of_error_cells<'a>(sheet: &Sheet<'a>, open: &[&'a input::Row], warnings: &mut Warnings) {
    let error_in = |row: &&'a input::Row| {
        let cell = AMOUNTS.iter().flat_map(|&role| sheet.texts(row, role)).find(|cell| cells::is_error(cell))?;
        Some(format!("{cell} on line {}", row.line))
    };
    let errors = listed(open.iter().filter_map(error_in));
    if !errors.is_empty() {
        warnings.push(format!("Cells with a spreadsheet's error count as empty: {errors}."));
    }
}

fn summary(sheet: &Sheet, rows: usize, unit: &str, value: &str, counts_rows: bool) -> String {
    let sheet_name = &sheet.grid.table.sheet;
    let place = if sheet_name.is_empty() { String::new() } else { format!(" of the sheet {sheet_name}") };
    let mut parts = vec![match (sheet.labels(Cost).join(" or "), unit) {
        (cost, _) if cost.is_empty() => "the same cost for each".to_owned(),
        (cost, unit) if cost.to_lowercase().contains(unit) => format!("cost from {cost}"),
        (cost, unit) => format!("cost from {cost} in {unit}"),
    }];
    if !value.is_empty() {
        parts.push(format!("value from {value}"));
    } else if counts_rows {
        parts.push("the same value for each".to_owned());
    }
    for (roles, start) in [
        (&[Status, Resolution, Finished, Dropped][..], "finished work"),
        (&[Parent], "parents"),
        (&[Requires, Blocks, Relations, Together, Excludes], "links"),
        (&[Team], "teams"),
        (&[Sprint], "the present plan"),
        (&[Pinned, Earliest, Latest], "pins"),
    ] {
        let labels: Vec<String> = roles.iter().flat_map(|&role| sheet.labels(role)).collect();
        if !labels.is_empty() {
            parts.push(format!("{start} from {}", listed(labels)));
        }
    }
    format!("{}{place}: {}", plural(rows, "row"), parts.join("; "))
}

#[cfg(test)]
mod tests;
