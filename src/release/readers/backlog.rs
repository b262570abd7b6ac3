//! A backlog table: a row a requirement.

use super::columns::{self, ColumnRole, ColumnRole::*};
use crate::input::{
    self, Decimal, Error, NumberStyle, Result, Table, Warnings, excerpt, header_key, is_total, limits, listed, truth,
};
use crate::release::Options;
use crate::release::draft::{Draft, Link, Row};

const DONE: &str =
    "done,closed,resolved,completed,complete,released,shipped,removed,cancelled,canceled,won't do,merged";

/// Starting values for well-known priorities; each line is one rank.
const PRIORITY_VALUES: [(u64, &str); 5] = [
    (16, "highest,blocker,critical,urgent,p0,must,must have"),
    (8, "high,h,major,p1,1,should,should have"),
    (4, "medium,m,normal,p2,2"),
    (2, "low,l,minor,p3,3,could,could have"),
    (1, "lowest,trivial,p4,4"),
];

const MOSCOW_INITIALS: [(u64, &str); 3] = [(16, "m"), (8, "s"), (2, "c")];

struct Sheet<'a> {
    header: &'a input::Row,
    /// The columns of each role.
    columns: [Vec<usize>; ColumnRole::NAMED.len()],
    style: NumberStyle,
}

impl Sheet<'_> {
    fn columns(&self, role: ColumnRole) -> &[usize] {
        &self.columns[role as usize]
    }

    fn texts<'r>(&self, row: &'r input::Row, role: ColumnRole) -> impl Iterator<Item = &'r str> {
        self.columns(role).iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    fn text<'r>(&self, row: &'r input::Row, role: ColumnRole) -> &'r str {
        self.texts(row, role).next().unwrap_or("")
    }

    fn number(&self, row: &input::Row, column: usize) -> Result<Option<Decimal>> {
        let cell = row.cell(column);
        if ["", "?", "-", "n/a", "na", "tbd", "none", "null"].iter().any(|blank| cell.eq_ignore_ascii_case(blank)) {
            return Ok(None);
        }
        let locate = |error: Error| {
            let is_size = ["xs", "s", "m", "l", "xl", "xxl"].iter().any(|size| cell.eq_ignore_ascii_case(size));
            let hint = if is_size { "; replace each size by its points, such as S by 2 and L by 8" } else { "" };
            Error::at(row.line, format!("in column {}, {}{hint}", excerpt(self.header.cell(column)), error.cause))
        };
        self.style.read(cell).map(Some).map_err(locate)
    }

    fn numbers(&self, row: &input::Row, role: ColumnRole) -> Result<Vec<Option<Decimal>>> {
        self.columns(role).iter().map(|&column| self.number(row, column)).collect()
    }

    fn is_done(&self, row: &input::Row) -> bool {
        self.columns(Status).iter().any(|&column| {
            let ticked = header_key(self.header.cell(column)) == "done" && truth(row.cell(column)) == Some(true);
            let status = row.cell(column).trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
            ticked || DONE.split(',').any(|done| done == status)
        })
    }

    fn holds_weights(&self, row: &input::Row) -> bool {
        !self.columns(Stakeholder).is_empty() && ["weight", "weights"].contains(&&*header_key(&self.id(row)))
    }

    /// GitHub's export has no key, but an issue's address ends in its number.
    fn id(&self, row: &input::Row) -> String {
        let from_address = || {
            let mut parts = self.text(row, Alias).rsplit('/');
            let (number, _, repository) = (parts.next()?, parts.next()?, parts.next()?);
            number.parse::<u64>().ok().map(|_| format!("{repository}#{number}"))
        };
        let id = self.text(row, Id);
        if id.is_empty() { from_address().unwrap_or_else(|| self.text(row, Title).to_owned()) } else { id.to_owned() }
    }

    fn row(&self, row: &input::Row, weights: &[Decimal]) -> Result<Row> {
        let mut value = self.numbers(row, Value)?.into_iter().flatten().next().unwrap_or_default();
        if self.columns(Value).is_empty() {
            for (score, weight) in self.numbers(row, Stakeholder)?.into_iter().zip(weights) {
                value = value.plus(score.unwrap_or_default().times(*weight)?)?;
            }
        }
        let links = [
            (Requires, Link::Requires),
            (Blocks, Link::Blocks),
            (Together, Link::Together),
            (Excludes, Link::Excludes),
        ];
        Ok(Row {
            line: row.line,
            id: self.id(row),
            alias: self.text(row, Alias).rsplit('/').next().unwrap_or("").to_owned(),
            title: self.text(row, Title).to_owned(),
            cost: self.numbers(row, Cost)?.into_iter().flatten().next(),
            value,
            uses: self.numbers(row, Resource)?.into_iter().map(Option::unwrap_or_default).collect(),
            done: self.is_done(row),
            links: links
                .iter()
                .flat_map(|&(role, link)| self.texts(row, role).map(move |cell| (link, cell.to_owned())))
                .collect(),
        })
    }
}

