//! A sheet that is typed from nothing. The request's input holds its cells, also while they are too few to solve.

use input::{Form, Mend, Result, Source, TableOptions};
use model::parameters::typed;

use super::Change;
use super::renames::{ParameterRenames, Renames, TypedParameter};
use crate::job::{Request, Task, Workspace};

const BACKLOG_HEADER: &str = "id\ttitle\tcost\tvalue\trequires\n";
const COST: usize = 2;
const REQUIRES: usize = 4;

/// Rows of any length, without empty ones at the end. In Identify the first row names the tests.
#[derive(Clone, PartialEq)]
pub struct TypedSheet {
    pub workspace: Workspace,
    pub rows: Vec<Vec<String>>,
}

impl TypedSheet {
    /// The sheet's form is known, so nothing about it is guessed or asked.
    pub fn first_request(workspace: Workspace) -> Request {
        let table = TableOptions { header: Some(1), is_bare: true, accepted: true, ..TableOptions::default() };
        let mut request = Request { input: Self { workspace, rows: Vec::new() }.source(), table, ..Request::default() };
        match workspace {
            Workspace::Release => {
                request.task = Task::Release;
                request.release.front = true;
                request.release.budget = "50%".to_owned();
            }
            Workspace::Pairwise => {
                request.task = Task::Pairwise;
                request.pairwise.lowers_strength = true;
            }
            Workspace::Identify => {
                request.task = Task::Identify;
                request.identify.items = Some(identify::Layout::Rows);
            }
        }
        request
    }

    /// `None` where the input is a file.
    pub fn of(request: &Request) -> Option<Self> {
        let workspace = request.task.workspace().filter(|_| request.input.form == Form::Typed)?;
        let lines = str::from_utf8(&request.input.bytes).ok()?.lines().skip(header_lines(workspace));
        Some(Self { workspace, rows: lines.map(|line| line.split('\t').map(str::to_owned).collect()).collect() })
    }

    fn source(&self) -> Source {
        let (name, header) = match self.workspace {
            Workspace::Release => ("backlog.tsv", BACKLOG_HEADER),
            Workspace::Pairwise => ("parameters.tsv", ""),
            Workspace::Identify => ("items.tsv", ""),
        };
        let width = self.width();
        let line = |row: usize| (0..width).map(|column| self.get(row, column)).collect::<Vec<_>>().join("\t") + "\n";
        let text = header.to_owned() + &(0..self.rows.len()).map(line).collect::<String>();
        Source { form: Form::Typed, ..Source::new(name, text) }
    }

