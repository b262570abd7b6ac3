//! A backlog table: a row a requirement. `headers.txt` and `words.txt` hold all that is known of trackers and languages.

mod amounts;
mod asides;
mod blocks;
mod costs;
mod evidence;
mod headers;
mod identity;
mod links;
mod lookup;
mod planning;
mod priorities;
mod progress;
mod proposal;
mod sheet;
mod tidying;
mod urgency;
mod values;
mod versions;
mod words;

use amounts::Amounts;
use costs::{Costs, Zero};
pub use evidence::{Evidence, evidence};
use input::{self, ChosenTable, Decimal, Error, Grid, Numbers, Reading, Result, Table, TableInput, Warnings};
use input::{cells, limits, listed, plural};
use progress::Judge;
use rustc_hash::FxHashMap;
use sheet::Sheet;
use values::{Origin, Values};

use super::draft::{Draft, Progress, Row};
use crate::ColumnRole::{self, *};
use crate::{Options, Worth};

const AMOUNTS: [ColumnRole; 9] =
    [Cost, Resource, Value, ValuePart, ValueForCost, Reach, Impact, Confidence, Stakeholder];

/// The reading is there also where the rows have an error.
pub struct Backlog {
    pub draft: Result<Draft>,
    pub reading: Reading,
}

pub fn read(
    input: TableInput,
    mut tables: Vec<Table>,
    options: &Options,
    has_customers: bool,
    warnings: &mut Warnings,
) -> Result<Backlog> {
    for table in &mut tables {
        tidying::tidy(table);
    }
    lookup::join_link_sheets(&mut tables);
    let ChosenTable { table, reading } = input.choose(tables, &evidence::merit)?;
    let grid = Grid::new(&table, input.options.header, || evidence::header(&table))?;
    let draft = Draft::default();
    let mut reader = Reader { sheet: Sheet::new(grid), input, options, has_customers, reading, draft, warnings };
    let outcome = reader.fill_draft();
    let Reader { sheet, mut reading, draft, .. } = reader;
    let roles: Vec<&str> = sheet.roles.iter().map(|role| role.name()).collect();
    sheet.grid.describe(&roles, input.options, &mut reading);
    let last_shown = reading.lines.last().copied().unwrap_or(0);
    let shown = draft.requirements.iter().filter(|row| row.line <= last_shown);
    reading.ids = shown.map(|row| (row.line, row.id.clone())).collect();
    if input.wants_used_cells {
        let stand_ins = stand_ins_for_closed_rows(&draft);
        let has_titles = |role: &str| [Title, Parent, Requires, Blocks].iter().any(|other| other.name() == role);
        let stand_in = |role: &str, cell: &str| stand_ins.get(cell).filter(|_| has_titles(role)).map(String::as_str);
        reading.has_spare |= !stand_ins.is_empty();
        reading.used = Some(sheet.grid.used_cells_but(&roles, &stand_in));
    }
    Ok(Backlog { draft: outcome.map(|()| draft), reading })
}

/// By title. A plan needs to know that a row is finished or rejected, but not what it was.
fn stand_ins_for_closed_rows(draft: &Draft) -> FxHashMap<&str, String> {
    let (open, closed): (Vec<&Row>, Vec<&Row>) =
        draft.requirements.iter().filter(|row| !row.title.is_empty()).partition(|row| row.progress == Progress::Open);
    let mut stand_ins: FxHashMap<&str, String> =
        closed.iter().map(|row| (&*row.title, format!("(line {})", row.line))).collect();
    for row in open {
        stand_ins.remove(&*row.title);
    }
    stand_ins
}

struct Reader<'a> {
    sheet: Sheet<'a>,
    input: TableInput<'a>,
    options: &'a Options,
    has_customers: bool,
    reading: Reading,
    draft: Draft,
    warnings: &'a mut Warnings,
}

/// A row of work.
#[derive(Clone, Copy)]
struct Line<'a> {
    cells: &'a input::Row,
    progress: Progress,
}

/// What the amounts in a row's cells are read with.
struct Scales {
    costs: Costs,
    values: Values,
    resources: Amounts,
}

