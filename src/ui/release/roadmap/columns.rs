//! What the board shows of a roadmap.

use input::plural;
use release::{Capacity, PresentPlan, Problem, Roadmap};

use super::moves::pinned_place;
use crate::release::scene::Scene;
use crate::widgets::matches;

/// More would make the board slow. The search field finds the others.
const MOST_CARDS: usize = 100;

#[derive(Clone, Default, PartialEq)]
pub struct Column {
    pub summary: String,
    pub loads: Vec<Load>,
    pub cards: Vec<RowCard>,
    /// Says how many rows are not shown, if any.
    pub rest: String,
}

#[derive(Clone, PartialEq)]
pub struct Load {
    pub name: String,
    pub text: String,
    /// Of the limit. `None` where there is none.
    pub percent: Option<f64>,
}

#[derive(Clone, PartialEq)]
pub struct RowCard {
    pub item: usize,
    pub id: String,
    pub title: String,
    pub facts: String,
    pub is_pinned: bool,
}

fn loads(problem: &Problem, built: &[usize], place: usize) -> Vec<Load> {
    let mut loads = Vec::new();
    for resource in [None].into_iter().chain((0..problem.resources.len()).map(Some)) {
        let capacity = Capacity { resource };
        let scale = problem.scale_of(capacity);
        let load = problem.load(built, capacity);
        let limit = problem.releases.get(place).and_then(|release| release.limit(capacity));
        loads.push(Load {
            name: resource.map_or("Cost", |resource| &problem.resources[resource].name).to_owned(),
            text: scale.grouped(load) + &limit.map_or(String::new(), |limit| format!(" of {}", scale.grouped(limit))),
            percent: limit.map(|limit| 100.0 * load as f64 / limit.max(1) as f64),
        });
    }
    loads
}

fn facts(problem: &Problem, item: usize, present: Option<&PresentPlan>) -> String {
    let row = &problem.items[item];
    let mut facts = problem.cost_in_words(row.cost);
    if problem.cost_unit.is_empty() {
        facts.insert_str(0, "cost ");
    }
    facts += &format!(" · value {}", problem.value_scale.grouped(row.value));
    let mut teams = problem.resources.iter().filter(|resource| resource.uses[item] > 0);
    if let (Some(team), None) = (teams.next(), teams.next()) {
        facts += &format!(" · {}", team.name);
    }
    match present.map_or("", |present| present.sprint(problem, item)) {
        "" => facts,
        sprint => format!("{facts} · now in {sprint}"),
    }
}

/// One for each release, and one for later. The rows that the user has moved are always among the cards.
pub fn columns(scene: &Scene, roadmap: &Roadmap, query: &str, is_printed: bool) -> Vec<Column> {
    let problem = scene.problem();
    let count = roadmap.releases.len();
    let arrivals = problem.arrivals(&roadmap.releases);
    let values = problem.values_by_release(&roadmap.releases);
    let present = PresentPlan::of(problem);
    let mut columns = Vec::new();
    for place in 0..=count {
        let built: Vec<usize> = (0..problem.requirement_count).filter(|&item| arrivals[item] == place).collect();
        let mut cards = Vec::new();
        let mut unshown = 0;
        for &item in &built {
            let row = &problem.items[item];
            let is_pinned = pinned_place(scene.options(), &row.id, count).is_some();
            if !(matches(query, &row.id) || matches(query, &row.title)) {
                continue;
            }
            if cards.len() >= MOST_CARDS && !is_pinned && !is_printed {
                unshown += 1;
                continue;
            }
            let title = if row.title == row.id { String::new() } else { row.title.clone() };
            let facts = facts(problem, item, present.as_ref());
            cards.push(RowCard { item, id: row.id.clone(), title, facts, is_pinned });
        }
        let worth = values
            .get(place)
            .map_or(String::new(), |&value| format!(" · value {}", problem.value_scale.grouped(value)));
        columns.push(Column {
            summary: plural(built.len(), "row") + &worth,
            loads: loads(problem, &built, place),
            cards,
            rest: if unshown == 0 { String::new() } else { format!("and {unshown} more; search for them above") },
        });
    }
    columns
}
