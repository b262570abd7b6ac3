//! Bagnall's greedy algorithms and GRASP (section 3.2).

use fastrand::Rng;
use input::Result;
use search::Parameter;

use super::reduced::Selection;
use super::walk::{Goals, RESTARTS, Walk};
use super::{Found, Run};

pub const GRASP: &[Parameter] =
    &[Parameter::number("candidates", "10", 1.0..=1e6, "How many of the best customers to draw from"), RESTARTS];

/// Ranks a goal by its value and the cost that it would add.
type Merit = fn(f64, f64) -> f64;
const RATIO: Merit = |value, cost| value / cost;

/// With fewer open goals, a plan is finished too soon to be worth a look at the clock.
const MANY_GOALS: usize = 5000;

struct Greedy<'a> {
    run: &'a Run<'a>,
    goals: Goals<'a>,
    /// For each node, the goals that take it.
    takers: Vec<Vec<u32>>,
}

impl<'a> Greedy<'a> {
    fn new(run: &'a Run<'a>) -> Result<Self> {
        let goals = Goals::new(run.reduced)?;
        let mut takers = vec![Vec::new(); run.reduced.graph.len()];
        for (goal, closure) in (0..).zip(&goals.closures) {
            for &node in closure.iter() {
                takers[node as usize].push(goal);
            }
        }
        Ok(Self { run, goals, takers })
    }

    /// Adds one of the `width` best goals that fit, until none does.
    fn build(&self, budget: i64, merit: Merit, width: usize, rng: &mut Rng) -> Selection {
        let mut walk = Walk::new(&self.goals);
        let mut costs: Vec<i64> = (0..self.goals.len()).map(|goal| walk.cost_change(goal)).collect();
        let mut open: Vec<usize> = (0..self.goals.len()).collect();
        loop {
            // What does not fit now never will: a goal gets cheaper only by what the plan spends.
            open.retain(|&goal| walk.cost + costs[goal] <= budget);
            if open.is_empty() || (open.len() > MANY_GOALS && self.run.control.expired()) {
                return self.goals.selection(&walk.chosen);
            }
            let rank = rng.u32(..width.min(open.len()) as u32) as usize;
            let merit = |goal: usize| merit(self.goals.value(goal) as f64, costs[goal] as f64);
            open.select_nth_unstable_by(rank, |&a, &b| merit(b).total_cmp(&merit(a)).then(a.cmp(&b)));
            let goal = open.swap_remove(rank);
            if walk.may_flip(goal) {
                for node in
                    self.goals.closures[goal].iter().map(|&node| node as usize).filter(|&node| !walk.takes(node))
                {
                    for &taker in self.takers[node].iter() {
                        costs[taker as usize] -= self.run.reduced.graph.nodes[node].cost;
                    }
                }
                walk.flip(goal);
            }
        }
    }
}

fn best_of(run: &Run, restarts: usize, merit: Merit, width: usize) -> Result<()> {
    run.bound_by_hull();
    let greedy = Greedy::new(run)?;
    let plans = run.control.map(restarts, |restart| {
        if restart > 0 && run.control.expired() {
            return None;
        }
        let selection = greedy.build(run.room, merit, width, &mut run.control.rng(restart as u64));
        Some(Found { selection, seconds: run.control.elapsed() })
    });
    for plan in plans.into_iter().flatten() {
        run.offer_found(plan);
    }
    Ok(())
}

pub fn by_profit(run: &Run) -> Result<()> {
    best_of(run, 1, |value, _| value, 1)
}

pub fn by_cost(run: &Run) -> Result<()> {
    best_of(run, 1, |_, cost| -cost, 1)
}

pub fn by_ratio(run: &Run) -> Result<()> {
    best_of(run, 1, RATIO, 1)
}

pub fn grasp(run: &Run) -> Result<()> {
    best_of(run, run.parameters.count("restarts"), RATIO, run.parameters.count("candidates"))
}