pub fn read(table: &Table, options: &Options, has_customers: bool, warnings: &mut Warnings) -> Result<Draft> {
    let (header, rows) = table.under(|row| columns::is_header(row, &options.columns)).ok_or_else(|| {
        Error::at(
            table.rows[0].line,
            "this is neither an NRP file nor a table with a header such as: id, title, cost, value",
        )
    })?;
    if let Some(unknown) =
        options.columns.keys().find(|name| !header.cells().any(|cell| header_key(cell) == header_key(name)))
    {
        return Err(Error::at(header.line, format!("no column is named {}", excerpt(unknown))));
    }
    // Short rows count in full, since every column is looked up in every row.
    limits::check(rows.len().saturating_mul(header.width()), limits::CELLS, "cells")?;
    let mut roles = columns::assign(header, &rows, &options.columns);
    if !roles.contains(&Id) && !roles.contains(&Title) && roles[0] == Ignored {
        roles[0] = Id;
    }
    let columns = ColumnRole::NAMED.map(|(role, _)| (0..roles.len()).filter(|&column| roles[column] == role).collect());
    let mut sheet = Sheet { header, columns, style: NumberStyle::default() };
    let amounts = rows.len().saturating_mul(sheet.columns(Resource).len());
    limits::check(amounts, limits::RESOURCE_AMOUNTS, "amounts of further resources")?;
    let link_cells =
        rows.iter().flat_map(|row| [Requires, Blocks, Together, Excludes].map(|role| sheet.texts(row, role)));
    limits::check(link_cells.flatten().count(), limits::LINKS, "links")?;
    let numeric = rows.iter().flat_map(|row| [Cost, Resource, Value, Stakeholder].map(|role| sheet.texts(row, role)));
    sheet.style = table.number_style(numeric.flatten());
    if let Some(row) = rows.iter().find(|row| row.width() > header.cells().count()) {
        return Err(Error::at(
            row.line,
            "this row has more cells than the header; a cell with a separator in it needs quotes",
        ));
    }

    let (weights, rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| sheet.holds_weights(row));
    let weights = match weights.first() {
        Some(row) => {
            sheet.numbers(row, Stakeholder)?.into_iter().map(|weight| weight.unwrap_or(Decimal::ONE)).collect()
        }
        None => vec![Decimal::ONE; sheet.columns(Stakeholder).len()],
    };
    let (totals, rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| is_total(&sheet.id(row)));
    warnings
        .extend(totals.iter().map(|row| format!("Line {} is a total, and was not read as a requirement.", row.line)));
    if rows.is_empty() {
        return Err(Error::at(header.line, "the table has no rows under its header"));
    }

    warn_of_unused_columns(&sheet, options, warnings);

    let resource_name = |&column: &usize| header.cell(column).rsplit(':').next().unwrap_or("").trim().to_owned();
    let mut draft = Draft {
        requirements: rows
            .iter()
            .map(|row| sheet.row(row, &weights).map_err(|error| error.on_line(row.line)))
            .collect::<Result<_>>()?,
        resources: sheet.columns(Resource).iter().map(resource_name).collect(),
        columns: header.cells().map(str::to_owned).zip(roles).filter(|(name, _)| !name.is_empty()).collect(),
        ..Draft::default()
    };
    name_rows_without_key(&sheet, &rows, &mut draft.requirements, warnings);
    if sheet.columns(Cost).is_empty() {
        warnings
            .push("No column holds a cost, so every row costs 1. Choose the cost column if there is one.".to_owned());
        draft.requirements.iter_mut().for_each(|row| row.cost = Some(Decimal::ONE));
    }
    let valued = draft.requirements.iter().any(|row| !row.value.is_zero());
    let by_priority =
        !sheet.columns(Priority).is_empty() && (!options.priority_values.is_empty() || !(valued || has_customers));
    if by_priority {
        value_priorities(&sheet, &rows, options, &mut draft, warnings)?;
    }
    Ok(draft)
}

