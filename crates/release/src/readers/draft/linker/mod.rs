//! Turns a draft's rows into a problem's items, and the ids in their cells into links between those.

mod pins;

use input::{Decimal, Error, Result, Scale, Scaled, Warnings, excerpt, limits, listed, listed_as, plural};
use search::{Dependency, strong_components};

use super::family::{Family, Place};
use super::index::Index;
use super::{Draft, Link, Row, roadmap, teams};
use crate::problem::{Resource, SetAside};
use crate::{Formulation, Item, Options, Problem, Question, Reason};

/// Two rows of the file, the first of which requires, goes with or excludes the second.
struct Tie {
    link: Link,
    from: usize,
    to: usize,
}

impl Draft {
    pub fn link(&self, options: &Options, warnings: &mut Warnings) -> Result<Problem> {
        let index = Index::of(&self.requirements)?;
        Index::of(&self.customers).map_err(|error| error.in_file(&self.customer_file))?;
        let problem = Problem {
            budget_base: options.budget_base,
            cost_unit: self.cost_unit.clone(),
            summary: self.summary.clone(),
            counts_rows: self.counts_rows,
            ..Problem::default()
        };
        let mut linker = Linker {
            draft: self,
            family: Family::of(self, &index, warnings)?,
            index,
            items_of: vec![Vec::new(); self.requirements.len()],
            rows: Vec::new(),
            costs: Vec::new(),
            values: Vec::new(),
            problem,
        };
        let ties = linker.ties(warnings)?;
        linker.drop_what_needs_the_unwanted(&ties);
        linker.admit_requirements(warnings)?;
        linker.link_requirements(&ties, warnings)?;
        linker.admit_parents(warnings);
        linker.admit_customers(warnings)?;
        linker.fill_numbers(options)?;
        linker.set_limits(options, warnings)?;
        linker.pin(options, warnings)?;
        let problem = linker.problem;
        if problem.requirement_count > 0 && problem.items.iter().all(|item| item.value == 0) {
            warnings
                .push("Nothing has a value, so the best plan is empty. Add values or a table of customers.".to_owned());
        }
        Ok(problem)
    }
}

struct Linker<'a> {
    draft: &'a Draft,
    index: Index<'a>,
    family: Family,
    /// For each requirement row, the items that it takes to have it built.
    items_of: Vec<Vec<usize>>,
    /// The row, cost and value of each item.
    rows: Vec<&'a Row>,
    costs: Vec<Decimal>,
    values: Vec<Decimal>,
    problem: Problem,
}

impl<'a> Linker<'a> {
    fn admit(&mut self, row: &'a Row, cost: Option<Decimal>, value: Option<Decimal>, needs: Vec<usize>) {
        self.problem.items.push(Item { id: row.id.clone(), title: row.title.clone(), needs, ..Item::default() });
        self.rows.push(row);
        self.costs.push(cost.unwrap_or_default());
        self.values.push(value.unwrap_or_default());
    }

    /// The row that stands for another in links.
    fn holder(&self, row: usize) -> usize {
        if let Place::With(holder) = self.family.places[row] { holder } else { row }
    }

    fn reason(&self, row: usize) -> Option<Reason> {
        if let Place::Aside(reason) = self.family.places[self.holder(row)] { Some(reason) } else { None }
    }

    fn ties(&self, warnings: &mut Warnings) -> Result<Vec<Tie>> {
        let mut ties = Vec::new();
        let mut outside = Vec::new();
        let mut count = 0;
        for (place, row) in self.draft.requirements.iter().enumerate() {
            for mention in self.index.mentions(row, &mut count)? {
                let Some(other) = mention.row else {
                    if self.reason(place).is_none() {
                        outside.push((mention.text, &row.id));
                    }
                    continue;
                };
                let (link, from, to) = match mention.link {
                    Link::Blocks => (Link::Requires, self.holder(other), self.holder(place)),
                    link => (link, self.holder(place), self.holder(other)),
                };
                // A link within one line of descent only repeats that a parent consists of its children.
                let is_inward = self.family.is_above(from, to) || self.family.is_above(to, from);
                if !is_inward && (from != to || (link == Link::Excludes && place == other)) {
                    ties.push(Tie { link, from, to });
                }
            }
        }
        if !outside.is_empty() {
            let links = listed_as(&outside, |(id, from)| format!("{id} (from {from})"));
            warnings.push(format!("Links to ids outside the file were ignored: {links}."));
        }
        Ok(ties)
    }

