//! Rows as read from a file, still named by id. Applies the user's edits and links the rows into a `Problem`.

use rustc_hash::FxHashMap;

use super::problem::{Resource, SetAside, amount};
use super::{ColumnRole, Edit, Formulation, Item, Options, Problem};
use crate::input::{Decimal, Error, NumberStyle, Result, Scale, Warnings, excerpt, limits, listed, listed_as, plural};

#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Requires,
    Blocks,
    Together,
    Excludes,
}

#[derive(Default)]
pub struct Row {
    pub line: usize,
    pub id: String,
    /// A second id by which links may name the row.
    pub alias: String,
    pub title: String,
    pub cost: Option<Decimal>,
    pub value: Decimal,
    pub uses: Vec<Decimal>,
    pub done: bool,
    /// Each cell lists ids.
    pub links: Vec<(Link, String)>,
}

#[derive(Default)]
pub struct Draft {
    pub requirements: Vec<Row>,
    pub customers: Vec<Row>,
    pub customer_file: String,
    pub resources: Vec<String>,
    pub columns: Vec<(String, ColumnRole)>,
    pub priorities: Vec<(String, String)>,
}

/// Finds rows by id, or failing that by id in another case or by alias.
struct Index {
    exact: FxHashMap<String, usize>,
    loose: FxHashMap<String, usize>,
}

impl Index {
    fn of(rows: &[Row]) -> Result<Self> {
        let (mut exact, mut loose) = (FxHashMap::default(), FxHashMap::default());
        for (place, row) in rows.iter().enumerate() {
            if let Some(first) = exact.insert(row.id.clone(), place) {
                return Err(Error::at(
                    row.line,
                    format!("the id {} is also on line {}", excerpt(&row.id), rows[first].line),
                ));
            }
            loose.entry(row.id.to_lowercase()).or_insert(place);
        }
        for (place, row) in rows.iter().enumerate().filter(|(_, row)| !row.alias.is_empty()) {
            loose.entry(row.alias.to_lowercase()).or_insert(place);
        }
        Ok(Self { exact, loose })
    }

    fn find(&self, id: &str) -> Option<usize> {
        let loosely = || self.loose.get(id.trim_start_matches('#').trim_end_matches(".0").to_lowercase().as_str());
        self.exact.get(id).or_else(loosely).copied()
    }

    /// Splits a list at commas and the like, and at spaces unless they are part of an id. `counted` is the number of
    /// entries in all lists so far.
    fn list<'a>(&self, cell: &'a str, counted: &mut usize) -> Result<Vec<(&'a str, Option<usize>)>> {
        let mut entries = Vec::new();
        let mut add = |id: &'a str, row: Option<usize>| {
            if row.is_some() || !["-", "none", "n/a"].iter().any(|blank| id.eq_ignore_ascii_case(blank)) {
                entries.push((id, row));
            }
            *counted += 1;
            limits::check(*counted, limits::LINKS, "links")
        };
        if let Some(row) = self.find(cell) {
            add(cell, Some(row))?;
            return Ok(entries);
        }
        for part in cell.split([',', ';', '|', '\n']).map(str::trim).filter(|part| !part.is_empty()) {
            match self.find(part) {
                Some(row) => add(part, Some(row))?,
                None => part.split_whitespace().try_for_each(|id| add(id, self.find(id)))?,
            }
        }
        Ok(entries)
    }

    /// All the ids that a row's cells list, each with its kind of link.
    fn links<'a>(&self, row: &'a Row, counted: &mut usize) -> Result<Vec<(Link, &'a str, Option<usize>)>> {
        let mut links = Vec::new();
        for (link, cell) in &row.links {
            let entries = self.list(cell, counted).map_err(|error| error.on_line(row.line))?;
            links.extend(entries.into_iter().map(|(id, to)| (*link, id, to)));
        }
        Ok(links)
    }
}

impl Draft {
    pub fn edit(&mut self, edit: &Edit) -> Result<()> {
        let number = |text: &Option<String>, what: &str| {
            let read = text.as_ref().map(|text| NumberStyle::TYPED.read(text)).transpose();
            read.map_err(|error| Error::input(format!("the {what} given to {}: {}", edit.id, error.cause)))
        };
        let (cost, value) = (number(&edit.cost, "cost")?, number(&edit.value, "value")?);
        let rows = if edit.customer { &mut self.customers } else { &mut self.requirements };
        let place = match rows.iter().position(|row| row.id == edit.id) {
            Some(place) => place,
            None if !edit.id.is_empty() && if edit.customer { edit.needs.is_some() } else { cost.is_some() } => {
                rows.push(Row { id: edit.id.clone(), ..Row::default() });
                rows.len() - 1
            }
            None => {
                let lacking = if edit.customer { "requests" } else { "a cost" };
                return Err(Error::input(format!(
                    "no row has the id {}, and a new row needs {lacking}",
                    excerpt(&edit.id)
                )));
            }
        };
        let row = &mut rows[place];
        row.cost = cost.or(row.cost);
        row.value = value.unwrap_or(row.value);
        row.title = edit.title.clone().unwrap_or(std::mem::take(&mut row.title));
        if let Some(needs) = &edit.needs {
            row.links.retain(|link| link.0 != Link::Requires);
            row.links.push((Link::Requires, needs.clone()));
        }
        Ok(())
    }