impl<'a> Reader<'a> {
    fn fill_draft(&mut self) -> Result<()> {
        let options = self.options;
        let has_values = self.has_customers || options.edits.iter().any(|edit| edit.customer || edit.value.is_some());
        let needs_values = !has_values && options.default_value.is_none() && options.worth.is_none();
        let replaced = versions::keep_latest(&mut self.sheet.grid, self.input.options, &mut self.reading);
        let proposal = proposal::propose(&mut self.sheet, options, needs_values)?;
        self.reading.doubts.extend(proposal.doubts);
        self.draft.doubts_of_values = proposal.doubts_of_values;
        check_size(&self.sheet)?;
        // Doubts about a table that is split wrongly would only mislead.
        self.sheet.grid.check_overflow().inspect_err(|_| self.reading.doubts.clear())?;

        let asides = asides::remove(&mut self.sheet, self.input.options, &mut self.reading);
        self.draft.passed_over = asides.passed_over;
        let lines = self.judge_progress();
        if lines.is_empty() {
            let line = self.sheet.grid.header.map_or(0, |row| row.line);
            return Err(Error::at(line, "the table has no rows under its header"));
        }
        self.sheet.grid.rows.splice(0..0, asides.weights);
        let scales = self.scales(&lines, asides.weights)?;
        self.draft.counts_rows = scales.values.origin == Origin::Nowhere && !has_values;
        self.reading.summary = self.summary(lines.len(), &scales, &proposal.other_estimates);
        self.read_rows(&lines, &scales)?;
        self.draft.passed_over.extend(replaced);

        let Self { sheet, draft, .. } = self;
        let resource_name =
            |&column: &usize| sheet.grid.label(column).rsplit(':').next().unwrap_or("").trim().to_owned();
        draft.resources = sheet.columns(Resource).iter().map(resource_name).collect();
        draft.default_cost = (!sheet.has(Cost)).then_some(Decimal::ONE);
        draft.has_no_costs = !sheet.has(Cost) && options.default_cost.is_none();
        draft.default_value = scales.values.of_no_priority()?.or(draft.counts_rows.then_some(Decimal::ONE));
        draft.values_are_priorities = matches!(scales.values.origin, Origin::Priorities | Origin::Order);
        draft.cost_unit = scales.costs.unit;
        draft.summary.clone_from(&self.reading.summary);
        Ok(())
    }