    /// What needs a row that will not be built cannot be built either.
    fn drop_what_needs_the_unwanted(&mut self, ties: &[Tie]) {
        let places = &mut self.family.places;
        let mut pending: Vec<usize> =
            (0..places.len()).filter(|&row| places[row] == Place::Aside(Reason::Unwanted)).collect();
        if pending.is_empty() {
            return;
        }
        let mut dependants = vec![Vec::new(); places.len()];
        for tie in ties.iter().filter(|tie| tie.link != Link::Excludes) {
            dependants[tie.to].push(tie.from);
            if tie.link == Link::Together {
                dependants[tie.from].push(tie.to);
            }
        }
        let mut children = vec![Vec::new(); places.len()];
        for (row, parent) in self.family.parents.iter().enumerate() {
            if let Some(parent) = *parent {
                children[parent].push(row);
            }
        }
        while let Some(row) = pending.pop() {
            let own_children = if places[row] == Place::Aside(Reason::Stranded) { &children[row][..] } else { &[] };
            for &dependant in dependants[row].iter().chain(own_children) {
                if matches!(places[dependant], Place::Planned | Place::Parent) {
                    places[dependant] = Place::Aside(Reason::Stranded);
                    pending.push(dependant);
                }
            }
        }
    }

    fn admit_requirements(&mut self, warnings: &mut Warnings) -> Result<()> {
        let mut memberships = 0;
        for (place, row) in self.draft.requirements.iter().enumerate() {
            let reason = match self.family.places[place] {
                Place::Planned => {
                    for member in std::iter::successors(Some(place), |&member| self.family.parents[member]) {
                        self.items_of[member].push(self.rows.len());
                        memberships += 1;
                    }
                    limits::check(memberships, limits::LINKS, "links")?;
                    self.admit(row, self.family.costs[place], self.family.values[place], Vec::new());
                    continue;
                }
                Place::Parent if self.family.values[place].is_some_and(|value| !value.is_zero()) => continue,
                Place::Parent => Reason::Parent,
                Place::With(_) => Reason::WithParent,
                Place::Aside(reason) => reason,
            };
            self.problem.set_aside.push(SetAside { id: row.id.clone(), title: row.title.clone(), reason });
        }
        self.problem.requirement_count = self.rows.len();
        for start in [Reason::Done, Reason::Unwanted, Reason::Stranded, Reason::Unestimated].map(Reason::notice) {
            let ids =
                listed(self.problem.set_aside.iter().filter(|row| row.reason.notice() == start).map(|row| &row.id));
            warnings.extend(start.filter(|_| !ids.is_empty()).map(|start| format!("{start}: {ids}.")));
        }
        Ok(())
    }

    fn link_requirements(&mut self, ties: &[Tie], warnings: &mut Warnings) -> Result<()> {
        let rows = &self.draft.requirements;
        let mut unestimated = Vec::new();
        let mut prerequisites = Vec::new();
        let mut count = 0usize;
        for &Tie { link, from, to } in ties {
            count = count.saturating_add(self.items_of[from].len().saturating_mul(self.items_of[to].len()));
            limits::check(count, limits::LINKS, "links")?;
            if self.reason(to) == Some(Reason::Unestimated) && link != Link::Excludes && !self.items_of[from].is_empty()
            {
                unestimated.push((&rows[from].id, &rows[to].id));
            }
            for &a in &self.items_of[from] {
                for &b in &self.items_of[to] {
                    if link == Link::Excludes {
                        self.problem.excludes.push([a.min(b), a.max(b)]);
                        continue;
                    }
                    self.problem.items[a].needs.push(b);
                    if link == Link::Together {
                        self.problem.items[b].needs.push(a);
                    } else {
                        prerequisites.push(Dependency { user: a as u32, need: b as u32 });
                    }
                }
            }
        }
        self.problem.excludes.sort_unstable();
        self.problem.excludes.dedup();
        if !unestimated.is_empty() {
            let links = listed_as(&unestimated, |(from, to)| format!("{from} needs {to}"));
            warnings.push(format!("Planned without a prerequisite that has no estimate: {links}."));
        }
        self.note_cycles(&prerequisites, warnings);
        Ok(())
    }

    fn note_cycles(&self, prerequisites: &[Dependency], warnings: &mut Warnings) {
        let cycles = strong_components(self.rows.len(), prerequisites);
        for mut cycle in cycles.into_iter().filter(|cycle| cycle.len() > 1).take(20) {
            cycle.sort_unstable();
            let ids = listed(cycle.iter().map(|&item| &self.rows[item].id));
            warnings.push(format!("These require one another in a cycle, so they are built together: {ids}."));
        }
    }

    /// A parent's value is earned as a customer's is: when all that it stands for is built.
    fn admit_parents(&mut self, warnings: &mut Warnings) {
        let rows = &self.draft.requirements;
        // For each row, a reason why a row under it is not planned although it is open.
        let mut gaps = vec![None; rows.len()];
        for &row in self.family.order.iter().rev() {
            let own = self.reason(row).filter(|reason| matches!(reason, Reason::Unestimated | Reason::Stranded));
            if let Some(parent) = self.family.parents[row] {
                gaps[parent] = [gaps[parent], gaps[row], own].into_iter().flatten().max();
            }
        }
        let mut incomplete = Vec::new();
        for (place, row) in rows.iter().enumerate() {
            let value = self.family.values[place].filter(|value| !value.is_zero());
            if self.family.places[place] != Place::Parent || value.is_none() {
                continue;
            }
            match gaps[place] {
                Some(Reason::Stranded) => self.set_aside(row, Reason::Stranded),
                _ if self.items_of[place].is_empty() => self.set_aside(row, Reason::Parent),
                gap => {
                    incomplete.extend(gap.map(|_| &row.id));
                    self.admit(row, None, value, self.items_of[place].clone());
                    self.problem.parent_count += 1;
                }
            }
        }
        if !incomplete.is_empty() {
            warnings.push(format!(
                "These earn their value without their children that have no estimate: {}.",
                listed(incomplete)
            ));
        }
    }