    pub fn link(self, options: &Options, warnings: &mut Warnings) -> Result<Problem> {
        let index = Index::of(&self.requirements)?;
        Index::of(&self.customers).map_err(|error| error.in_file(&self.customer_file))?;
        let mut linker =
            Linker { draft: &self, index, places: Vec::new(), rows: Vec::new(), problem: Problem::default() };
        linker.admit_requirements(warnings);
        linker.link_requirements(warnings)?;
        linker.admit_customers(warnings)?;
        linker.fill_numbers(options)?;
        linker.pin(options)?;
        let problem = linker.problem;
        if problem.items.iter().all(|item| item.value == 0) {
            warnings
                .push("Nothing has a value, so the best plan is empty. Add values or a table of customers.".to_owned());
        }
        Ok(Problem { columns: self.columns, priorities: self.priorities, ..problem })
    }
}

struct Linker<'a> {
    draft: &'a Draft,
    index: Index,
    /// The item made from each requirement row.
    places: Vec<Option<usize>>,
    /// The row behind each item.
    rows: Vec<&'a Row>,
    problem: Problem,
}

impl<'a> Linker<'a> {
    fn admit(&mut self, row: &'a Row, needs: Vec<usize>) {
        self.problem.items.push(Item { id: row.id.clone(), title: row.title.clone(), needs, ..Item::default() });
        self.rows.push(row);
    }

    fn admit_requirements(&mut self, warnings: &mut Warnings) {
        for row in &self.draft.requirements {
            let planned = !row.done && row.cost.is_some();
            self.places.push(planned.then_some(self.rows.len()));
            if planned {
                self.admit(row, Vec::new());
            } else {
                self.problem.set_aside.push(SetAside { id: row.id.clone(), title: row.title.clone(), done: row.done });
            }
        }
        self.problem.requirement_count = self.rows.len();
        for (done, why) in [
            (true, "Already done or dropped, so costing and earning nothing"),
            (false, "Left out for lack of an estimate"),
        ] {
            let ids: Vec<&str> =
                self.problem.set_aside.iter().filter(|row| row.done == done).map(|row| &*row.id).collect();
            if !ids.is_empty() {
                warnings.push(format!("{why}: {}.", listed(ids)));
            }
        }
    }

    fn link_requirements(&mut self, warnings: &mut Warnings) -> Result<()> {
        let rows = &self.draft.requirements;
        let (mut outside, mut unestimated, mut prerequisites) = (Vec::new(), Vec::new(), Vec::new());
        let mut count = 0;
        for (from, row) in rows.iter().enumerate() {
            for (link, id, to) in self.index.links(row, &mut count)? {
                let Some(to) = to else {
                    outside.push((id, &row.id));
                    continue;
                };
                let (from, to) = if link == Link::Blocks { (to, from) } else { (from, to) };
                match (self.places[from], self.places[to]) {
                    (Some(a), Some(b)) if link == Link::Excludes => self.problem.excludes.push((a.min(b), a.max(b))),
                    (Some(a), Some(b)) if a != b => {
                        self.problem.items[a].needs.push(b);
                        if link == Link::Together {
                            self.problem.items[b].needs.push(a);
                        } else {
                            prerequisites.push((a as u32, b as u32));
                        }
                    }
                    (Some(_), None) if !rows[to].done && link != Link::Excludes => {
                        unestimated.push((&rows[from].id, &rows[to].id));
                    }
                    _ => {}
                }
            }
        }
        self.problem.excludes.sort_unstable();
        self.problem.excludes.dedup();
        if !outside.is_empty() {
            let links = listed_as(&outside, |(id, from)| format!("{id} (from {from})"));
            warnings.push(format!("Links to ids outside the file were ignored: {links}."));
        }
        if !unestimated.is_empty() {
            let links = listed_as(&unestimated, |(from, to)| format!("{from} needs {to}"));
            warnings.push(format!("Planned without a prerequisite that has no estimate: {links}."));
        }
        self.note_cycles(&prerequisites, warnings);
        Ok(())
    }

