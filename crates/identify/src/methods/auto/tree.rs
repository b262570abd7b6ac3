//! Depth-first search for panels within a cost limit. Threads take its subtrees in the order in which one thread would,
//! so that what they gain does not depend on luck.
//!
//! A node branches on a set of tests of which every panel must hold one: those of its scarcest open pair, or the strong
//! ones of the counting bound. Each branch takes one test and bars those before it, so no panel is met twice.
//!
//! Invariant: every panel within the limit that has a node's chosen tests, none that it bars and none to spare, has all
//! its other tests among the node's candidates. The limit only falls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};

use ordered_float::OrderedFloat;
use search::{bits, stack};

use super::counting::{Classes, Signatures};
use crate::methods::Run;
use crate::methods::cover::Cover;

/// Subtrees are handed to other threads until each is about this small a share of the whole.
const TASKS: usize = if cfg!(test) { 6 } else { 300 };
/// Their parents are all kept meanwhile, so there are fewer where each has many words of rows.
const KEPT_WORDS: usize = 16_000_000;
/// Words of rows to go through between looks at the clock.
const POLL_WORK: usize = 100_000;
/// What a node counts besides its rows.
const NODE_WORK: usize = 50;
/// A subtree that ends with more work than this looks at the clock too, as it has no later chance.
const LAST_POLL_WORK: usize = POLL_WORK / 8;

pub struct Tree<'a> {
    run: &'a Run<'a>,
    /// The instance's number for each test of the tree.
    tests: &'a [usize],
    costs: Vec<i64>,
    unweighted: bool,
    width: usize,
    signatures: Option<Signatures>,
    limit: &'a AtomicI64,
    on_panel: &'a (dyn Fn(Vec<usize>) + Sync),
    /// Returns whether to give up.
    poll: &'a (dyn Fn() -> bool + Sync),
    abandoned: AtomicBool,
}

#[derive(Clone, Default)]
struct Node {
    cost: i64,
    /// The open pairs, each `width` words of candidate tests and then its demand.
    rows: Vec<u64>,
    candidates: Vec<u64>,
    classes: Classes,
    /// The tests to branch on, best first.
    branches: Vec<usize>,
    /// How many of the branches' tests a panel must hold.
    demand: usize,
}

/// One branch of a node.
struct Subtree {
    parent: Arc<Node>,
    chosen: Vec<usize>,
    branch: usize,
}

/// One thread's path through the tree. `W` is the width where that is small enough to unroll for, else 0.
struct DepthFirst<'a, const W: usize> {
    tree: &'a Tree<'a>,
    chosen: Vec<usize>,
    unused_nodes: Vec<Node>,
    powers: Vec<[u8; 64]>,
    reduced: Vec<i64>,
    tight: Vec<u64>,
    nodes: u64,
    work: usize,
    /// The search of the top of the tree leaves these to others.
    subtrees: Vec<Subtree>,
}

impl<'a> Tree<'a> {
    /// Reports every panel over `tests` that meets `pairs` within the limit, which callers may lower on the way.
    /// False where the search was abandoned.
    pub fn search(
        run: &'a Run<'a>,
        pairs: &Cover,
        tests: &'a [usize],
        limit: &'a AtomicI64,
        on_panel: &'a (dyn Fn(Vec<usize>) + Sync),
        poll: &'a (dyn Fn() -> bool + Sync),
    ) -> bool {
        let pairs = pairs.restricted(tests);
        let width = bits::words_for(tests.len()).max(1);
        let rows = pairs.iter().flat_map(|pair| pair.tests.iter().copied().chain([pair.demand as u64])).collect();
        // Forced tests need not split any class, which the counting bounds assume of every test.
        let counted = Signatures::apply_to(run.instance) && run.instance.forced.is_empty();
        let (signatures, classes) = counted.then(|| Signatures::of(run.instance, tests)).unzip();
        let root = Node {
            rows,
            candidates: bits::collect(64 * width, 0..tests.len()),
            classes: classes.unwrap_or_default(),
            ..Node::default()
        };
        let costs = pairs.costs;
        let unweighted = run.instance.is_unweighted();
        let tree = Self {
            run,
            tests,
            costs,
            unweighted,
            width,
            signatures,
            limit,
            on_panel,
            poll,
            abandoned: AtomicBool::new(false),
        };
        match width {
            1 => DepthFirst::<1>::share(&tree, &root),
            2 => DepthFirst::<2>::share(&tree, &root),
            _ => DepthFirst::<0>::share(&tree, &root),
        }
        !tree.abandoned.load(Relaxed)
    }
}

impl<'a, const W: usize> DepthFirst<'a, W> {
    fn new(tree: &'a Tree<'a>, chosen: Vec<usize>) -> Self {
        Self {
            tree,
            chosen,
            unused_nodes: Vec::new(),
            powers: Vec::new(),
            reduced: Vec::new(),
            tight: Vec::new(),
            nodes: 0,
            work: 0,
            subtrees: Vec::new(),
        }
    }

    #[inline]
    fn width(&self) -> usize {
        if W == 0 { self.tree.width } else { W }
    }

