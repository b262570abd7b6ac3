//! A table of customers, each of whom counts only when fully served.

use crate::input::{self, Error, Result, Table, header_key};
use crate::release::draft::{Link, Row};

const REQUESTS: [&str; 5] = ["requests", "request", "requested", "wants", "requirements"];

fn column(header: &input::Row, names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| header.cells().position(|cell| header_key(cell) == *name))
}

fn value_column(header: &input::Row) -> Option<usize> {
    column(header, &["value", "weight", "profit", "revenue", "business value", "importance"])
}

pub fn is_customer_table(table: &Table) -> bool {
    table.under(|row| column(row, &REQUESTS).is_some() && value_column(row).is_some()).is_some()
}

pub fn read(table: &Table) -> Result<Vec<Row>> {
    let found = table.under(|row| column(row, &REQUESTS).is_some() && value_column(row).is_some());
    let (header, rows) =
        found.ok_or_else(|| Error::at(table.rows[0].line, "a customer table needs the header: id, value, requests"))?;
    let id = column(header, &["id", "customer id", "customer", "client", "stakeholder", "name"]).unwrap_or(0);
    let title = column(header, &["title", "name"]).filter(|&title| title != id);
    let (value, requests) = (value_column(header).unwrap_or(0), column(header, &REQUESTS).unwrap_or(0));
    let style = table.number_style(rows.iter().map(|row| row.cell(value)));
    let customer = |row: &&input::Row| {
        // A list in the last column may spill over when its commas are not quoted.
        let end = if requests + 1 == header.width() { row.width() } else { requests + 1 };
        if row.cell(id).is_empty() {
            return Err(Error::at(row.line, "this customer has no id"));
        }
        Ok(Row {
            line: row.line,
            id: row.cell(id).to_owned(),
            title: title.map_or("", |title| row.cell(title)).to_owned(),
            value: style
                .read(row.cell(value))
                .map_err(|error| Error::at(row.line, format!("the value {}", error.cause)))?,
            links: (requests..end).map(|column| (Link::Requires, row.cell(column).to_owned())).collect(),
            ..Row::default()
        })
    };
    rows.iter().map(customer).collect()
}
