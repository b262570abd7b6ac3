//! The search from the root down, in passes.
//!
//! A pass looks only for solutions above a *target* just under the bound. That fixes most variables, so it is quick, and
//! it either finds the optimum or brings the bound down to the target. Between its rounds, neighbourhoods of the best
//! solution are searched. Threads share nothing until a round ends, so the answer does not depend on timing.
//!
//! Invariant: every solution is worth at most the pass's cutoff, or lies in an open branch of some dive.

use std::sync::Arc;

use super::basis::Basis;
use super::branching::PseudoCosts;
use super::core::{Core, Solution};
use super::dive::{Branch, Dive};
use super::domain::Domain;
use super::neighbourhoods::{NeighbourhoodSearch, RootRelaxation};
use super::node::{Incumbent, Node, NodeSolver};
use super::simplex::Outcome;
use super::{Program, rounding};
use crate::{Control, Shared};

/// The work of one thread in a round grows from about a third of a millisecond to about ten.
const SHORTEST_ROUND: u64 = 200_000;
const LONGEST_ROUND: u64 = 6_000_000;
/// The first target lies this share of the gap below the bound.
const FIRST_SHARE_OF_GAP: i64 = 24;
/// Each pass should take several times the work of the last, so that the last one is most of the search.
const SLOW_GROWTH: u64 = 3;
const FAST_GROWTH: u64 = 12;
/// Neighbourhoods get up to this many times the tree's work while they improve, and a share of it when they do not.
const MOST_LUCKY_WORK: u64 = 3;
const IDLE_SHARE: u64 = 6;
/// Most searches end within this work, and never need a neighbourhood.
const WORK_BEFORE_NEIGHBOURS: u64 = 3_000_000;

/// What one call of `maximise` is to find.
#[derive(Clone)]
pub struct Goal {
    /// A solution to start from. It is checked.
    pub start: Option<Vec<bool>>,
    /// Solutions that are worth no more than this are of no interest.
    pub above: i64,
    /// Known beforehand: no solution is worth more.
    pub ceiling: i64,
    /// Gives up after about this much work.
    pub work: u64,
}

impl Goal {
    pub const OPTIMUM: Self = Self { start: None, above: i64::MIN, ceiling: i64::MAX, work: u64::MAX };
}

#[derive(Clone)]
pub struct Progress {
    pub best: Option<Solution>,
    /// No solution is worth more.
    pub bound: i64,
    /// Whether nothing of interest is left to find.
    pub is_finished: bool,
    pub nodes: u64,
}

/// A program with its root's basis, from which one search after another can start.
pub struct BranchAndBound {
    core: Arc<Core>,
    basis: Basis,
    stages: usize,
    dives: Vec<Shared<Dive>>,
}

/// One call of `maximise`, once its root is solved.
struct Descent<'a> {
    root: Arc<Node>,
    stages: usize,
    dives: &'a [Shared<Dive>],
    neighbourhoods: Vec<Shared<NeighbourhoodSearch>>,
    incumbent: Incumbent,
    bound: i64,
    nodes: u64,
    tree_work: u64,
    neighbour_work: u64,
    /// Spent on neighbourhoods since they last improved.
    idle_work: u64,
    most_work: u64,
    control: Control<'a>,
    report: &'a dyn Fn(&Progress),
}

impl BranchAndBound {
    /// `first_prices` gives one for each constraint, from which the root's simplex starts. Any will do.
    pub fn new(program: Program, control: Control, first_prices: impl FnOnce(&Core, &Domain) -> Vec<f64>) -> Self {
        let Program { gains, stages, implied, dives, has_many_rows, rows, conflicts } = program;
        let core = Core { has_many_rows, ..Core::whole(gains, rows, conflicts) };
        let prices = match Domain::of(&core) {
            Some(domain) => first_prices(&core, &domain),
            None => vec![0.0; core.constraints()],
        };
        let new_dive = |_| Shared::new(Dive::new(PseudoCosts::new(core.len(), implied)));
        let dives = (0..dives.unwrap_or(control.threads).max(1)).map(new_dive).collect();
        Self { basis: Basis::from_prices(&core, prices), core: Arc::new(core), stages, dives }
    }

