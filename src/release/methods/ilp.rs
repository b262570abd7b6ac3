//! The papers' integer program, on the reduced model.

use super::reduced::Selection;
use super::{Run, greedy};
use crate::input::Result;
use crate::release::Formulation;
use crate::search::{Control, Ilp, IlpProgress, bits};

/// One variable a node, and every constraint but the budget.
pub struct Program<'a> {
    run: &'a Run<'a>,
    constraints: Ilp,
}

impl<'a> Program<'a> {
    pub fn new(run: &'a Run<'a>) -> Result<Self> {
        let graph = &run.reduced.graph;
        let mut ilp = Ilp::new(Vec::new());
        let mut needs = |user: usize, need: usize| ilp.at_most([(user, 1), (need, -1)], 0);
        if run.formulation == Formulation::BasicStakeholder {
            for closure in run.reduced.closures()? {
                for &need in closure[1..].iter() {
                    needs(closure[0] as usize, need as usize);
                }
            }
        } else {
            for user in 0..graph.len() {
                for need in graph.needs(user) {
                    needs(user, need);
                }
            }
        }
        for [a, b] in graph.conflicts.iter().map(|conflict| conflict.map(|node| node as usize)) {
            if a == b { ilp.at_most([(a, 1)], 0) } else { ilp.at_most([(a, 1), (b, 1)], 1) }
        }
        for capacity in &run.reduced.resources {
            ilp.at_most(capacity.uses.iter().copied().enumerate(), capacity.limit);
        }
        Ok(Self { run, constraints: ilp })
    }

    /// Maximises `per_value · value − per_cost · cost`.
    pub fn weighted(&self, per_value: i64, per_cost: i64) -> Ilp {
        let mut ilp = self.constraints.clone();
        ilp.objective =
            self.run.reduced.graph.nodes.iter().map(|node| per_value * node.value - per_cost * node.cost).collect();
        ilp
    }

    pub fn most_valuable_within(&self, budget: i64) -> Ilp {
        let mut ilp = self.weighted(1, 0);
        ilp.at_most(self.run.reduced.graph.nodes.iter().map(|node| node.cost).enumerate(), budget);
        ilp
    }

    pub fn cheapest_worth(&self, value: i64) -> Ilp {
        let mut ilp = self.weighted(0, 1);
        ilp.at_least(self.run.reduced.graph.nodes.iter().map(|node| node.value).enumerate(), value);
        ilp
    }

    /// The valued nodes of a solution and what they need: the solver may also switch on nodes that nothing uses.
    fn selection(&self, x: &[bool]) -> Selection {
        let reduced = self.run.reduced;
        let mut selection = reduced.nothing();
        reduced.close(
            &mut selection,
            (0..x.len() as u32).filter(|&node| x[node as usize] && reduced.graph.nodes[node as usize].value > 0),
        );
        selection
    }

    /// Offers each solution to the board. Returns the best.
    pub fn solve(&self, ilp: &Ilp, start: &Selection, control: Control, on_bound: &(dyn Fn(i64) + Sync)) -> Selection {
        let report = |progress: &IlpProgress| {
            if let Some(best) = &progress.best {
                self.run.offer(self.selection(&best.x));
            }
            on_bound(progress.bound);
        };
        let x = (0..ilp.objective.len()).map(|node| bits::has(start, node)).collect();
        let outcome = ilp.maximise(Some(x), control, &report);
        self.run.board.write().nodes += outcome.nodes;
        outcome.best.map_or_else(|| start.clone(), |best| self.selection(&best.x))
    }
}

fn best(run: &Run, program: &Program) -> Result<Selection> {
    run.bound_by_hull();
    // Where chains of prerequisites are too long for the greedy method, the search finds its own start.
    let start = greedy::Greedy::new(run).map_or_else(|_| run.reduced.nothing(), |greedy| greedy.by_ratio(run.room));
    let ilp = program.most_valuable_within(run.room);
    Ok(program.solve(&ilp, &start, run.control, &|bound| run.board.write().cap(run.room, bound)))
}

pub fn run(run: &Run) -> Result<()> {
    best(run, &Program::new(run)?).map(drop)
}

/// Like the default method, prefers the cheapest of the most valuable plans.
pub fn cheapest_best(run: &Run) -> Result<()> {
    let program = Program::new(run)?;
    let plan = best(run, &program)?;
    program.solve(&program.cheapest_worth(run.reduced.totals(&plan).value), &plan, run.control, &|_| {});
    Ok(())
}
