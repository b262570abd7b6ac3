//! A file's table, typed into under "Change the reading". A cell has one value there and in the plan.

use input::{ColumnReading, Error, Mend, Reading, Result, RowRole};
use release::ColumnRole;

use super::Change;
use super::renames::Renames;
use crate::job::{Request, Task};

/// The table as the user sees it. Rows past the last of the file are new.
pub struct MendedTable {
    pub reading: Reading,
}

impl MendedTable {
    pub fn line(&self, row: usize) -> Option<usize> {
        let Reading { lines, next_line, .. } = &self.reading;
        lines.get(row).copied().or_else(|| Some((*next_line)? + row - lines.len()))
    }

    /// What was last typed for a cell, here or in the plan, or else what the file has.
    pub fn text<'a>(&'a self, request: &'a Request, row: usize, column: usize) -> &'a str {
        let column = &self.reading.columns[column];
        let id = self.id(request, row);
        let edit = request.release.edits.iter().rfind(|edit| !edit.customer && edit.id == id);
        let edited = edit.and_then(|edit| match ColumnRole::named(&column.role)? {
            ColumnRole::Cost if self.cost_columns().next() == Some(column) => edit.cost.as_deref(),
            ColumnRole::Value => edit.value.as_deref(),
            _ => None,
        });
        edited.unwrap_or_else(|| self.mended(request, row, column))
    }

    fn mended<'a>(&self, request: &'a Request, row: usize, column: &'a ColumnReading) -> &'a str {
        let line = self.line(row);
        let mend = request.table.mends.iter().rfind(|mend| (Some(mend.line), mend.column) == (line, column.place));
        mend.map(|mend| &mend.text).or(column.cells.get(row)).map_or("", String::as_str)
    }

    /// The column of the requirements' ids, or else of their titles, or of the names of items or tests.
    fn name_column(&self) -> Option<&ColumnReading> {
        let roles = [ColumnRole::Id.name(), ColumnRole::Title.name(), identify::Role::Name.name()];
        roles.iter().find_map(|role| self.reading.columns.iter().find(|column| column.role == *role))
    }

    /// A backlog with an error has no ids but those in its cells.
    fn id<'a>(&'a self, request: &'a Request, row: usize) -> &'a str {
        let read = self.line(row).and_then(|line| self.reading.ids.get(&line));
        read.map(String::as_str).or_else(|| Some(self.mended(request, row, self.name_column()?))).unwrap_or("")
    }

    pub fn change(&self, request: &mut Request, change: &Change) -> Result<()> {
        let names_before = self.names(request);
        match *change {
            Change::Cells { row, column, ref block } => {
                // New rows follow the last without a gap.
                for (row, cells) in (row.min(self.reading.lines.len())..).zip(block) {
                    for (column, text) in self.reading.columns.iter().skip(column).zip(cells) {
                        self.mend(request, row, column, text);
                        if !text.is_empty() {
                            self.empty_earlier_costs(request, row, column);
                        }
                    }
                }
                let names = self.names(request);
                let (before, after) = (as_strs(&names_before), as_strs(&names));
                // Items may share a name, or have none.
                let names_items = request.task == Task::Identify && self.reading.variant != "columns";
                Renames::check_names(&before, &after, &|_| !names_items)?;
                self.follow(request, &Renames::between(&before, &after));
            }
            Change::RemoveRow(row) => {
                request.table.rows.extend(self.line(row).map(|line| (line, RowRole::Ignored)));
                let name = names_before.get(row).map_or("", String::as_str);
                let is_shared = names_before.iter().filter(|other| *other == name).count() > 1;
                self.follow(request, &Renames::between(&[if is_shared { "" } else { name }], &[]));
            }
            Change::InsertRow(_) => return Err(Error::input("a file's table takes new rows at its end")),
        }
        Ok(())
    }

    fn cost_columns(&self) -> impl Iterator<Item = &ColumnReading> {
        self.reading.columns.iter().filter(|column| column.role == ColumnRole::Cost.name())
    }

    /// Of several columns of costs, a row takes the first that is filled.
    fn empty_earlier_costs(&self, request: &mut Request, row: usize, mended: &ColumnReading) {
        if mended.role == ColumnRole::Cost.name() {
            for earlier in self.cost_columns().filter(|column| column.place < mended.place) {
                self.mend(request, row, earlier, "");
            }
        }
    }

    fn mend(&self, request: &mut Request, row: usize, column: &ColumnReading, text: &str) {
        use ColumnRole::{Confidence, Impact, Priority, Reach, Stakeholder, Value, ValueForCost, ValuePart};
        let Some(line) = self.line(row) else { return };
        let table = &mut request.table;
        if row >= self.reading.lines.len() {
            if text.is_empty() {
                return;
            }
            table.rows.insert(line, RowRole::Data);
        }
        let mend = Mend { line, column: column.place, text: text.to_owned() };
        match table.mends.iter_mut().find(|old| (old.line, old.column) == (line, column.place)) {
            Some(old) => *old = mend,
            None => table.mends.push(mend),
        }
        let id = self.id(request, row).to_owned();
        for edit in request.release.edits.iter_mut().filter(|edit| !edit.customer && edit.id == id) {
            match ColumnRole::named(&column.role) {
                Some(ColumnRole::Cost) => edit.cost = None,
                Some(Value | ValuePart | ValueForCost | Priority | Reach | Impact | Confidence | Stakeholder) => {
                    edit.value = None;
                }
                _ => {}
            }
        }
    }

    fn names(&self, request: &Request) -> Vec<String> {
        let Some(column) = self.name_column() else { return Vec::new() };
        (0..self.reading.lines.len()).map(|row| self.mended(request, row, column).to_owned()).collect()
    }

    fn follow(&self, request: &mut Request, renames: &Renames) {
        use ColumnRole::{Blocks, Excludes, Parent, Requires, Together};
        renames.follow_requirements(&mut request.release);
        renames.follow_all(&mut request.identify.force_in);
        renames.follow_all(&mut request.identify.force_out);
        for (place, column) in self.reading.columns.iter().enumerate() {
            if matches!(ColumnRole::named(&column.role), Some(Requires | Blocks | Together | Excludes | Parent)) {
                for row in 0..self.reading.lines.len() {
                    let mut list = self.text(request, row, place).to_owned();
                    if !is_cut(&list) && renames.follow_list(&mut list) {
                        self.mend(request, row, column, &list);
                    }
                }
            }
        }
    }
}

/// Typing into a cell that is shown cut, or on one line, would lose the rest of it.
pub fn is_cut(text: &str) -> bool {
    text.ends_with('…') || text.contains('\n')
}

fn as_strs(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}