    fn share(tree: &'a Tree<'a>, root: &Node) {
        let mut top = Self::new(tree, Vec::new());
        top.finish(root, None, (tree.run.control.threads > 1).then_some(1));
        tree.run.control.map(top.subtrees.len(), |place| {
            let Subtree { parent, chosen, branch } = &top.subtrees[place];
            Self::new(tree, chosen.clone()).finish(parent, Some(*branch), None);
        });
    }

    /// `branch` is a place in the parent's branches; `None` visits the root. At the top of the tree, `tasks` is the
    /// product of the numbers of branches above.
    fn finish(&mut self, parent: &Node, branch: Option<usize>, tasks: Option<usize>) {
        self.visit(parent, branch, tasks);
        self.tree.run.board.lock().nodes += self.nodes;
        if self.work > LAST_POLL_WORK && (self.tree.poll)() {
            self.tree.abandoned.store(true, Relaxed);
        }
    }

    fn visit(&mut self, parent: &Node, branch: Option<usize>, tasks: Option<usize>) {
        let tree = self.tree;
        let test = branch.map(|place| parent.branches[place]);
        let cost = parent.cost + test.map_or(0, |test| tree.costs[test]);
        let level = stack::descend();
        let too_deep = level.is_none();
        if self.work > POLL_WORK || too_deep {
            self.work = 0;
            tree.abandoned.fetch_or(too_deep || (tree.poll)(), Relaxed);
        }
        if cost > tree.limit.load(Relaxed) || tree.abandoned.load(Relaxed) {
            return;
        }
        self.nodes += 1;
        let mut node = self.unused_nodes.pop().unwrap_or_default();
        node.cost = cost;
        node.candidates.clone_from(&parent.candidates);
        for &tried in parent.branches[..branch.map_or(0, |place| place + 1)].iter() {
            bits::remove(&mut node.candidates, tried);
        }
        self.chosen.extend(test);
        if self.expand(parent, test, &mut node) {
            debug_assert!(node.branches.iter().all(|&test| bits::has(&node.candidates, test)));
            let count = node.branches.len() + 1 - node.demand;
            let tasks = tasks.map(|tasks| tasks * count);
            if tasks.is_some_and(|tasks| tasks >= TASKS.min(KEPT_WORDS / node.rows.len().max(1))) {
                let parent = Arc::new(std::mem::take(&mut node));
                let subtree = |branch| Subtree { parent: parent.clone(), chosen: self.chosen.clone(), branch };
                self.subtrees.extend((0..count).map(subtree));
            } else {
                for place in 0..count {
                    self.visit(&node, Some(place), tasks);
                }
            }
        }
        self.chosen.truncate(self.chosen.len() - usize::from(test.is_some()));
        self.unused_nodes.push(node);
    }

    /// Fills in a node, with the cheapest checks first. False where there is nothing to branch on.
    fn expand(&mut self, parent: &Node, test: Option<usize>, node: &mut Node) -> bool {
        let room = self.tree.limit.load(Relaxed) - node.cost;
        let further = self.afford(&mut node.candidates, room);
        self.work += NODE_WORK;
        node.branches.clear();
        if let Some(signatures) = &self.tree.signatures {
            match test {
                Some(test) => signatures.split(&parent.classes, test, &mut node.classes),
                None => node.classes.clone_from(&parent.classes),
            }
            if !self.count(signatures, node, further) {
                return false;
            }
        }
        if !self.inherit_rows(parent, test, node, further) {
            return false;
        } else if node.rows.is_empty() {
            (self.tree.on_panel)(self.chosen.iter().map(|&test| self.tree.tests[test]).collect());
            return false;
        }
        (further == 1 || self.ascend(node, room)) && self.choose_branches(node)
    }

    /// Drops the candidates that cost more than `room`, and returns how many of the rest it pays for at most.
    fn afford(&self, candidates: &mut [u64], mut room: i64) -> usize {
        if self.tree.unweighted {
            return room.max(0) as usize;
        }
        let affordable = self.tree.costs.partition_point(|&cost| cost <= room);
        for (word, candidates) in candidates.iter_mut().enumerate().skip(affordable / 64) {
            *candidates &= if word == affordable / 64 { (1 << (affordable % 64)) - 1 } else { 0 };
        }
        bits::members(candidates)
            .take_while(|&test| {
                room -= self.tree.costs[test];
                room >= 0
            })
            .count()
    }