fn warn_of_unused_columns(sheet: &Sheet, options: &Options, warnings: &mut Warnings) {
    let names = |role: ColumnRole| sheet.columns(role).iter().map(|&column| sheet.header.cell(column));
    if let (Some(value), Some(_)) = (names(Value).next(), names(Stakeholder).next()) {
        warnings.push(format!(
            "Values come from the column {}. Set it to ignored to use the stakeholders' scores instead.",
            excerpt(value)
        ));
    }
    let sounds_like_links = |name: &&str| {
        let key = header_key(name);
        !options.columns.keys().any(|chosen| header_key(chosen) == key)
            && ["depend", "prereq", "conflict", "exclu", "preced"].iter().any(|stem| key.contains(stem))
    };
    let unread = listed(names(Ignored).filter(sounds_like_links));
    if !unread.is_empty() {
        warnings.push(format!("These columns may hold dependencies, but are ignored until given a role: {unread}."));
    }
}

/// Titles may repeat or be missing, which ids may not.
fn name_rows_without_key(sheet: &Sheet, rows: &[&input::Row], requirements: &mut [Row], warnings: &mut Warnings) {
    let (mut seen, mut renamed) = (rustc_hash::FxHashSet::default(), Vec::new());
    for (place, (row, requirement)) in rows.iter().zip(requirements).enumerate() {
        if sheet.text(row, Id).is_empty() && (requirement.id.is_empty() || !seen.insert(requirement.id.clone())) {
            requirement.id = format!("row {}", place + 1);
            renamed.push(format!("line {}", row.line));
        }
    }
    if !renamed.is_empty() {
        warnings.push(format!("Rows without an id of their own were numbered: {}.", listed(renamed)));
    }
}

fn value_priorities(
    sheet: &Sheet,
    rows: &[&input::Row],
    options: &Options,
    draft: &mut Draft,
    warnings: &mut Warnings,
) -> Result<()> {
    let (mut values, mut assumed) = (rustc_hash::FxHashMap::default(), Vec::new());
    // Among H, M and L, the M is medium.
    let moscow = rows.iter().any(|row| ["s", "c", "w"].contains(&&*header_key(sheet.text(row, Priority))));
    for (row, requirement) in rows.iter().zip(&mut draft.requirements) {
        let name = Some(sheet.text(row, Priority)).filter(|name| !name.is_empty()).unwrap_or("none");
        let key = header_key(name);
        if !values.contains_key(&key) {
            let given = options.priority_values.iter().find(|(given, _)| header_key(given) == key);
            let names =
                |names: &str| names.split(',').any(|known| known == key || key.split(' ').any(|word| word == known));
            let initial = MOSCOW_INITIALS.iter().find(|rank| moscow && rank.1 == key);
            let usual = initial.or(PRIORITY_VALUES.iter().find(|rank| names(rank.1))).map_or(1, |rank| rank.0);
            let text = given.map_or_else(|| usual.to_string(), |given| given.1.clone());
            let value = NumberStyle::TYPED.read(&text);
            values.insert(
                key.clone(),
                value.map_err(|error| Error::input(format!("the value of priority {name}: {}", error.cause)))?,
            );
            assumed.extend(given.is_none().then(|| format!("{name} = {text}")));
            draft.priorities.push((name.to_owned(), text));
        }
        requirement.value = values[&key];
    }
    if !assumed.is_empty() {
        warnings.push(format!(
            "Values come from the priorities, with these assumed until you set them: {}.",
            listed(assumed)
        ));
    }
    Ok(())
}
