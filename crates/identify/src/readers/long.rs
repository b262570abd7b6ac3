//! Tables with a row for each call, as GeneMapper, LGC and GenomeStudio write them.

use std::borrow::Cow;

use csv::StringRecord;
use input::{Doubt, Error, Grid, Result, Row, Table, flag, folded, limits, plural};
use rustc_hash::FxHashMap;

use super::layout::genotype;
use super::signs::{WORDS, distinct, is_control, may_be_control};
use super::spelling::is_missing;
use crate::Role;

/// No such table has more columns, and this is asked of very wide ones too.
const WIDEST: usize = 300;

/// The place of a header that names the sample, the marker and the call. In LGC's report it comes after other sections.
pub fn header(table: &Table) -> Option<usize> {
    let is_report = table.rows[0].cell(0).to_lowercase().ends_with("genotyping report");
    let searched = if is_report { &table.rows[..] } else { &table.top()[..table.top().len().min(30)] };
    let is_header = |row: &Row| {
        (3..WIDEST).contains(&row.length())
            && (!is_report || row.cells().any(|cell| cell == "Call"))
            && headed_roles(&row.cells().collect::<Vec<_>>()).is_some()
    };
    searched.iter().position(is_header)
}

/// `Top` of `Allele1 - Top`, and nothing of `Allele 2`. `None` for any other header.
fn allele_coding(header: &str) -> Option<String> {
    let header = folded(header);
    let numbered = header.strip_prefix("allele")?.trim_start();
    let coding = numbered.trim_start_matches(|c: char| c.is_ascii_digit());
    (coding.len() < numbered.len()).then(|| coding.to_owned())
}

fn headed_roles(names: &[&str]) -> Option<Vec<Role>> {
    let mut roles = vec![Role::Ignored; names.len()];
    let coding = names.iter().find_map(|name| allele_coding(name));
    // Beside numbered alleles, a header need only begin as usual: "Assay Name or ID".
    let find = |section: &str, name: &str| {
        if coding.is_some() { WORDS.find_leading(section, name) } else { WORDS.find(section, name) }
    };
    let best = |roles: &[Role], section: &str| {
        let free = (0..names.len()).filter(|&column| roles[column] == Role::Ignored);
        let rank = |name: &str| Some((!WORDS.has(section, name), find(section, name)?.rank));
        free.filter_map(|column| Some((rank(names[column])?, column))).min().map(|(_, column)| column)
    };
    let marker = best(&roles, "tests")?;
    roles[marker] = Role::TestName;
    let sample = best(&roles, "names")?;
    roles[sample] = Role::Name;
    let calls: Vec<usize> = match coding {
        Some(_) => (0..names.len()).filter(|&column| allele_coding(names[column]) == coding).collect(),
        None => vec![best(&roles, "call")?],
    };
    for column in calls {
        roles[column] = Role::Results;
    }
    Some(roles)
}

/// Three columns, of which the first two repeat themselves but never one another's combinations.
fn has_the_shape(grid: &Grid) -> bool {
    let column = |column: usize| grid.rows.iter().map(|row| row.cell(column)).collect::<Vec<_>>();
    if grid.width() != 3 || grid.rows.len() < 6 {
        return false;
    }
    let [items, tests] = [0, 1].map(|place| distinct(&column(place)));
    let pairs: rustc_hash::FxHashSet<_> = grid.rows.iter().map(|row| (row.cell(0), row.cell(1))).collect();
    pairs.len() == grid.rows.len()
        && 2 * items.max(tests) <= pairs.len()
        && items.saturating_mul(tests) < 2 * pairs.len()
}

/// The role of each column, or `None` where the table is no long one. `chosen` has the user's.
pub fn roles(grid: &Grid, chosen: &[Option<Role>], doubts: &mut Vec<Doubt>) -> Option<Vec<Role>> {
    let is_told = chosen.contains(&Some(Role::TestName));
    let repeats = |roles: &Vec<Role>| {
        let markers = grid
            .rows
            .iter()
            .map(|row| roles.iter().position(|&role| role == Role::TestName).map_or("", |column| row.cell(column)));
        distinct(&markers.collect::<Vec<_>>()) < grid.rows.len()
    };
    let headed = Some(&grid.names).filter(|names| names.len() < WIDEST).and_then(|names| headed_roles(names));
    let mut roles = match headed.filter(repeats) {
        Some(roles) => roles,
        None if is_told => {
            (0..grid.width()).map(|column| if column == 0 { Role::Name } else { Role::Results }).collect()
        }
        None if chosen.iter().all(Option::is_none) && has_the_shape(grid) => {
            let flags = ["test-name", "test"].map(|role| flag("column", &grid.key(1), role)).join(" or ");
            let question = format!("each row may hold one result, with its test's name in {}", grid.label(1));
            doubts.push(Doubt::new(question, "it does", flags));
            vec![Role::Name, Role::TestName, Role::Results]
        }
        None => return None,
    };
    for role in &mut roles {
        if chosen.contains(&Some(*role)) && *role != Role::Results {
            *role = Role::Ignored;
        }
    }
    let roles: Vec<Role> = roles.into_iter().zip(chosen).map(|(role, chosen)| chosen.unwrap_or(role)).collect();
    roles.contains(&Role::TestName).then_some(roles)
}

