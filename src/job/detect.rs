//! Tells from a file's content which question it poses.

use serde::{Deserialize, Serialize};

use super::{Request, Task};
use crate::input::{Error, Result, Source, Table};
use crate::{features, release};

/// What detection made of a request's files, by name, so that their bytes need not travel back.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Roles {
    task: Task,
    /// The input, customers, priorities and suite.
    names: [Option<String>; 4],
}

impl Roles {
    pub fn of(request: &Request) -> Self {
        let files =
            [Some(&request.input), request.customers.as_ref(), request.priorities.as_ref(), request.suite.as_ref()];
        Self { task: request.task, names: files.map(|file| file.map(|file| file.name.clone())) }
    }

    /// Turns the request that was sent into the one that is being answered.
    pub fn apply(&self, request: &mut Request) {
        let files = &mut request.imports;
        files.insert(0, request.input.clone());
        let take = |name: &Option<String>| {
            Some(files.remove(files.iter().position(|file| Some(&file.name) == name.as_ref())?))
        };
        let [input, customers, priorities, suite] = self.names.each_ref().map(take);
        (request.task, request.input) = (self.task, input.unwrap_or_default());
        (request.customers, request.priorities, request.suite) = (customers, priorities, suite);
    }
}

fn kind(source: &Source) -> Result<(Task, Option<Table>)> {
    if !source.is_workbook() {
        let text = source.text(&mut Vec::new())?;
        if features::is_model(&source.name, &text) {
            return Ok((Task::Pairwise, None));
        } else if release::is_nrp(&text) {
            return Ok((Task::Release, None));
        }
    }
    let table = source.table(&mut Vec::new())?;
    if table.rows.iter().all(|row| row.filled() < 2) {
        let cause =
            "this is not a feature model (SXFM, FeatureIDE, UVL, DIMACS), an NRP file, or a table with several columns";
        return source.locate(Err(Error::at(table.rows[0].line, cause)));
    }
    Ok((if release::is_backlog(&table) { Task::Release } else { Task::Identify }, Some(table)))
}

/// Settles the task. Files that were dropped together arrive as the input and its imports, and get their roles here.
pub fn resolve(mut request: Request) -> Result<Request> {
    let mut files = std::mem::take(&mut request.imports);
    files.insert(0, request.input.clone());
    let kinds = files.iter().map(kind).collect::<Result<Vec<_>>>()?;
    let is_customers = |place: usize| kinds[place].1.as_ref().is_some_and(release::is_customer_table);
    let imported: Vec<String> = files
        .iter()
        .filter(|_| files.len() > 1)
        .flat_map(|file| features::imports_of(&String::from_utf8_lossy(&file.bytes)))
        .collect();
    let is_imported = |place: usize| {
        let name = features::file_name(&files[place].name);
        imported.iter().any(|path| features::file_name(path).eq_ignore_ascii_case(name))
    };
    let rank = |&place: &usize| {
        (kinds[place].0 != Task::Pairwise, is_customers(place) || is_imported(place), kinds[place].0 != Task::Release)
    };
    let main = (0..files.len()).min_by_key(rank).unwrap_or(0);
    if is_customers(main) && kinds[main].0 != Task::Release {
        return files[main].locate(Err(Error::input(
            "this is a table of customers; open their backlog first, or both files together",
        )));
    }
    (request.task, request.input) = (kinds[main].0, files[main].clone());
    for (place, file) in files.iter().enumerate().filter(|(place, _)| *place != main) {
        let names_weight = |table: &Table| {
            table
                .rows
                .iter()
                .take(30)
                .flat_map(|row| row.cells())
                .any(|cell| ["weight", "#Weight"].contains(&cell) || cell.starts_with("$<"))
        };
        match (request.task, &kinds[place]) {
            (Task::Pairwise, (Task::Pairwise, _)) if is_imported(place) => request.imports.push(file.clone()),
            (Task::Pairwise, (_, Some(table))) if names_weight(table) => request.priorities = Some(file.clone()),
            (Task::Pairwise, (_, Some(_))) => request.suite = Some(file.clone()),
            (Task::Release, _) if is_customers(place) => request.customers = Some(file.clone()),
            _ => {
                return file.locate(Err(Error::input(format!(
                    "this does not go with {}; open one problem at a time",
                    request.input.name
                ))));
            }
        }
    }
    Ok(request)
}