    /// Changes the limit of the row that was added last. The next search goes on from this one's root.
    pub fn set_last_limit(&mut self, limit: i64) {
        if let Some(row) = Arc::make_mut(&mut self.core).rows.last_mut() {
            row.limit = limit.min(row.size);
        }
    }

    /// Searches until the goal is reached or the control expires. `report` hears when the best or the bound moves.
    pub fn maximise(&mut self, goal: Goal, control: Control, report: &dyn Fn(&Progress)) -> Progress {
        let least = self.core.gains.iter().map(|&gain| gain.min(0)).sum::<i64>() - 1;
        let mut incumbent = Incumbent { best: None, cutoff: goal.above.max(least) };
        if let Some(start) = goal.start.and_then(|x| self.core.solution(x)) {
            incumbent.offer(start);
        }
        let mut solver = NodeSolver::default();
        let root = self.solve_root(least, &mut solver, control);
        let bound = if root.is_some() { solver.bound.worth().min(goal.ceiling) } else { least };
        let Some(root) = root.filter(|_| bound > incumbent.cutoff) else {
            let progress = Progress { best: incumbent.best, bound, is_finished: true, nodes: 1 };
            report(&progress);
            return progress;
        };
        root.offer_point_if_whole(&mut incumbent);
        if let Some(rounded) = rounding::round(&root, self.stages, control) {
            incumbent.offer(rounded);
        }
        let mut descent = Descent {
            root: Arc::new(root),
            stages: self.stages,
            dives: &self.dives,
            neighbourhoods: Vec::new(),
            incumbent,
            bound,
            nodes: 1,
            tree_work: 0,
            neighbour_work: 0,
            idle_work: 0,
            most_work: goal.work,
            control,
            report,
        };
        descent.run();
        descent.progress()
    }

    /// `None` where there plainly is no solution.
    fn solve_root(&mut self, least: i64, solver: &mut NodeSolver, control: Control) -> Option<Node> {
        let mut root = Node::starting_from(self.core.clone(), self.basis.clone())?;
        if root.solve(least, solver, control) == Outcome::Ended {
            root.basis = Basis::from_prices(&self.core, vec![0.0; self.core.constraints()]);
        }
        self.basis.clone_from(&root.basis);
        Some(root)
    }
}

