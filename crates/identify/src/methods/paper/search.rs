//! The depth-first search (section 2.1), with its pruning (2.1.3), fixings (3) and set-covering techniques (4).

use search::{bits, stack};

use super::classes::Classes;
use super::node::{Node, PanelSearch};
use super::pairs::Scarcest;
use super::settings::Pruning;

enum Step {
    Prune,
    Take(usize),
    Discard(Vec<usize>),
    Branch,
}

impl PanelSearch<'_> {
    /// False where the search was cut short.
    pub fn start(&mut self, classes: Classes) -> bool {
        let instance = self.run.instance;
        let remaining = bits::collect(instance.costs.len().max(1), 0..instance.costs.len());
        let mut root = Node { chosen: Vec::new(), remaining, classes };
        for &test in &instance.forced {
            root = self.child(&root, test);
            self.pairs.take(test, &root.classes);
        }
        self.explore(root)
    }

    fn child(&self, node: &Node, test: usize) -> Node {
        let mut remaining = node.remaining.clone();
        bits::remove(&mut remaining, test);
        let classes = node.classes.refined(self.states, test);
        Node { chosen: [&node.chosen[..], &[test]].concat(), remaining, classes }
    }

    fn discard(&mut self, node: &mut Node, test: usize) -> bool {
        bits::remove(&mut node.remaining, test);
        self.pairs.discard(test)
    }

    fn explore(&mut self, mut node: Node) -> bool {
        self.nodes += 1;
        let Some(_level) = stack::descend() else { return false };
        if self.run.control.expired() {
            return false;
        }
        let scarcest = loop {
            let Some(scarcest) = self.pairs.scarcest() else {
                self.offer(&node.chosen);
                return true;
            };
            match self.examine(&node, &scarcest) {
                Step::Prune => return true,
                Step::Take(test) => {
                    node = self.child(&node, test);
                    self.pairs.take(test, &node.classes);
                }
                Step::Discard(tests) => {
                    for test in tests {
                        self.discard(&mut node, test);
                    }
                }
                Step::Branch => break scarcest,
            }
        };
        for test in self.branching_order(&node, &scarcest) {
            let child = self.child(&node, test);
            self.pairs.branch(test, &child.classes);
            if !self.explore(child) {
                return false;
            }
            self.pairs.backtrack();
            let can_complete = self.discard(&mut node, test);
            if self.settings.pc3 && !can_complete {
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

    /// What the remaining tests may cost in a panel that beats the best.
    fn room(&self, node: &Node) -> i64 {
        self.run.best_cost() - 1 - self.run.instance.cost(&node.chosen)
    }

    /// Applies the pruning criteria and the fixings, cheapest first.
    fn examine(&self, node: &Node, scarcest: &Scarcest) -> Step {
        let instance = self.run.instance;
        let settings = &self.settings;
        let room = self.room(node);
        let remaining: Vec<usize> = bits::members(&node.remaining).collect();
        if remaining.is_empty() || (settings.pc3 && scarcest.surplus < 0) {
            return Step::Prune;
        }
        let needed = self.tests_needed(node, &remaining);
        let cheapest = instance.cost(&remaining[..needed.min(remaining.len())]);
        let too_dear = match settings.pruning {
            Pruning::ByCount => needed as i64 > room,
            Pruning::ByCost => cheapest > room,
            Pruning::Off => false,
        };
        if too_dear || (settings.pc1 && needed > remaining.len()) {
            return Step::Prune;
        }
        if settings.essential
            && scarcest.surplus == 0
            && let Some(test) = bits::common(&scarcest.tests, &node.remaining).next()
        {
            return Step::Take(test);
        }
        let mut spare = self.spare_tests(node, &remaining);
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
        if spare.is_empty() { self.bound_by_set_cover(node, &remaining) } else { Step::Discard(spare) }
    }

    fn bound_by_set_cover(&self, node: &Node, remaining: &[usize]) -> Step {
        let settings = &self.settings;
        if !settings.partial_cost && settings.lagrangian.is_none() {
            return Step::Branch;
        }
        let control = self.run.control;
        let pairs = self.pairs.as_cover().restricted(remaining);
        let upper = || self.room(node).min(self.run.instance.cost(remaining)) + 1;
        if settings.partial_cost && pairs.relax(upper(), 0, control).bound() > self.room(node) {
            return Step::Prune;
        }
        let Some(ascent) = settings.lagrangian else { return Step::Branch };
        let complete = |taken: &mut dyn Iterator<Item = usize>| {
            let tests = taken.map(|place| remaining[place]).chain(node.chosen.iter().copied());
            self.run.offer(self.all_pairs.completed(bits::collect(self.run.instance.costs.len(), tests)));
        };
        let relaxation = pairs.ascend(upper(), ascent, control, &mut |taken| {
            if !ascent.is_quick {
                complete(&mut bits::members(taken));
            }
            upper()
        });
        if ascent.is_quick && relaxation.bound() <= self.room(node) {
            complete(&mut (0..remaining.len()).filter(|&place| relaxation.takes(place)));
        }
        let room = self.room(node);
        if relaxation.bound() > room {
            return Step::Prune;
        }
        let dear = (0..remaining.len()).filter(|&place| !relaxation.admits(place, room));
        let dear: Vec<usize> = dear.map(|place| remaining[place]).collect();
        if dear.is_empty() { Step::Branch } else { Step::Discard(dear) }
    }
}
