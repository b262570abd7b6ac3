//! Makes a resource of each team in a team column, and reads the limits on all resources.

use input::{Error, Result, TimeUnit, Warnings, excerpt, header_key, limits, listed};
use rustc_hash::FxHashMap;

use super::Row;
use crate::problem::{Resource, amount};
use crate::{Options, Problem};

/// Of teams without a limit, only the busiest are shown.
const SHOWN_TEAMS: usize = 12;

struct Team<'a> {
    name: &'a str,
    requirements: Vec<usize>,
    cost: i64,
    is_limited: bool,
}

/// The same for all ways of typing a team's or a sprint's name. Other signs count: C, C# and C++ are three teams.
pub fn name_key(name: &str) -> String {
    header_key(name).trim_end_matches('.').to_owned()
}

fn is_named(name: &str, wanted: &str) -> bool {
    name_key(name) == name_key(wanted)
}

/// `rows` has for each requirement the row that names its teams. How several teams share a row is not known, so each
/// must have room for all of it.
pub fn add_teams(problem: &mut Problem, rows: &[&Row], options: &Options, warnings: &mut Warnings) -> Result<()> {
    let mut teams: Vec<Team> = Vec::new();
    let mut places = FxHashMap::default();
    for (item, row) in rows.iter().enumerate() {
        for name in &row.teams {
            let place = *places.entry(name_key(name)).or_insert(teams.len());
            if place == teams.len() {
                let is_limited = options.limits.keys().any(|limited| is_named(limited, name));
                teams.push(Team { name, requirements: Vec::new(), cost: 0, is_limited });
            }
            teams[place].requirements.push(item);
            teams[place].cost = teams[place].cost.saturating_add(problem.items[item].cost);
        }
    }
    let limited = teams.iter().filter(|team| team.is_limited).count();
    let mut busiest: Vec<usize> = (0..teams.len()).collect();
    busiest.sort_by_cached_key(|&place| if teams[place].is_limited { i64::MIN } else { -teams[place].cost });
    busiest.truncate(limited.max(SHOWN_TEAMS));
    busiest.sort_unstable();
    let amounts = rows.len().saturating_mul(busiest.len() + problem.resources.len());
    limits::check(amounts, limits::RESOURCE_AMOUNTS, "amounts of teams and further resources")?;
    for team in busiest.into_iter().map(|place| &teams[place]) {
        let mut uses = vec![0; rows.len()];
        for &item in &team.requirements {
            uses[item] = problem.items[item].cost;
        }
        let unit = problem.cost_unit.clone();
        problem.resources.push(Resource {
            name: team.name.to_owned(),
            scale: problem.cost_scale,
            uses,
            limit: None,
            unit,
        });
    }
    let mut warn = |start: &str, is_meant: fn(&Row) -> bool| {
        let ids = listed((0..rows.len()).filter(|&item| is_meant(rows[item])).map(|item| &problem.items[item].id));
        if limited > 0 && !ids.is_empty() {
            warnings.push(format!("{start}: {ids}."));
        }
    };
    warn("These have no team, so they count against the budget only", |row| row.teams.is_empty());
    warn("These have several teams, and count in full against each", |row| row.teams.len() > 1);
    Ok(())
}

/// The place of the resource that a limit names.
pub fn resource_named(problem: &Problem, name: &str) -> Result<usize> {
    let exact = problem.resources.iter().position(|resource| resource.name.to_lowercase() == name.to_lowercase());
    exact.or_else(|| problem.resources.iter().position(|resource| is_named(&resource.name, name))).ok_or_else(|| {
        let known = listed(problem.resources.iter().map(|resource| &resource.name));
        let others = if known.is_empty() { known } else { format!("; there are {known}") };
        Error::input(format!(
            "a limit is set on {name}, but no column is named \"cost: {name}\", and no open row's team is {}{others}",
            excerpt(name)
        ))
    })
}

pub fn limit(resource: &Resource, text: &str) -> Result<i64> {
    let unit = if resource.unit.is_empty() { TimeUnit::HOURS.name } else { &resource.unit };
    amount(text, resource.uses.iter().sum(), resource.scale, unit, "limit")
}
