//! Guesses what each column of a backlog holds, from the headers of plain tables and of common trackers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::input::{Row, Table, header_key};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ColumnRole {
    Ignored,
    Id,
    /// A second id that links may use, such as Jira's numeric one.
    Alias,
    Title,
    Cost,
    Resource,
    Value,
    Stakeholder,
    Priority,
    Status,
    Requires,
    Blocks,
    Together,
    Excludes,
}

use ColumnRole::*;

impl ColumnRole {
    pub const NAMED: [(Self, &str); 14] = [
        (Ignored, "ignored"),
        (Id, "id"),
        (Alias, "alias"),
        (Title, "title"),
        (Cost, "cost"),
        (Resource, "resource"),
        (Value, "value"),
        (Stakeholder, "stakeholder"),
        (Priority, "priority"),
        (Status, "status"),
        (Requires, "requires"),
        (Blocks, "blocks"),
        (Together, "together"),
        (Excludes, "excludes"),
    ];

    #[cfg(not(target_arch = "wasm32"))]
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }
}

/// Headers for each role in tiers, separated by `/`. Only the best tier present is used, so that hours are never
/// mixed with points.
const HEADERS: [(ColumnRole, &str); 11] = [
    (Id, "issue key,key/id/work item id,requirement id,req id,identifier,ticket,ref/number,no,no.,#/issue id"),
    (Alias, "issue id/url"),
    (Title, "title,summary/title 1,title 2,title 3,title 4/name/requirement,feature,story,task,item"),
    (
        Cost,
        "cost,costs/story points,story point estimate,storypoints,effort/points,estimate,estimation,sp/size,job size/original estimate,hours,days",
    ),
    (Value, "value,business value/profit,benefit,revenue/satisfaction,score,importance,impact"),
    (Priority, "priority/moscow"),
    (Status, "status category,status,state,done"),
    (
        Requires,
        "requires,depends on,depends,dependent on,deps,dependencies,dependency,prerequisites,prerequisite,needs,blocked by,is blocked by,predecessors,predecessor,inward issue link (blocks),outward issue link (depends),outward issue link (dependency)",
    ),
    (
        Blocks,
        "blocks,blocking,precedes,required by,successors,successor,outward issue link (blocks),inward issue link (depends),inward issue link (dependency)",
    ),
    (Together, "together,together with,and,with"),
    (Excludes, "excludes,exclude,conflicts,conflicts with,incompatible with,not with,or,xor"),
];

/// The role that a header suggests, and its tier.
fn guess(header: &str) -> (ColumnRole, usize) {
    // Detection also asks this of the cells of very wide tables.
    if header != "#" && header.chars().filter(|c| c.is_alphabetic()).nth(1).is_none() {
        return (Ignored, 0);
    }
    let key = header_key(header);
    let key = key.strip_prefix("custom field (").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&key);
    match key.split_once(':').map(|(kind, _)| kind.trim()) {
        Some("cost") => return (Resource, 0),
        Some("value") => return (Stakeholder, 0),
        _ => {}
    }
    let without_unit = key.split(['(', '[']).next().unwrap_or(key).trim();
    let tier = |tiers: &str| {
        tiers.split('/').position(|tier| tier.split(',').any(|known| known == key || known == without_unit))
    };
    HEADERS.iter().find_map(|(role, tiers)| Some((*role, tier(tiers)?))).unwrap_or((Ignored, 0))
}

/// `rows` lets an empty column lose to a filled one of a worse tier.
pub fn assign(header: &Row, rows: &[&Row], chosen: &BTreeMap<String, ColumnRole>) -> Vec<ColumnRole> {
    let chosen: BTreeMap<String, ColumnRole> = chosen.iter().map(|(name, role)| (header_key(name), *role)).collect();
    let ranked = |(column, name): (usize, &str)| match (chosen.get(&header_key(name)), guess(name)) {
        (Some(&role), _) => (role, 0),
        (None, (role @ (Id | Title | Cost | Value | Priority), tier)) => {
            (role, 1 + tier + 10 * usize::from(rows.iter().all(|row| row.cell(column).is_empty())))
        }
        (None, (role, _)) => (role, 0),
    };
    let ranks: Vec<(ColumnRole, usize)> = header.cells().enumerate().map(ranked).collect();
    let best = ColumnRole::NAMED.map(|(role, _)| ranks.iter().filter(|rank| rank.0 == role).map(|rank| rank.1).min());
    let settle = |&(role, rank): &(ColumnRole, usize)| match role {
        _ if Some(rank) == best[role as usize] => role,
        Id => Alias,
        _ => Ignored,
    };
    let mut roles: Vec<ColumnRole> = ranks.iter().map(settle).collect();
    if let (false, Some(first)) = (roles.contains(&Cost), roles.iter().position(|&role| role == Resource)) {
        roles[first] = Cost;
    }
    roles
}

pub fn is_header(row: &Row, chosen: &BTreeMap<String, ColumnRole>) -> bool {
    let roles = assign(row, &[], chosen);
    let known = roles.iter().filter(|&&role| role != Ignored).count();
    row.filled() > 1 && (known > 1 || roles.contains(&Cost))
}

/// Whether a table looks like a backlog rather than items by tests, where a test may well be called "size".
pub fn is_backlog(table: &Table) -> bool {
    table.under(|row| is_header(row, &BTreeMap::new())).is_some_and(|(header, _)| {
        let guesses: Vec<_> = header.cells().map(guess).collect();
        let any = |roles: &[ColumnRole]| guesses.iter().any(|guess| roles.contains(&guess.0));
        let plain_cost = guesses.iter().any(|&(role, tier)| role == Resource || (role == Cost && tier <= 2));
        let tracker = guesses.contains(&(Title, 0)) && any(&[Status, Priority]);
        let named = header.cells().map(header_key).any(|key| ["id", "title", "requirement"].contains(&&*key));
        tracker
            || (any(&[Cost, Resource]) && any(&[Value, Stakeholder, Priority, Requires, Blocks]))
            || (plain_cost && named)
    })
}
