//! Finds the rows that a cell names.

use rustc_hash::FxHashMap;

use super::{Link, Row};
use crate::input::{Error, Result, cells, excerpt, limits};

/// Longer cells are lists.
const LONGEST_NAME: usize = 1000;

/// Finds rows by id, or failing that by id in another case, by alias or by title.
pub struct Index<'a> {
    rows: &'a [Row],
    exact: FxHashMap<&'a str, usize>,
    loose: FxHashMap<String, usize>,
}

/// One entry of a list of ids.
pub struct Mention<'a> {
    pub link: Link,
    pub text: &'a str,
    /// `None` for a row outside the file.
    pub row: Option<usize>,
}

fn repeated(id: &str, line: usize, other_line: usize) -> Error {
    Error::at(line, format!("the id {} is also on line {other_line}", excerpt(id)))
}

impl<'a> Index<'a> {
    pub fn of(rows: &'a [Row]) -> Result<Self> {
        let (mut exact, mut loose) = (FxHashMap::default(), FxHashMap::default());
        for (place, row) in rows.iter().enumerate() {
            if let Some(first) = exact.insert(&*row.id, place) {
                return Err(repeated(&row.id, row.line, rows[first].line));
            }
            loose.entry(row.id.trim_start_matches('#').to_lowercase()).or_insert(place);
        }
        let (aliases, titles) = (rows.iter().map(|row| &row.alias), rows.iter().map(|row| &row.title));
        for (place, name) in aliases.enumerate().chain(titles.enumerate()).filter(|(_, name)| !name.is_empty()) {
            loose.entry(name.to_lowercase()).or_insert(place);
        }
        Ok(Self { rows, exact, loose })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let loosely = || {
            let name = Some(name).filter(|name| name.len() < LONGEST_NAME)?;
            if let Some(row) = self.loose.get(&name.to_lowercase()) {
                return Some(row);
            }
            let name = name.trim_matches(['#', '(', ')', '[', ']', ':']).trim_end_matches(".0");
            let name = if name.starts_with("http") && !name.contains([' ', ',', ';']) {
                name.rsplit('/').next().unwrap_or(name)
            } else {
                name
            };
            self.loose.get(&name.to_lowercase())
        };
        self.exact.get(name).or_else(loosely).copied()
    }

    /// Redmine writes a parent as `Feature #12: its title`.
    pub fn find_parent(&self, name: &str) -> Option<usize> {
        let by_number = || self.find(name.split_once(" #")?.1.split(':').next()?);
        self.find(name).or_else(by_number)
    }

    /// All that a row's cells list. `counted` is the number of entries in all lists so far.
    pub fn mentions<'r>(&self, row: &'r Row, counted: &mut usize) -> Result<Vec<Mention<'r>>> {
        let mut mentions = Vec::new();
        for (link, cell) in &row.links {
            self.split(cell, &mut |text, named| {
                *counted += 1;
                limits::check(*counted, limits::LINKS, "links").map_err(|error| error.on_line(row.line))?;
                if let Some((named, line)) = named.and_then(|named| Some((&self.rows[named], self.rows[named].twin?))) {
                    let Error { cause, .. } = repeated(&named.id, line, named.line);
                    return Err(Error::at(
                        line,
                        format!("{cause}, so it is not clear which row line {} links to", row.line),
                    ));
                }
                if named.is_some() || !cells::is_placeholder(text) {
                    mentions.push(Mention { link: *link, text, row: named });
                }
                Ok(())
            })?;
        }
        Ok(mentions)
    }

    /// Splits a list at commas and the like, and at spaces unless they are part of a name.
    fn split<'r>(&self, cell: &'r str, add: &mut dyn FnMut(&'r str, Option<usize>) -> Result<()>) -> Result<()> {
        if let Some(row) = self.find(cell) {
            return add(cell, Some(row));
        }
        for part in cell.split([',', ';', '|', '\n']).map(str::trim).filter(|part| !part.is_empty()) {
            let words = || part.split_whitespace();
            let is_prose = || {
                part.len() < LONGEST_NAME
                    && words().all(|word| self.find(word).is_none() && !word.contains(|c: char| c.is_ascii_digit()))
            };
            match self.find(part) {
                Some(row) => add(part, Some(row))?,
                None if is_prose() => {
                    add(words().next().filter(|word| cells::is_placeholder(word)).unwrap_or(part), None)?
                }
                None => words().try_for_each(|word| add(word, self.find(word)))?,
            }
        }
        Ok(())
    }
}
