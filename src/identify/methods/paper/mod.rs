//! The branch and bound of Fahle and Tiemann, with each of its parts selectable.
//!
//! The direct approach derives the open pairs from the classes of items at every node. The indirect approach carries
//! them along as a shrinking set-covering problem.

mod measures;
mod settings;

pub use settings::PARAMETERS;

use super::cover::Cover;
use super::{Run, greedy};
use crate::input::{Result, limits};
use crate::search::{bits, stack};
use settings::{Pruning, Settings};

/// Words that the pairs of the root may take; every level of the tree holds a share of them again.
const MOST_WORDS: usize = 4_000_000;

pub fn direct(run: &Run) -> Result<()> {
    search(run, true)
}

pub fn indirect(run: &Run) -> Result<()> {
    search(run, false)
}

struct Search<'a> {
    run: &'a Run<'a>,
    settings: Settings,
    direct: bool,
    all_pairs: Cover,
    nodes: u64,
}

#[derive(Clone)]
struct Node {
    chosen: Vec<usize>,
    /// The tests neither chosen nor discarded.
    remaining: Vec<u64>,
    /// Empty where the table has no classes.
    classes: Vec<Vec<usize>>,
    /// The open pairs, with the demand that is left.
    pairs: Cover,
}

enum Step {
    Prune,
    Take(usize),
    Discard(Vec<usize>),
    Branch,
}

fn search(run: &Run, direct: bool) -> Result<()> {
    let instance = run.instance;
    let settings = Settings::of(run, direct)?;
    let pairs = instance.item_count() * (instance.item_count() - 1) / 2;
    limits::check(
        pairs,
        MOST_WORDS / instance.no_tests().len(),
        "pairs of items for this method, which lists them all",
    )?;
    let all_pairs = instance.scarcest(pairs + 1, run.control)?;
    if settings.initial {
        run.offer(all_pairs.completed(instance.no_tests()));
    }
    let classes = Vec::from_iter((instance.has_classes() && pairs > 0).then(|| (0..instance.item_count()).collect()));
    let remaining = bits::collect(instance.costs.len().max(1), 0..instance.costs.len());
    let mut root = Node { chosen: Vec::new(), remaining, classes, pairs: all_pairs.clone() };
    let mut search = Search { run, settings, direct, all_pairs, nodes: 0 };
    for &test in instance.forced.iter() {
        root = search.taking(&root, test);
    }
    let finished = search.explore(root);
    run.board.write().nodes += search.nodes;
    if finished {
        run.raise_bound(i64::MAX);
        return Ok(());
    } else if run.board.read().best.is_none() {
        run.offer(greedy::panel(run)?);
    }
    if run.control.stopped() { Ok(()) } else { run.bound_by_relaxation() }
}

