//! Reads NRP files, backlogs and customer tables.

mod backlog;
mod columns;
mod customers;
mod nrp;

pub use columns::{ColumnRole, is_backlog};
pub use customers::is_customer_table;
pub use nrp::is_nrp;

use super::{Options, Problem};
use crate::input::{Result, Source, Table, Warnings};

pub fn read(
    source: &Source,
    customers: Option<&Source>,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Problem> {
    let mut draft = source.locate(if source.is_workbook() {
        backlog::read(&source.table(warnings)?, options, customers.is_some(), warnings)
    } else {
        let text = source.text(warnings)?;
        if is_nrp(&text) {
            nrp::read(&text, warnings)
        } else {
            Table::parse(&text).and_then(|table| backlog::read(&table, options, customers.is_some(), warnings))
        }
    })?;
    draft.customer_file = customers.unwrap_or(source).name.clone();
    if let Some(customers) = customers {
        draft.customers = customers.locate(customers::read(&customers.table(warnings)?, warnings))?;
    }
    options.edits.iter().try_for_each(|edit| draft.edit(edit))?;
    source.locate(draft.link(options, warnings))
}
