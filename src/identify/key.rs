//! An identification key: which test of a panel to run next, given the results so far.

use super::{Column, Listing, Panel, UNKNOWN};
use crate::input::listed;

/// Unknown cells send an item down every branch, which can make a whole key explode.
const MOST_STEPS: usize = 50_000;

/// A test's place in the panel, and the items that remain after each of its results.
pub struct Question {
    pub test: usize,
    pub answers: Vec<(u16, Vec<usize>)>,
}

/// The test that separates the most pairs of `items`. `None` where none separates any.
pub fn next_question(columns: &[Column], items: &[usize]) -> Option<Question> {
    let known_states = |column: &Column| {
        let mut states: Vec<u16> =
            items.iter().map(|&item| column.cells[item]).filter(|&state| state != UNKNOWN).collect();
        states.sort_unstable();
        states
    };
    let separated = |column: &Column| {
        let states = known_states(column);
        states.len().pow(2) - states.chunk_by(|a, b| a == b).map(|same| same.len().pow(2)).sum::<usize>()
    };
    let (pairs, test) =
        columns.iter().enumerate().rev().map(|(test, column)| (separated(column), test)).max_by_key(|best| best.0)?;
    let (column, mut states) = (&columns[test], known_states(&columns[test]));
    states.dedup();
    let remaining =
        |state: u16| items.iter().copied().filter(|&item| [state, UNKNOWN].contains(&column.cells[item])).collect();
    (pairs > 0).then(|| Question { test, answers: states.into_iter().map(|state| (state, remaining(state))).collect() })
}

/// The key as rows of step, test, result and where to go: another step, or the items identified.
pub fn rows(listing: &Listing, panel: &Panel) -> Vec<[String; 4]> {
    let everything: Vec<usize> = (0..listing.items.len()).collect();
    let mut queue: std::collections::VecDeque<Question> =
        next_question(&panel.columns, &everything).into_iter().collect();
    let (mut rows, mut step) = (Vec::new(), 0);
    while let Some(question) = queue.pop_front() {
        step += 1;
        for (state, items) in question.answers {
            let outcome = match next_question(&panel.columns, &items) {
                Some(next) if step + queue.len() < MOST_STEPS => {
                    queue.push_back(next);
                    format!("go to {}", step + queue.len())
                }
                Some(_) => {
                    format!("compare the signatures of {}", listed(items.iter().map(|&item| &listing.items[item])))
                }
                None => items.iter().map(|&item| &*listing.items[item]).collect::<Vec<_>>().join(" or "),
            };
            let result = panel.columns[question.test].states[state as usize].clone();
            rows.push([step.to_string(), listing.tests[panel.tests[question.test]].clone(), result, outcome]);
        }
    }
    rows
}