    fn note_cycles(&self, prerequisites: &[(u32, u32)], warnings: &mut Warnings) {
        let cycles = crate::search::strong_components(self.rows.len(), prerequisites.iter().copied());
        for mut cycle in cycles.into_iter().filter(|cycle| cycle.len() > 1).take(20) {
            cycle.sort_unstable();
            let ids = listed(cycle.iter().map(|&item| &self.rows[item].id));
            warnings.push(format!("These require one another in a cycle, so they are built together: {ids}."));
        }
    }

    fn admit_customers(&mut self, warnings: &mut Warnings) -> Result<()> {
        let (mut unservable, mut count) = (Vec::new(), 0);
        for row in &self.draft.customers {
            let (mut needs, mut servable) = (Vec::new(), true);
            let requests =
                self.index.links(row, &mut count).map_err(|error| error.in_file(&self.draft.customer_file))?;
            for (_, id, request) in requests {
                let request = request.ok_or_else(|| {
                    let cause = format!("customer {} requests {}, which is not in the backlog", row.id, excerpt(id));
                    Error::at(row.line, cause).in_file(&self.draft.customer_file)
                })?;
                needs.extend(self.places[request]);
                servable &= self.places[request].is_some() || self.draft.requirements[request].done;
            }
            if servable { self.admit(row, needs) } else { unservable.push(&row.id) }
        }
        if !unservable.is_empty() {
            let count = plural(unservable.len(), "customer");
            warnings.push(format!("Left out {count} who request work without an estimate: {}.", listed(unservable)));
        }
        for item in &mut self.problem.items {
            item.needs.sort_unstable();
            item.needs.dedup();
        }
        limits::check(self.problem.items.iter().map(|item| item.needs.len()).sum(), limits::LINKS, "links")
    }

    fn fill_numbers(&mut self, options: &Options) -> Result<()> {
        let problem = &mut self.problem;
        let costs: Vec<Decimal> = self.rows.iter().map(|row| row.cost.unwrap_or_default()).collect();
        let mut values: Vec<Decimal> = self.rows.iter().map(|row| row.value).collect();
        if options.formulation == Formulation::BasicRequirement {
            for customer in problem.customers() {
                let weight = std::mem::take(&mut values[customer]);
                for &request in &problem.items[customer].needs {
                    values[request] = values[request].plus(weight)?;
                }
            }
        }
        let ((cost_scale, costs), (value_scale, values)) =
            (Scale::fit(&costs, "costs")?, Scale::fit(&values, "values")?);
        (problem.cost_scale, problem.value_scale) = (cost_scale, value_scale);
        for ((item, cost), value) in problem.items.iter_mut().zip(costs).zip(values) {
            (item.cost, item.value) = (cost, value);
        }
        for (column, name) in self.draft.resources.iter().enumerate() {
            let rows = &self.rows[..problem.requirement_count];
            let uses: Vec<Decimal> = rows.iter().map(|row| row.uses.get(column).copied().unwrap_or_default()).collect();
            let (scale, uses) = Scale::fit(&uses, &format!("amounts of {name}"))?;
            problem.resources.push(Resource { name: name.clone(), scale, uses, limit: None });
        }
        for (name, limit) in &options.limits {
            let resource =
                problem.resources.iter_mut().find(|resource| resource.name.to_lowercase() == name.to_lowercase());
            let resource = resource.ok_or_else(|| Error::input(format!("no column is named \"cost: {name}\"")))?;
            resource.limit = Some(amount(limit, resource.uses.iter().sum(), resource.scale, "limit")?);
        }
        Ok(())
    }

    fn pin(&mut self, options: &Options) -> Result<()> {
        let requirement = |id: &String| {
            let item = self.index.find(id).and_then(|row| self.places[row]);
            item.ok_or_else(|| {
                Error::input(format!("cannot pin {}: no open, estimated requirement has this id", excerpt(id)))
            })
        };
        let customer = |id: &String| {
            let item = self.problem.customers().find(|&item| self.rows[item].id == *id);
            item.ok_or_else(|| Error::input(format!("cannot pin {}: no customer has this id", excerpt(id))))
        };
        let pinned_in = options.pin_in.iter().map(requirement).chain(options.serve.iter().map(customer));
        let pins = (pinned_in.collect::<Result<_>>()?, options.pin_out.iter().map(requirement).collect::<Result<_>>()?);
        (self.problem.pinned_in, self.problem.pinned_out) = pins;
        Ok(())
    }
}