    pub fn get(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|cells| cells.get(column)).map_or("", String::as_str)
    }

    /// The line by which an error names a row.
    pub fn line_of(&self, row: usize) -> usize {
        row + 1 + header_lines(self.workspace)
    }

    /// Up to the last column with any text.
    pub fn width(&self) -> usize {
        let used = |cells: &Vec<String>| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        self.rows.iter().map(used).max().unwrap_or(0)
    }

    pub fn has_enough_to_solve(&self) -> bool {
        let mut rows = 0..self.rows.len();
        match self.workspace {
            Workspace::Release => rows.any(|row| !self.get(row, COST).is_empty()),
            Workspace::Pairwise => self.parameters().iter().any(|parameter| !parameter.values.is_empty()),
            Workspace::Identify => rows.skip(1).filter(|&row| self.has_content(row)).count() >= 2,
        }
    }

    /// Does nothing where the input is a file.
    pub fn change(request: &mut Request, change: &Change) -> Result<()> {
        let Some(old) = Self::of(request) else { return Ok(()) };
        let mut new = old.clone();
        match *change {
            Change::Cells { row, column, ref block } => new.set_block(row, column, block),
            Change::InsertRow(row) if new.is_body(row) => new.rows.insert(row, Vec::new()),
            Change::RemoveRow(row) if new.is_body(row) => _ = new.rows.remove(row),
            _ => {}
        }
        new.name_the_unnamed();
        if matches!(change, Change::Cells { .. }) {
            let names = if old.workspace == Workspace::Identify { Self::first_row } else { Self::first_column };
            let new_names = names(&new);
            Renames::check_names(&names(&old), &new_names, &|place| !new_names[place].is_empty())?;
        }
        new.follow_renames(&old, request);
        while new.rows.last().is_some_and(|cells| cells.iter().all(String::is_empty)) {
            new.rows.pop();
        }
        request.input = new.source();
        Ok(())
    }

    /// Writes what was changed in a plan or a reading into the sheet, so that each cell has one value.
    pub fn take_in_edits(request: &mut Request) {
        let Some(mut sheet) = Self::of(request) else { return };
        for Mend { line, column, text } in request.table.mends.drain(..) {
            sheet.set(line.saturating_sub(sheet.line_of(0)), column, super::on_one_line(&text));
        }
        for edit in request.release.edits.extract_if(.., |edit| !edit.customer) {
            let row = sheet.first_column().iter().position(|&id| id == edit.id).unwrap_or(sheet.rows.len());
            for (column, text) in [Some(edit.id), edit.title, edit.cost, edit.value, edit.needs].iter().enumerate() {
                if let Some(text) = text {
                    sheet.set(row, column, super::on_one_line(text));
                }
            }
        }
        request.input = sheet.source();
    }

    fn is_body(&self, row: usize) -> bool {
        (usize::from(self.workspace == Workspace::Identify)..self.rows.len()).contains(&row)
    }

    /// Whether it has more than a name.
    fn has_content(&self, row: usize) -> bool {
        self.rows[row].iter().skip(1).any(|cell| !cell.is_empty())
    }

    fn set(&mut self, row: usize, column: usize, text: String) {
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        let cells = &mut self.rows[row];
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }

    /// A parameter's values may be pasted from a cell each. A backlog has no place for further columns.
    fn set_block(&mut self, first_row: usize, first_column: usize, block: &[Vec<String>]) {
        for (row, cells) in (first_row..).zip(block) {
            for (column, text) in (first_column..).zip(cells) {
                match self.workspace {
                    Workspace::Pairwise if column > 1 && !text.is_empty() => {
                        self.set(row, 1, format!("{}, {text}", self.get(row, 1)));
                    }
                    Workspace::Pairwise if column > 1 => {}
                    Workspace::Release if column > REQUIRES => {}
                    _ => self.set(row, column, text.clone()),
                }
            }
        }
    }

    /// The name is written into its cell, so that it stays when other rows come and go.
    fn name_the_unnamed(&mut self) {
        let prefix = match self.workspace {
            Workspace::Release => "R",
            Workspace::Pairwise => "Parameter ",
            Workspace::Identify => "Item ",
        };
        let has_header = self.workspace == Workspace::Identify;
        if has_header {
            for column in 1..self.width() {
                let has_results = (1..self.rows.len()).any(|row| !self.get(row, column).is_empty());
                if has_results && self.get(0, column).is_empty() {
                    self.set(0, column, free_name("Test ", column, &self.first_row()));
                }
            }
            self.set(0, 0, "item".to_owned());
        }
        for row in 0..self.rows.len() {
            if self.has_content(row) && self.get(row, 0).is_empty() {
                self.set(row, 0, free_name(prefix, row + usize::from(!has_header), &self.first_column()));
            }
        }
    }

    fn follow_renames(&mut self, old: &Self, request: &mut Request) {
        match self.workspace {
            Workspace::Release => {
                let renames = Renames::between(&old.first_column(), &self.first_column());
                renames.follow_requirements(&mut request.release);
                for requires in self.rows.iter_mut().filter_map(|cells| cells.get_mut(REQUIRES)) {
                    renames.follow_list(requires);
                }
            }
            Workspace::Pairwise => {
                ParameterRenames::between(&old.parameters(), &self.parameters()).follow(&mut request.pairwise);
            }
            Workspace::Identify => {
                let renames = Renames::between(&old.first_row(), &self.first_row());
                renames.follow_all(&mut request.identify.force_in);
                renames.follow_all(&mut request.identify.force_out);
            }
        }
    }

    fn first_column(&self) -> Vec<&str> {
        (0..self.rows.len()).map(|row| self.get(row, 0)).collect()
    }

    fn first_row(&self) -> Vec<&str> {
        (0..self.width()).map(|column| self.get(0, column)).collect()
    }

    fn parameters(&self) -> Vec<TypedParameter<'_>> {
        let parameter = |row| TypedParameter { name: self.get(row, 0), values: typed::values(self.get(row, 1)) };
        (0..self.rows.len()).map(parameter).collect()
    }
}

fn header_lines(workspace: Workspace) -> usize {
    usize::from(workspace == Workspace::Release)
}

fn free_name(prefix: &str, least: usize, taken: &[&str]) -> String {
    let mut names = (least..=least + taken.len()).map(|number| format!("{prefix}{number}"));
    names.find(|name| !taken.contains(&&**name)).unwrap_or_default()
}