impl Search<'_> {
    fn taking(&self, node: &Node, test: usize) -> Node {
        let instance = self.run.instance;
        let classes = instance.refined(&node.classes, test);
        let mut pairs = Cover::new(instance.costs.clone());
        let mut remaining = node.remaining.clone();
        bits::remove(&mut remaining, test);
        if self.direct {
            let mut mask = instance.no_tests();
            for (a, b) in classes
                .iter()
                .flat_map(|class| (0..class.len()).flat_map(move |b| (0..b).map(move |a| (class[a], class[b]))))
            {
                instance.separators(a, b, &mut mask);
                pairs.push(&mask, 1);
            }
        } else {
            for pair in node.pairs.iter() {
                let left = pair.demand - usize::from(bits::has(pair.tests, test));
                if left > 0 {
                    pairs.push(pair.tests, left);
                }
            }
        }
        Node { chosen: [&node.chosen[..], &[test]].concat(), remaining, classes, pairs }
    }

    /// False where the search was cut short.
    fn explore(&mut self, mut node: Node) -> bool {
        self.nodes += 1;
        let Some(_level) = stack::descend() else { return false };
        if self.run.control.expired() {
            return false;
        }
        loop {
            if node.pairs.len() == 0 {
                self.offer(&node.chosen);
                return true;
            }
            match self.examine(&node) {
                Step::Prune => return true,
                Step::Take(test) => node = self.taking(&node, test),
                Step::Discard(tests) => {
                    for test in tests {
                        bits::remove(&mut node.remaining, test);
                    }
                }
                Step::Branch => break,
            }
        }
        for test in measures::branching_order(self.run.instance, &self.settings, &node) {
            if !self.explore(self.taking(&node, test)) {
                return false;
            }
            bits::remove(&mut node.remaining, test);
            if self.settings.pc3 && measures::scarcest(&node).surplus < 0 {
                break;
            }
        }
        true
    }

    fn offer(&self, chosen: &[usize]) {
        let near = self.run.instance.cost(chosen) as f64 <= 1.1 * self.run.best_cost() as f64;
        let tests = || bits::collect(self.run.instance.costs.len().max(1), chosen.iter().copied());
        self.run.offer(if self.settings.improve && near { self.all_pairs.completed(tests()) } else { chosen.to_vec() });
    }

    /// Applies the pruning criteria and the fixings, cheapest first.
    fn examine(&self, node: &Node) -> Step {
        let instance = self.run.instance;
        let settings = &self.settings;
        // What the remaining tests may cost in a panel that beats the best.
        let room = self.run.best_cost() - 1 - instance.cost(&node.chosen);
        let remaining: Vec<usize> = bits::members(&node.remaining).collect();
        let measures::Scarcest { surplus, pair: scarcest } = measures::scarcest(node);
        if remaining.is_empty() || (settings.pc3 && surplus < 0) {
            return Step::Prune;
        }
        let needed = measures::tests_needed(instance, settings.bound, node, &remaining);
        let cheapest = instance.cost(&remaining[..needed.min(remaining.len())]);
        let too_dear = match settings.pruning {
            Pruning::ByCount => needed as i64 > room,
            Pruning::ByCost => cheapest > room,
            Pruning::Off => false,
        };
        if too_dear || (settings.pc1 && needed > remaining.len()) {
            return Step::Prune;
        }
        if let Some(test) = bits::common(node.pairs.rows.row(scarcest), &node.remaining)
            .next()
            .filter(|_| settings.essential && surplus == 0)
        {
            return Step::Take(test);
        }
        let mut spare = measures::spare_tests(settings, node, &remaining);
        if settings.cost_fixing && needed < remaining.len() && spare.is_empty() {
            let cost = |place: usize| instance.costs[remaining[place]];
            if cheapest - cost(0) + cost(needed) > room {
                return if cheapest > room { Step::Prune } else { Step::Take(remaining[0]) };
            }
            spare.extend(
                (needed..remaining.len())
                    .filter(|&place| cheapest - cost(needed - 1) + cost(place) > room)
                    .map(|place| remaining[place]),
            );
        }
        if spare.is_empty() { self.bound_by_set_cover(node, &remaining, room) } else { Step::Discard(spare) }
    }

    fn bound_by_set_cover(&self, node: &Node, remaining: &[usize], room: i64) -> Step {
        if !self.settings.partial_cost && !self.settings.lagrangian {
            return Step::Branch;
        }
        let pairs = node.pairs.restricted(remaining);
        let upper = room.min(self.run.instance.cost(remaining)) + 1;
        // The ascent starts from the partial costs, so with no steps it is that bound.
        let relaxation = pairs.relax(upper, if self.settings.lagrangian { 200 } else { 0 }, self.run.control);
        if relaxation.bound() > room {
            return Step::Prune;
        } else if !self.settings.lagrangian {
            return Step::Branch;
        }
        let taken = (0..remaining.len()).filter(|&place| relaxation.takes(place)).map(|place| remaining[place]);
        self.run.offer(
            self.all_pairs
                .completed(bits::collect(self.run.instance.costs.len(), taken.chain(node.chosen.iter().copied()))),
        );
        let dear: Vec<usize> = (0..remaining.len())
            .filter(|&place| !relaxation.admits(place, room))
            .map(|place| remaining[place])
            .collect();
        if dear.is_empty() { Step::Branch } else { Step::Discard(dear) }
    }
}
