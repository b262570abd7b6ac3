//! What a header alone says about its column.

use std::sync::LazyLock;

use input::{TimeUnit, Vocabulary, folded, spaced};

use crate::ColumnRole;

pub static HEADERS: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::parse(include_str!("headers.txt")));

/// The rank of a header that only contains a telling word, and of one that often means something else.
pub const LOOSE: usize = 20;
pub const WEAK: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hint {
    /// A lower rank is a better header for the role.
    Role {
        role: ColumnRole,
        rank: usize,
    },
    /// Known to hold nothing that a plan needs.
    Other,
    /// Links of a kind, or in a language, whose direction is not known.
    Undirected,
    Unknown,
}

impl Hint {
    pub fn rank_as(self, wanted: ColumnRole) -> Option<usize> {
        match self {
            Self::Role { role, rank } if role == wanted => Some(rank),
            _ => None,
        }
    }
}

/// The two parts of `Effort (hours)`.
struct Bracketed<'a> {
    outer: &'a str,
    inner: &'a str,
}

fn bracketed(header: &str) -> Bracketed<'_> {
    match header.split_once(['(', '[', '（']) {
        Some((outer, inner)) => Bracketed { outer, inner: inner.strip_suffix([')', ']', '）']).unwrap_or(inner) },
        None => Bracketed { outer: header, inner: "" },
    }
}

/// Jira puts a custom field's own name in brackets.
fn own_name(header: &str) -> &str {
    let Bracketed { outer, inner } = bracketed(header);
    let is_wrapper = ["custom field", "personali", "benutzerdefiniert"].iter().any(|word| folded(outer).contains(word));
    if is_wrapper && !inner.is_empty() { inner } else { header }
}

fn listed(name: &str) -> Option<Hint> {
    HEADERS.entries(name).iter().find_map(|entry| match entry.section {
        "weak cost" => Some(Hint::Role { role: ColumnRole::Cost, rank: WEAK }),
        "labels" => Some(Hint::Role { role: ColumnRole::Priority, rank: WEAK }),
        section => Some(Hint::Role { role: ColumnRole::named(section)?, rank: entry.rank }),
    })
}

/// The role that a header has among `planning`'s, with its rank.
pub fn planning_hint(header: &str) -> Option<Hint> {
    let entry = HEADERS.find("planning", own_name(header))?;
    Some(Hint::Role { role: ColumnRole::named(entry.meaning)?, rank: entry.rank })
}

fn link(outer: &str, kind: &str) -> Option<Hint> {
    let direction = HEADERS.find_within("direction", outer);
    let outward = HEADERS.find("link", kind).or_else(|| HEADERS.find_leading("link", kind));
    match (direction, outward) {
        (Some(_), Some(outward)) if outward.meaning == "nothing" => Some(Hint::Other),
        (None, Some(outward)) if outward.meaning == "nothing" => None,
        (Some(direction), Some(outward)) if outward.meaning == "blocks" => {
            let role = if direction.meaning == "outward" { ColumnRole::Blocks } else { ColumnRole::Requires };
            Some(Hint::Role { role, rank: 0 })
        }
        (Some(_), None) if outer.split_whitespace().count() > 2 || outer.len() > 20 => Some(Hint::Undirected),
        (_, Some(_)) => Some(Hint::Undirected),
        _ => None,
    }
}

pub fn hint(header: &str) -> Hint {
    // This is also asked of the cells of very wide tables.
    if header.len() > 100 || (header != "#" && header.chars().filter(|c| c.is_alphabetic()).nth(1).is_none()) {
        return Hint::Unknown;
    }
    let name = own_name(header);
    match name.split_once(':').filter(|(_, rest)| !rest.trim().is_empty()).map(|(kind, _)| folded(kind)).as_deref() {
        Some("cost") => return Hint::Role { role: ColumnRole::Resource, rank: 0 },
        Some("value") => return Hint::Role { role: ColumnRole::Stakeholder, rank: 0 },
        _ => {}
    }
    let Bracketed { outer, inner } = bracketed(name);
    if let Some(hint) = listed(name).or_else(|| listed(outer)).or_else(|| link(outer, inner)) {
        return hint;
    }
    // A custom field in a language whose words for that are not known.
    if let Some(hint) = listed(inner).filter(|_| inner.contains(' ')) {
        return hint;
    }
    // A burndown has a column for each day.
    let is_period = name
        .split_once(' ')
        .is_some_and(|(unit, number)| TimeUnit::named(unit).is_some() && number.parse::<u32>().is_ok());
    let is_ranked_priority = folded(name).starts_with("priority rank");
    let is_other = is_period || (HEADERS.find_within("other", name).is_some() && !is_ranked_priority);
    let role = HEADERS.find_within("words", name).and_then(|entry| ColumnRole::named(entry.meaning));
    let is_cost = role == Some(ColumnRole::Cost) || (role.is_none() && time_unit(name).is_some());
    match role {
        // "Total effort" is the cost where nothing better is.
        _ if is_cost && folded(name).starts_with("total") && !folded(name).contains("spent") => {
            Hint::Role { role: ColumnRole::Cost, rank: WEAK }
        }
        _ if is_other => Hint::Other,
        Some(role) => Hint::Role { role, rank: LOOSE },
        None if is_cost => Hint::Role { role: ColumnRole::Cost, rank: LOOSE + 1 },
        None => Hint::Unknown,
    }
}

pub fn time_unit(header: &str) -> Option<TimeUnit> {
    let words = folded(&spaced(own_name(header)));
    let words: Vec<&str> = words.split(' ').collect();
    // A lone letter is a unit only at the end, as in `Effort (h)`; S and M are then as likely to be sizes.
    let is_clear = |place: usize| {
        words[place].len() > 3 || (place > 0 && place + 1 == words.len() && !["s", "m"].contains(&words[place]))
    };
    (0..words.len())
        .filter(|&place| is_clear(place) || words[place] == "hrs")
        .find_map(|place| TimeUnit::named(words[place]))
}

/// The unit that a cost column's header names, or nothing.
pub fn unit(header: &str) -> &'static str {
    if let Some(unit) = time_unit(header) {
        return unit.name;
    }
    let has_points =
        folded(header).split(' ').any(|word| HEADERS.find("cost", word).is_some_and(|entry| entry.meaning == "points"));
    HEADERS.find("cost", own_name(header)).map_or(if has_points { "points" } else { "" }, |entry| entry.meaning)
}
