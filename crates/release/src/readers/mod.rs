//! Reads NRP files, backlogs and customer tables.

mod backlog;
mod checks;
mod customers;
mod draft;
mod nrp;
mod trello;

use backlog::Backlog;
pub use backlog::{Evidence, evidence};
pub use customers::is_customer_table;
pub use customers::used_customer_cells;
use draft::Draft;
use input::{Doubt, Result, Source, Table, TableInput, Warnings};
pub use nrp::is_nrp;
pub use trello::is_trello;

use super::{Options, Problem};

pub fn read(
    input: TableInput,
    customers: Option<&Source>,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Problem> {
    let source = input.source;
    let reader = Reader { input, customers, options };
    if source.has_cells() {
        return source.locate(reader.backlog(source.tables(warnings)?, warnings));
    }
    let text = source.text(warnings)?;
    source.locate(if is_nrp(&text) && input.options.header.is_none() && options.columns.is_empty() {
        reader.nrp(&text, warnings)
    } else if is_trello(&text) {
        trello::table(&text).and_then(|table| reader.backlog(vec![table], warnings))
    } else {
        Table::all_in(&source.name, &text).and_then(|tables| reader.backlog(tables, warnings))
    })
}

struct Reader<'a> {
    input: TableInput<'a>,
    customers: Option<&'a Source>,
    options: &'a Options,
}

impl Reader<'_> {
    fn nrp(&self, text: &str, warnings: &mut Warnings) -> Result<Problem> {
        let mut doubts = Vec::new();
        let problem = self.pose(nrp::read(text, warnings)?, &mut doubts, warnings);
        self.input.settle(&doubts, warnings).and(problem)
    }

    fn backlog(&self, tables: Vec<Table>, warnings: &mut Warnings) -> Result<Problem> {
        let Backlog { draft, mut reading } =
            backlog::read(self.input, tables, self.options, self.customers.is_some(), warnings)?;
        let problem = draft.and_then(|draft| self.pose(draft, &mut reading.doubts, warnings));
        let settled = self.input.settle(&reading.doubts, warnings);
        (self.input.show)(reading);
        // An error may only follow from a wrong guess, so the question goes first.
        settled.and(problem)
    }

    fn pose(&self, mut draft: Draft, doubts: &mut Vec<Doubt>, warnings: &mut Warnings) -> Result<Problem> {
        draft.customer_file = self.customers.unwrap_or(self.input.source).name.clone();
        if let Some(file) = self.customers {
            let mut table = file.table_where(&is_customer_table, warnings)?;
            table.decimal = table.decimal.or(self.input.options.decimal);
            draft.customers = file.locate(customers::read(&table, doubts, warnings))?;
        }
        draft.apply(self.options)?;
        let problem = draft.link(self.options, warnings)?;
        doubts.extend(checks::doubts(&draft, &problem, self.options));
        Ok(problem)
    }
}
