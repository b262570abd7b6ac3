//! Lists other panels that cost as much as the best and have no spare test.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use search::Shared;

use super::local::LocalSearch;
use super::tree::Tree;
use super::{FirstPairs, TreeOutcome, first_pairs, learn};
use crate::methods::Run;
use crate::methods::board::Best;
use crate::methods::cover::Cover;

/// Where there are few other panels, showing that there are no more can take far longer than the proof of the best.
const MOST_SECONDS: f64 = 10.0;
const LOCAL_STEPS: usize = 300;

struct Alternatives<'a> {
    run: &'a Run<'a>,
    best: Best,
    wanted: usize,
}

pub fn find_alternatives(run: &Run, wanted: usize) {
    let Some(best) = run.board.lock().best.clone().filter(|_| wanted > 0) else { return };
    let control = run.control.untimed().within(MOST_SECONDS.min(run.control.remaining().max(1.0)));
    let run = &Run { control, ..*run };
    let Ok(FirstPairs { for_tree: mut pairs, for_local_search }) = first_pairs(run) else { return };
    let alternatives = Alternatives { run, best, wanted };
    let cost = alternatives.best.cost;
    let mut local = LocalSearch::new(run, for_local_search, 0);
    while !alternatives.are_enough() {
        local.search(cost, LOCAL_STEPS, &mut |panel| {
            alternatives.record(panel);
            cost
        });
        match alternatives.search_tree(&pairs) {
            TreeOutcome::Invalid(panel) if learn(run, &mut pairs, &panel) => {}
            outcome => {
                run.board.update().no_other_alternatives = matches!(outcome, TreeOutcome::Exhausted);
                break;
            }
        }
    }
    run.board.update().alternatives.sort_unstable();
}

impl Alternatives<'_> {
    fn are_enough(&self) -> bool {
        let found = self.run.board.lock().alternatives.len();
        found >= self.wanted || self.run.control.expired()
    }

    fn record(&self, mut panel: Vec<usize>) {
        panel.sort_unstable();
        if self.run.instance.cost(&panel) == self.best.cost && panel != self.best.tests && !self.has_spare_test(&panel)
        {
            let mut board = self.run.board.update();
            if board.alternatives.len() < self.wanted && !board.alternatives.contains(&panel) {
                board.alternatives.push(panel);
            }
        }
    }

    /// In a cheapest panel, only a test that costs nothing can be spare.
    fn has_spare_test(&self, panel: &[usize]) -> bool {
        let instance = self.run.instance;
        (0..panel.len()).any(|place| {
            instance.costs[panel[place]] == 0 && instance.accepts(&[&panel[..place], &panel[place + 1..]].concat())
        })
    }

    fn search_tree(&self, pairs: &Cover) -> TreeOutcome {
        let tests = Vec::from_iter(0..self.run.instance.costs.len());
        let limit = AtomicI64::new(self.best.cost);
        let invalid = Shared::new(None);
        let on_panel = |panel: Vec<usize>| {
            if self.run.instance.accepts(&panel) {
                self.record(panel)
            } else {
                *invalid.lock() = Some(panel)
            }
            if invalid.lock().is_some() || self.are_enough() {
                limit.store(-1, Relaxed);
            }
        };
        let is_finished = Tree::search(self.run, pairs, &tests, &limit, &on_panel, &|| self.are_enough());
        match invalid.into_inner() {
            Some(panel) => TreeOutcome::Invalid(panel),
            None if is_finished && limit.load(Relaxed) == self.best.cost => TreeOutcome::Exhausted,
            None => TreeOutcome::CutShort,
        }
    }
}