    fn set_aside(&mut self, row: &Row, reason: Reason) {
        self.problem.set_aside.push(SetAside { id: row.id.clone(), title: row.title.clone(), reason });
    }

    fn admit_customers(&mut self, warnings: &mut Warnings) -> Result<()> {
        let mut unservable = Vec::new();
        let mut count = 0;
        let mut total = 0;
        let file = &self.draft.customer_file;
        for row in &self.draft.customers {
            let mut needs = Vec::new();
            let mut servable = true;
            for mention in self.index.mentions(row, &mut count).map_err(|error| error.in_file(file))? {
                let request = mention.row.ok_or_else(|| {
                    let cause =
                        format!("customer {} requests {}, which is not in the backlog", row.id, excerpt(mention.text));
                    Error::at(row.line, cause).in_file(file)
                })?;
                let items = &self.items_of[self.holder(request)];
                total += items.len();
                limits::check(total, limits::LINKS, "links")?;
                needs.extend(items);
                servable &= !items.is_empty() || self.reason(request) == Some(Reason::Done);
            }
            if servable { self.admit(row, None, row.value, needs) } else { unservable.push(&row.id) }
        }
        if !unservable.is_empty() {
            let count = plural(unservable.len(), "customer");
            warnings.push(format!(
                "Left out {count} who request work that is dropped or has no estimate: {}.",
                listed(unservable)
            ));
        }
        for item in &mut self.problem.items {
            item.needs.sort_unstable();
            item.needs.dedup();
        }
        limits::check(self.problem.items.iter().map(|item| item.needs.len()).sum(), limits::LINKS, "links")
    }

    fn fill_numbers(&mut self, options: &Options) -> Result<()> {
        let problem = &mut self.problem;
        let costs = &self.costs;
        let values = &mut self.values;
        if options.formulation == Formulation::BasicRequirement {
            for customer in problem.customers().skip(problem.parent_count) {
                let weight = std::mem::take(&mut values[customer]);
                for &request in &problem.items[customer].needs {
                    values[request] = values[request].plus(weight)?;
                }
            }
        }
        let costs = Scale::fit(costs, "costs")?;
        let values = Scale::fit(values, "values")?;
        problem.cost_scale = costs.scale;
        problem.value_scale = values.scale;
        for ((item, cost), value) in problem.items.iter_mut().zip(costs.units).zip(values.units) {
            item.cost = cost;
            item.value = value;
        }
        for (column, name) in self.draft.resources.iter().enumerate() {
            let rows = &self.rows[..problem.requirement_count];
            let uses: Vec<Decimal> = rows.iter().map(|row| row.uses.get(column).copied().unwrap_or_default()).collect();
            let Scaled { scale, units: uses } = Scale::fit(&uses, &format!("amounts of {name}"))?;
            problem.resources.push(Resource { name: name.clone(), scale, uses, limit: None, unit: String::new() });
        }
        problem.weighted_scale = problem.value_scale;
        if self.rows.iter().any(|row| row.priority.is_some()) {
            // Floats that are not negative have the order of their bits.
            let rank = |row: &&Row| row.priority.map_or(-1, |priority| priority.to_f64().to_bits() as i64);
            problem.priorities = self.rows.iter().map(rank).collect();
        }
        Ok(())
    }

    /// For each requirement, its own row if that `has` something, or else the nearest row above it that does.
    fn inherited(&self, has: fn(&Row) -> bool) -> Vec<&'a Row> {
        let rows = &self.draft.requirements;
        let mut found = Vec::new();
        for place in (0..rows.len()).filter(|&place| self.family.places[place] == Place::Planned) {
            let mut line = std::iter::successors(Some(place), |&member| self.family.parents[member]);
            found.push(&rows[line.find(|&member| has(&rows[member])).unwrap_or(place)]);
        }
        found
    }

    fn set_limits(&mut self, options: &Options, warnings: &mut Warnings) -> Result<()> {
        let with_teams = self.inherited(|row| !row.team.is_empty());
        teams::add_teams(&mut self.problem, &with_teams, options, warnings)?;
        if options.question() == Question::Roadmap {
            self.problem.sprints = roadmap::sprints(&self.inherited(|row| !row.sprint.is_empty()));
            return roadmap::set_releases(&mut self.problem, options);
        }
        for (name, limit) in &options.limits {
            let place = teams::resource_named(&self.problem, name)?;
            self.problem.resources[place].limit = Some(teams::limit(&self.problem.resources[place], limit)?);
        }
        Ok(())
    }
}