    /// The counting bounds. They drop weak candidates, and propose as branches the strong ones of which a panel
    /// must have one.
    fn count(&mut self, signatures: &Signatures, node: &mut Node, further: usize) -> bool {
        let needed = signatures.power_needed(&node.classes, further);
        if needed == 0 || needed >= usize::from(u16::MAX) {
            return needed == 0;
        }
        signatures.powers(&node.classes, further, &mut self.powers);
        let powers = self.powers.as_flattened();
        let mut counts = [0usize; 128];
        for test in bits::members(&node.candidates) {
            counts[usize::from(powers[test] & 127)] += 1;
        }
        let top = usize::from(powers.iter().copied().fold(0, u8::max));
        // The summed power of the strongest `further` candidates below `ceiling`, and the least of them.
        let strongest = |ceiling: usize| {
            let mut sum = 0;
            let mut left = further;
            for power in (1..ceiling).rev() {
                let taken = left.min(counts[power]);
                sum += taken * power;
                left -= taken;
                if left == 0 {
                    return (sum, power);
                }
            }
            (sum, 0)
        };
        let (sum, last) = strongest(top + 1);
        if sum < needed {
            return false;
        }
        let weakest = (needed + last).saturating_sub(sum).max(1);
        let strong = (weakest..=top).rev().find(|&power| strongest(power).0 < needed).unwrap_or(weakest);
        for word in 0..self.width() {
            let mut kept = 0;
            let mut strongs = 0;
            for lane in bits::members(&[node.candidates[word]]) {
                kept |= u64::from(usize::from(powers[64 * word + lane]) >= weakest) << lane;
                strongs |= u64::from(usize::from(powers[64 * word + lane]) >= strong) << lane;
            }
            node.candidates[word] = kept;
            node.branches.extend(bits::members(&[strongs]).map(|lane| 64 * word + lane));
        }
        true
    }

    /// Keeps the parent's pairs that stay open. False where one can no longer be met.
    fn inherit_rows(&mut self, parent: &Node, test: Option<usize>, node: &mut Node, further: usize) -> bool {
        let width = self.width();
        let (word, bit) = test.map_or((0, 0), |test| (test / 64, 1 << (test % 64)));
        let candidates = &mut node.candidates[..width];
        self.work += parent.rows.len();
        node.rows.resize(parent.rows.len(), 0);
        let mut end = 0;
        for row in parent.rows.chunks_exact(width + 1) {
            let demand = row[width] - u64::from(row[word] & bit != 0);
            let kept = &mut node.rows[end..end + width + 1];
            for word in 0..width {
                kept[word] = row[word] & candidates[word];
            }
            kept[width] = demand;
            end += if demand > 0 { width + 1 } else { 0 };
            if demand as usize >= further && demand > 0 {
                // Every test still to come must separate this pair.
                candidates.copy_from_slice(&kept[..width]);
                if demand as usize > further || bits::is_empty(candidates) {
                    return false;
                }
            }
        }
        node.rows.truncate(end);
        true
    }

    /// Dual ascent: each pair claims as much cost as all its tests have left. Tests with too much left are dropped.
    fn ascend(&mut self, node: &mut Node, mut room: i64) -> bool {
        let width = self.width();
        self.reduced.clone_from(&self.tree.costs);
        self.tight.clear();
        self.tight.resize(width, 0);
        let candidates = &mut node.candidates[..width];
        let tight = &mut self.tight[..width];
        for row in node.rows.chunks_exact(width + 1) {
            if !bits::meets(&row[..width], tight) {
                let Some(claim) = bits::common(&row[..width], candidates).map(|test| self.reduced[test]).min() else {
                    return false;
                };
                room -= claim * row[width] as i64;
                if room < 0 {
                    return false;
                }
                for test in bits::common(&row[..width], candidates) {
                    self.reduced[test] -= claim;
                    tight[test / 64] |= u64::from(self.reduced[test] == 0) << (test % 64);
                }
            }
        }
        for (word, candidates) in candidates.iter_mut().enumerate() {
            for lane in bits::members(&[*candidates]) {
                *candidates &= !(u64::from(self.reduced[64 * word + lane] > room) << lane);
            }
        }
        true
    }

    /// Branches on the scarcest pair's tests, unless counting proposed fewer.
    fn choose_branches(&mut self, node: &mut Node) -> bool {
        let width = self.width();
        let candidates = &node.candidates[..self.width()];
        let choices = |row: &&[u64]| bits::count_common(&row[..width], candidates) as i64 + 1 - row[width] as i64;
        let Some(scarcest) = node.rows.chunks_exact(width + 1).min_by_key(choices).filter(|row| choices(row) > 0)
        else {
            return false;
        };
        let proposed = !node.branches.is_empty();
        node.branches.retain(|&test| bits::has(candidates, test));
        node.demand = 1;
        if !proposed || choices(&scarcest) < node.branches.len() as i64 {
            node.branches.clear();
            node.branches.extend(bits::common(&scarcest[..width], candidates));
            node.demand = scarcest[width] as usize;
        }
        let costs = &self.tree.costs;
        if self.tree.signatures.is_some() {
            let powers = self.powers.as_flattened();
            node.branches
                .sort_unstable_by(|&a, &b| (i64::from(powers[b]) * costs[a]).cmp(&(i64::from(powers[a]) * costs[b])));
        } else {
            let separated = |test: usize| node.rows.chunks_exact(width + 1).filter(|row| bits::has(row, test)).count();
            node.branches.sort_by_cached_key(|&test| OrderedFloat(costs[test] as f64 / separated(test) as f64));
        }
        !node.branches.is_empty()
    }
}