impl Descent<'_> {
    fn progress(&self) -> Progress {
        debug_assert!(self.incumbent.best.as_ref().is_none_or(|best| best.worth <= self.bound));
        let is_finished = self.bound <= self.incumbent.cutoff;
        Progress { best: self.incumbent.best.clone(), bound: self.bound, is_finished, nodes: self.nodes }
    }

    fn is_over(&self) -> bool {
        self.bound <= self.incumbent.cutoff
            || self.tree_work + self.neighbour_work >= self.most_work
            || self.control.expired()
    }

    fn run(&mut self) {
        (self.report)(&self.progress());
        // With many rows the bound lies far above the optimum, so passes on the way down would only repeat one another.
        let share = if self.root.core.has_many_rows { 1 } else { FIRST_SHARE_OF_GAP };
        let mut step = ((self.bound - self.incumbent.cutoff) / share).max(1);
        let mut last_work = u64::MAX / FAST_GROWTH;
        while !self.is_over() {
            let before = self.tree_work;
            // A target that is little above the best would only be searched twice.
            let is_last = self.bound - self.incumbent.cutoff <= step.saturating_add(step / 2);
            self.pass(if is_last { self.incumbent.cutoff } else { self.bound - step });
            (self.report)(&self.progress());
            let work = self.tree_work - before;
            if work < SLOW_GROWTH * last_work && last_work < u64::MAX / FAST_GROWTH {
                step = step.saturating_mul(2);
            } else if work > FAST_GROWTH * last_work {
                step = (step / 2).max(1);
            }
            last_work = work;
        }
        for dive in self.dives {
            dive.lock().open.clear();
        }
    }

    fn round_work(&self) -> u64 {
        (self.tree_work / 8).clamp(SHORTEST_ROUND, LONGEST_ROUND)
    }

    fn pass(&mut self, target: i64) {
        self.dives[0].lock().open.push(Branch::root(self.root.clone(), self.bound));
        loop {
            let reached = self.incumbent.cutoff;
            self.tree_round(target);
            let mut highest = target.max(self.incumbent.cutoff);
            for dive in self.dives {
                highest = dive.lock().open.iter().map(|branch| branch.bound).fold(highest, i64::max);
            }
            self.bound = self.bound.min(highest);
            if self.bound <= target || self.is_over() {
                break;
            }
            while self.neighbours_are_due() && !self.is_over() {
                self.neighbour_round();
            }
            if self.incumbent.cutoff > reached {
                (self.report)(&self.progress());
            }
        }
        for dive in self.dives {
            dive.lock().open.clear();
        }
    }

    fn tree_round(&mut self, target: i64) {
        self.share_branches();
        let busy: Vec<&Shared<Dive>> = self.dives.iter().filter(|dive| !dive.lock().open.is_empty()).collect();
        let cutoff = target.max(self.incumbent.cutoff);
        let work = self.round_work();
        let control = self.control;
        let turns = control.map(busy.len(), |place| {
            // Nobody else asks for this lock while the round lasts.
            let mut dive = busy[place].lock();
            let before = dive.solver.work;
            dive.incumbent = Incumbent { best: None, cutoff };
            dive.run(work, control);
            dive.solver.work - before
        });
        for (dive, work) in busy.into_iter().zip(turns) {
            let mut dive = dive.lock();
            self.tree_work += work;
            self.nodes += std::mem::take(&mut dive.nodes);
            if let Some(found) = dive.incumbent.best.take() {
                self.incumbent.offer(found);
            }
        }
    }

    /// Gives each idle dive the highest branches of the dive that has most.
    fn share_branches(&self) {
        let count = |place: usize| self.dives[place].lock().open.len();
        for idle in (0..self.dives.len()).filter(|&place| count(place) == 0) {
            let Some(fullest) =
                (0..self.dives.len()).filter(|&place| count(place) > 1).max_by_key(|&place| count(place))
            else {
                return;
            };
            let mut giver = self.dives[fullest].lock();
            let mut taker = self.dives[idle].lock();
            taker.open.push(giver.open.remove(0));
            taker.pseudo_costs.clone_from(&giver.pseudo_costs);
        }
    }

    fn neighbours_are_due(&self) -> bool {
        self.incumbent.best.is_some()
            && self.tree_work >= WORK_BEFORE_NEIGHBOURS.min(self.most_work / 4)
            && self.neighbour_work < MOST_LUCKY_WORK * self.tree_work
            && self.idle_work * IDLE_SHARE < self.tree_work
    }

    fn neighbour_round(&mut self) {
        let Some(start) = self.incumbent.best.clone() else { return };
        let control = self.control;
        for lane in self.neighbourhoods.len()..self.dives.len() {
            let dive = Dive::new(self.dives[0].lock().pseudo_costs.clone());
            self.neighbourhoods.push(Shared::new(NeighbourhoodSearch::new(control.rng(lane as u64), dive)));
        }
        let relaxation = RootRelaxation { root: &self.root, losses: &self.root.losses(), stages: self.stages };
        let work = self.round_work();
        let lanes = &self.neighbourhoods;
        let found =
            control.map(lanes.len(), |lane| lanes[lane].lock().improve(&relaxation, start.clone(), work, control));
        self.neighbour_work += work * lanes.len() as u64;
        self.idle_work += work * lanes.len() as u64;
        for solution in found.into_iter().filter(|solution| solution.worth > start.worth) {
            self.idle_work = 0;
            // Changes that two threads made in different places often fit together.
            let mut both = self.incumbent.best.as_ref().unwrap_or(&start).x.clone();
            for variable in (0..both.len()).filter(|&variable| solution.x[variable] != start.x[variable]) {
                both[variable] = solution.x[variable];
            }
            self.incumbent.offer(solution);
            if let Some(both) = self.root.core.solution(both) {
                self.incumbent.offer(both);
            }
        }
    }
}
