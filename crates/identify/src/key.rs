//! An identification key: which test of a panel to run next, given the results so far.

use input::listed;

use super::{Column, Listing, Panel, UNKNOWN};

/// Unknown cells send an item down every branch, which can make a whole key explode.
const MOST_STEPS: usize = 50_000;

pub struct Question {
    /// A place in the panel.
    pub test: usize,
    pub answers: Vec<Branch>,
}

/// A test's result, and the items that remain after it.
pub struct Branch {
    pub state: u16,
    pub items: Vec<usize>,
}

struct Tally {
    code: u16,
    count: usize,
}

/// The known codes of some items, each with its count.
fn tally(column: &Column, items: &[usize]) -> Vec<Tally> {
    let mut codes: Vec<u16> = items.iter().map(|&item| column.cells[item]).filter(|&code| code != UNKNOWN).collect();
    codes.sort_unstable();
    codes.chunk_by(|a, b| a == b).map(|same| Tally { code: same[0], count: same.len() }).collect()
}

/// Twice the number of pairs that a test separates.
fn separated(column: &Column, items: &[usize]) -> usize {
    let tally = tally(column, items);
    let known: usize = tally.iter().map(|entry| entry.count).sum();
    let mut pairs = 0;
    for &Tally { code, count } in &tally {
        let others = || tally.iter().filter(|other| column.differ(code, other.code)).map(|other| other.count).sum();
        pairs += count * if column.mixtures.is_empty() { known - count } else { others() };
    }
    pairs
}

/// The test that separates the most pairs of `items` that must differ. `None` where none separates any.
pub fn next_question(listing: &Listing, columns: &[Column], items: &[usize]) -> Option<Question> {
    let mut by_class = if listing.classes.is_empty() { Vec::new() } else { items.to_vec() };
    by_class.sort_by_cached_key(|&item| listing.classes[item]);
    let merit = |column: &Column| {
        let classes = by_class.chunk_by(|&a, &b| !listing.must_differ(a, b));
        separated(column, items) - classes.map(|class| separated(column, class)).sum::<usize>()
    };
    let (pairs, test) =
        columns.iter().enumerate().rev().map(|(test, column)| (merit(column), test)).max_by_key(|best| best.0)?;
    let column = &columns[test];
    let mut states = Vec::new();
    for Tally { code, .. } in tally(column, items) {
        states.extend(column.mixture(code).map_or(&[code][..], |mixture| &mixture.states));
    }
    states.sort_unstable();
    states.dedup();
    let remaining =
        |state: u16| items.iter().copied().filter(|&item| !column.differ(state, column.cells[item])).collect();
    (pairs > 0).then(|| Question {
        test,
        answers: states.into_iter().map(|state| Branch { state, items: remaining(state) }).collect(),
    })
}

/// The names of some items, or of their classes where there are such.
pub fn names<'a>(listing: &'a Listing, items: &[usize]) -> Vec<&'a str> {
    if listing.classes.is_empty() {
        return items.iter().map(|&item| &*listing.items[item]).collect();
    }
    let mut classes: Vec<u16> = items.iter().map(|&item| listing.classes[item]).collect();
    classes.sort_unstable();
    classes.dedup();
    classes.into_iter().map(|class| &*listing.class_names[usize::from(class)]).collect()
}

/// The key as rows of step, test, result and where to go: another step, or the items identified.
pub fn rows(listing: &Listing, panel: &Panel) -> Vec<[String; 4]> {
    let everything: Vec<usize> = (0..listing.items.len()).collect();
    let mut queue: std::collections::VecDeque<Question> =
        next_question(listing, &panel.columns, &everything).into_iter().collect();
    let mut rows = Vec::new();
    let mut step = 0;
    while let Some(question) = queue.pop_front() {
        step += 1;
        for Branch { state, items } in question.answers {
            let outcome = match next_question(listing, &panel.columns, &items) {
                Some(next) if step + queue.len() < MOST_STEPS => {
                    queue.push_back(next);
                    format!("go to {}", step + queue.len())
                }
                Some(_) => {
                    format!("compare the signatures of {}", listed(names(listing, &items)))
                }
                None => names(listing, &items).join(" or "),
            };
            let result = panel.columns[question.test].states[state as usize].clone();
            rows.push([step.to_string(), listing.tests[panel.tests[question.test]].clone(), result, outcome]);
        }
    }
    rows
}
