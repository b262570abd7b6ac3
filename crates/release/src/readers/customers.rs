//! A table of customers, each of whom counts only when fully served.

use super::draft::LinkCell;
use super::draft::{Link, Row};
use input::cells::{UNCALCULATED, UNCALCULATED_ADVICE};
use input::{Error, Result, Table, Warnings, header_key, is_total, limits, listed};

const REQUESTS: [&str; 5] = ["requests", "request", "requested", "wants", "requirements"];

fn column(header: &input::Row, names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| header.cells().position(|cell| header_key(cell) == *name))
}

fn value_column(header: &input::Row) -> Option<usize> {
    column(header, &["value", "weight", "profit", "revenue", "business value", "importance"])
}

fn is_header(row: &input::Row) -> bool {
    row.width() <= 1000 && column(row, &REQUESTS).is_some() && value_column(row).is_some()
}

pub fn is_customer_table(table: &Table) -> bool {
    table.under(is_header).is_some()
}

struct Columns {
    id: usize,
    title: Option<usize>,
    value: usize,
    requests: usize,
}

impl Columns {
    fn of(header: &input::Row) -> Self {
        let id = column(header, &["id", "customer id", "customer", "client", "stakeholder", "name"]).unwrap_or(0);
        let title = column(header, &["title", "name"]).filter(|&title| title != id);
        Self { id, title, value: value_column(header).unwrap_or(0), requests: column(header, &REQUESTS).unwrap_or(0) }
    }
}

/// The table as CSV, without the columns that are not read.
pub fn used_customer_cells(table: &Table) -> Result<String> {
    let grid = input::Grid::new(table, None, || table.top().iter().position(is_header))?;
    let Some(header) = grid.header else { return Ok(String::new()) };
    let Columns { id, title, value, requests } = Columns::of(header);
    let spills = requests + 1 == header.width();
    let is_used = |column: usize| {
        [id, value, requests].contains(&column) || title == Some(column) || (spills && column > requests)
    };
    let roles: Vec<&str> = (0..grid.width()).map(|column| if is_used(column) { "used" } else { "ignored" }).collect();
    Ok(grid.used_cells(&roles).csv)
}

pub fn read(table: &Table, warnings: &mut Warnings) -> Result<Vec<Row>> {
    let found = table.under(is_header);
    let (header, rows) =
        found.ok_or_else(|| Error::at(table.rows[0].line, "a customer table needs the header: id, value, requests"))?;
    let Columns { id, title, value, requests } = Columns::of(header);
    let style = table.number_style(rows.iter().map(|row| row.cell(value)));
    // A list in the last column may spill over when its commas are not quoted.
    let spills = requests + 1 == header.width();
    let request_columns = |row: &input::Row| requests..if spills { row.width() } else { requests + 1 };
    let request_cells =
        |row: &input::Row| request_columns(row).filter(|&column| !row.cell(column).is_empty()).collect::<Vec<_>>();
    limits::check(rows.iter().map(|row| request_cells(row).len()).sum(), limits::LINKS, "links")?;
    let worth = |row: &input::Row| match row.cell(value) {
        UNCALCULATED => Err(Error::at(row.line, UNCALCULATED_ADVICE)),
        cell => style.read(cell).map_err(|error| Error::at(row.line, format!("the value {}", error.cause))),
    };
    let customer = |row: &&input::Row| {
        if row.cell(id).is_empty() {
            return Err(Error::at(row.line, "this customer has no id"));
        }
        Ok(Row {
            line: row.line,
            id: row.cell(id).to_owned(),
            title: title.map_or("", |title| row.cell(title)).to_owned(),
            value: Some(worth(row)?),
            links: request_cells(row)
                .into_iter()
                .map(|column| LinkCell { link: Link::Requires, text: row.cell(column).to_owned() })
                .collect(),
            ..Row::default()
        })
    };
    let (totals, rows): (Vec<_>, Vec<_>) = rows
        .into_iter()
        .partition(|row| (is_total(row.cell(id)) || row.cell(id).is_empty()) && row.cell(requests).is_empty());
    warnings.extend(totals.iter().map(|row| format!("Line {} is a total, and was not read as a customer.", row.line)));
    let idle = listed(rows.iter().filter(|row| row.cell(requests).is_empty()).map(|row| row.cell(id)));
    if !idle.is_empty() {
        warnings.push(format!("These customers request nothing, so every plan serves them: {idle}."));
    }
    rows.iter().map(customer).collect()
}