    fn judge_progress(&mut self) -> Vec<Line<'a>> {
        let sheet = &self.sheet;
        let judge = Judge::of(sheet, self.options);
        let mut lines: Vec<Line> =
            sheet.grid.rows.iter().map(|&cells| Line { cells, progress: judge.progress(sheet, cells) }).collect();
        self.reading.doubts.extend(versions::finish_carried_over(sheet, &mut lines, self.input.options));
        self.reading.doubts.extend(judge.doubt(sheet, &open_rows(&lines)));
        judge.statuses.show(Status, &mut self.reading.scales);
        lines
    }

    /// `weights` is the row that weighs the stakeholders.
    fn scales(&mut self, lines: &[Line<'a>], weights: Option<&input::Row>) -> Result<Scales> {
        let Self { sheet, options, reading, .. } = self;
        let written =
            |&column: &usize| sheet.grid.rows.iter().map(|row| amounts::without_label(row.cell(column))).collect();
        let columns: Vec<Vec<&str>> = AMOUNTS.iter().flat_map(|&role| sheet.columns(role)).map(written).collect();
        let Numbers { style, doubt } = sheet.grid.table.numbers(&columns);
        sheet.style = style;
        reading.doubts.extend(doubt);

        let open = open_rows(lines);
        let costs = Costs::of(sheet, &open, options);
        let urgency = urgency::judge(sheet, lines, options);
        let values = Values::of(
            sheet,
            &open,
            weights,
            urgency.as_ref().map(|urgency| urgency.end),
            options,
            self.has_customers,
        )?;
        costs.show(&mut reading.scales);
        values.show(&mut reading.scales);
        reading.variant.clone_from(&costs.unit);
        reading.doubts.extend(costs.doubt.clone());
        if let Some(urgency) = urgency {
            reading.urgent = urgency.name().to_owned();
            self.draft.doubts_of_values.extend(urgency.doubt.filter(|_| values.origin == Origin::Priorities));
        }
        self.draft.doubts_of_values.extend(values.doubt());
        let assumed: Vec<String> =
            costs.amounts.scale.assumptions("sizes").into_iter().chain(values.assumptions(sheet)).collect();
        if !assumed.is_empty() {
            self.warnings.push(format!("Assumed until you set them: {}.", assumed.join("; ")));
        }
        Ok(Scales { costs, values, resources: Amounts::of(sheet, Resource, &open, options) })
    }

    fn read_rows(&mut self, lines: &[Line<'a>], scales: &Scales) -> Result<()> {
        let Self { sheet, warnings, .. } = self;
        let open = open_rows(lines);
        let mut rows = Vec::with_capacity(lines.len());
        let mut left = open.len() as u64;
        for &Line { cells, progress } in lines {
            let mut row = Row { progress, ..identity::of(sheet, cells) };
            let filled = fill_numbers(&mut row, cells, sheet, scales);
            // The numbers of finished work only tell whether its parent has estimated children.
            if progress == Progress::Open {
                filled.map_err(|error| error.on_line(cells.line))?;
                planning::fill(&mut row, cells, sheet)?;
                row.priority = scales.values.priority_of(sheet, cells);
                if self.options.worth == Some(Worth::Order) {
                    row.value = Some(Decimal::whole(left));
                }
                left -= 1;
            }
            rows.push(row);
        }
        warn_of_error_cells(sheet, &open, warnings);
        let mut sources = lines.iter().map(|line| line.cells).collect();
        self.draft.passed_over.extend(identity::tell_apart(sheet, &mut sources, &mut rows, warnings));
        identity::join_merged(sheet, &sources, &mut rows, warnings);
        identity::find_implied_parents(sheet, &sources, &mut rows);
        if !sheet.has(Parent) && rows.iter().any(|row| !row.parents.is_empty()) {
            self.reading.summary += "; parents from the outline";
        }
        self.draft.requirements = rows;
        Ok(())
    }

    fn summary(&self, rows: usize, scales: &Scales, other_estimates: &[String]) -> String {
        let sheet = &self.sheet;
        let mut parts = vec![scales.costs.source(sheet)];
        if !other_estimates.is_empty() {
            parts[0] += &format!(", not from {}", listed(other_estimates));
        }
        match scales.values.formula(sheet) {
            formula if !formula.is_empty() => parts.push(format!("value from {formula}")),
            _ if self.draft.counts_rows => parts.push("the same value for each".to_owned()),
            _ => {}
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
        let mut rows = plural(rows, "row");
        if !sheet.grid.table.sheet.is_empty() {
            rows += &format!(" of the sheet {}", sheet.grid.table.sheet);
        }
        if !self.draft.passed_over.is_empty() {
            rows += &format!(", besides {} of headings, sums or notes", plural(self.draft.passed_over.len(), "line"));
        }
        format!("{rows}: {}", parts.join("; "))
    }
}

fn open_rows<'a>(lines: &[Line<'a>]) -> Vec<&'a input::Row> {
    lines.iter().filter(|line| line.progress == Progress::Open).map(|line| line.cells).collect()
}

fn check_size(sheet: &Sheet) -> Result<()> {
    let rows = &sheet.grid.rows;
    let amounts = rows.len().saturating_mul(sheet.columns(Resource).len());
    limits::check(amounts, limits::RESOURCE_AMOUNTS, "amounts of further resources")?;
    let links =
        rows.iter().flat_map(|row| [Requires, Blocks, Together, Excludes, Parent].map(|role| sheet.texts(row, role)));
    let relations: usize = rows.iter().flat_map(|row| sheet.texts(row, Relations)).map(links::count).sum();
    limits::check(links.flatten().count() + relations, limits::LINKS, "links")
}

fn fill_numbers<'a>(row: &mut Row, source: &'a input::Row, sheet: &Sheet<'a>, scales: &Scales) -> Result<()> {
    let Scales { costs, values, resources } = scales;
    if row.progress == Progress::Open && values.is_never_wanted(sheet, source) {
        row.progress = Progress::Unwanted;
        return Ok(());
    }
    row.cost = match costs.amounts.first(sheet, source) {
        Err(_) if row.progress == Progress::Done => Some(Decimal::ONE),
        cost => cost?,
    };
    let zero = row.cost.take_if(|cost| cost.is_zero() && costs.zero != Zero::Free);
    row.had_zero_estimate = zero.is_some() && costs.zero == Zero::Unclear;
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

#[cfg(test)]
mod accounting_tests;
#[cfg(test)]
mod tests;
