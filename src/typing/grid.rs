//! A PICT model that is typed in as a grid of names and values.

use input::{Result, Source};
use model::parameters::draft::{Draft, GridRow};

use super::Change;
use super::renames::{ParameterRenames, Renames, TypedParameter};
use crate::job::Request;

pub fn draft(request: &Request) -> Draft {
    Draft::new(&request.input.text(&mut Vec::new()).unwrap_or_default())
}

/// Half-typed text may look like another format, so the request says which it is.
pub fn set_text(request: &mut Request, text: &str) {
    request.input = Source::new(&request.input.name, text);
    request.pairwise.reading.lenient = false;
    request.pairwise.reading.pict.get_or_insert_default();
}

fn parameters(rows: &[GridRow]) -> Vec<TypedParameter<'_>> {
    rows.iter().map(|row| TypedParameter { name: &row.name, values: row.value_names() }).collect()
}

pub fn change(request: &mut Request, change: &Change) -> Result<()> {
    let old = draft(request);
    let mut new = old.clone();
    match *change {
        Change::Cells { row, column, ref block } => {
            for (row, cells) in (row.min(old.rows.len())..).zip(block) {
                new.change(row, |row| set_cells(row, column, cells));
            }
            let [before, after]: [Vec<&str>; 2] =
                [&old, &new].map(|draft| draft.rows.iter().map(|row| &*row.name).collect());
            Renames::check_names(&before, &after, &|row| !new.rows[row].values.is_empty())?;
        }
        Change::RemoveRow(row) if row < old.rows.len() => new.remove_line(old.rows[row].line),
        _ => return Ok(()),
    }
    let mut new = Draft::new(&new.text());
    if let Some(emptied) = new.rows.iter().find(|row| row.name.is_empty() && row.values.is_empty()) {
        new.remove_line(emptied.line);
    }
    let renames = ParameterRenames::between(&parameters(&old.rows), &parameters(&new.rows));
    renames.follow(&mut request.pairwise);
    for (old, new_name) in renames.names.with_successors() {
        new.rename_parameter(old, new_name);
    }
    for (parameter, values) in &renames.values {
        for (old, new_name) in values.with_successors() {
            new.rename_value(parameter, old, new_name);
        }
    }
    set_text(request, &new.text());
    Ok(())
}

fn set_cells(row: &mut GridRow, first_column: usize, cells: &[String]) {
    let (name, values) = cells.split_at(usize::from(first_column == 0).min(cells.len()));
    if let [name] = name {
        row.name.clone_from(name);
    }
    if !values.is_empty() {
        row.values = values.join(", ");
    }
}