/// The same calls with a row for each item.
pub struct Pivoted {
    /// The names, then the classes if there are any, then the tests.
    pub table: Table,
    pub remarks: Vec<String>,
}

/// Names in the order in which they first come.
#[derive(Default)]
struct Names<'a> {
    places: FxHashMap<&'a str, usize>,
    first_rows: Vec<&'a Row>,
}

impl<'a> Names<'a> {
    fn place(&mut self, row: &'a Row, column: usize) -> usize {
        let place = *self.places.entry(row.cell(column)).or_insert(self.first_rows.len());
        if place == self.first_rows.len() {
            self.first_rows.push(row);
        }
        place
    }
}

fn call<'a>(row: &'a Row, columns: &[usize]) -> Cow<'a, str> {
    let [only] = columns else {
        let mut alleles: Vec<&str> = columns.iter().map(|&column| row.cell(column)).collect();
        // A single peak leaves the other allele empty.
        if let [peak, empty @ ""] | [empty @ "", peak] = &mut alleles[..] {
            *empty = peak;
        }
        alleles.sort_unstable();
        return genotype(alleles).into();
    };
    row.cell(*only).into()
}

fn is_known(call: &str) -> bool {
    !["", "?"].contains(&call) && !is_missing(call)
}

/// The same whichever allele comes first.
fn sorted(call: &str) -> Vec<&str> {
    let mut alleles: Vec<&str> = call.split(['/', ':', '|']).collect();
    alleles.sort_unstable();
    alleles
}

pub fn pivot(grid: &Grid, roles: &[Role]) -> Result<Pivoted> {
    let with_role = |wanted: Role| (0..roles.len()).filter(move |&column| roles[column] == wanted);
    let results: Vec<usize> = with_role(Role::Results).collect();
    let (Some(item), Some(test), false) =
        (with_role(Role::Name).next(), with_role(Role::TestName).next(), results.is_empty())
    else {
        return Err(Error::input(
            "with a row for each call, a table needs a column each for the item, the test and the result",
        ));
    };
    let [mut items, mut tests] = [Names::default(), Names::default()];
    let mut calls = FxHashMap::<(usize, usize), Option<Cow<str>>>::default();
    let mut controls = 0;
    for &row in grid.rows.iter().filter(|row| !row.cell(test).is_empty()) {
        let call = call(row, &results);
        let name = row.cell(item);
        let is_blank = || is_control(name) || (!is_known(&call) && may_be_control(name));
        if call == "NTC" || name.is_empty() || (!items.places.contains_key(name) && is_blank()) {
            controls += 1;
            continue;
        }
        match calls.entry((items.place(row, item), tests.place(row, test))).or_insert(Some("".into())) {
            Some(earlier) if !is_known(earlier) => *earlier = call,
            earlier => _ = earlier.take_if(|earlier| is_known(&call) && sorted(earlier) != sorted(&call)),
        }
    }
    limits::check(items.first_rows.len().saturating_mul(tests.first_rows.len()), limits::CELLS, "cells")?;

    let leading: Vec<usize> = [item].into_iter().chain(with_role(Role::Class).next()).collect();
    let header =
        leading.iter().map(|&column| grid.names[column]).chain(tests.first_rows.iter().map(|row| row.cell(test)));
    let mut rows = vec![Row::new(0, header.collect())];
    for (place, first) in items.first_rows.iter().enumerate() {
        let mut cells: StringRecord = leading.iter().map(|&column| first.cell(column)).collect();
        for test in 0..tests.first_rows.len() {
            cells.push_field(
                calls.get(&(place, test)).and_then(Option::as_deref).filter(|call| !call.is_empty()).unwrap_or("?"),
            );
        }
        rows.push(Row::new(first.line, cells));
    }
    let conflicts = calls.values().filter(|call| call.is_none()).count();
    let mut remarks = Vec::new();
    remarks.extend((controls > 0).then(|| format!("without {} of controls", plural(controls, "call"))));
    remarks.extend((conflicts > 0).then(|| format!("{} unknown because repeats disagree", plural(conflicts, "call"))));
    Ok(Pivoted { table: Table::assembled(rows), remarks })
}
