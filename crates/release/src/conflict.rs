//! Why pins cannot hold, and the chains of prerequisites that such reasons are made of.

use input::listed;

use super::Problem;

/// The items reached from some starts, nearest first, each remembering where it was reached from.
pub struct Reach {
    pub order: Vec<usize>,
    parents: Vec<Option<usize>>,
}

impl Reach {
    pub fn new(count: usize, starts: &[usize], next: impl Fn(usize) -> Vec<usize>) -> Self {
        let mut reach = Self { order: Vec::new(), parents: vec![None; count] };
        for &start in starts.iter() {
            reach.visit(start, start);
        }
        let mut place = 0;
        while let Some(&item) = reach.order.get(place) {
            for other in next(item) {
                reach.visit(other, item);
            }
            place += 1;
        }
        reach
    }

    pub fn needed_by(problem: &Problem, starts: &[usize]) -> Self {
        Self::new(problem.items.len(), starts, |item| problem.items[item].needs.clone())
    }

    fn visit(&mut self, item: usize, parent: usize) {
        if self.parents[item].is_none() {
            self.parents[item] = Some(parent);
            self.order.push(item);
        }
    }

    pub fn has(&self, item: usize) -> bool {
        self.parents[item].is_some()
    }

    /// From `item` back to its start.
    pub fn path(&self, item: usize) -> Vec<usize> {
        std::iter::successors(Some(item), |&item| self.parents[item].filter(|&parent| parent != item)).collect()
    }
}

pub fn names(problem: &Problem, items: impl IntoIterator<Item = usize>) -> String {
    listed(items.into_iter().map(|item| problem.name(item)))
}

/// "A needs C (through B)", for a path from A to C.
pub fn chain(problem: &Problem, path: &[usize]) -> String {
    let first = problem.name(path[0]);
    let last = problem.name(path[path.len() - 1]);
    let verb = if problem.clients().contains(&path[0]) && path.len() == 2 { "requests" } else { "needs" };
    match path.len() {
        0..=2 => format!("{first} {verb} {last}"),
        length => format!("{first} needs {last} (through {})", names(problem, path[1..length - 1].iter().copied())),
    }
}

/// Why no plan keeps to the pins, if none does. The pins and their needs are the smallest plan, so they decide it.
pub fn pin_conflict(problem: &Problem, budget: Option<i64>) -> Option<String> {
    let forced = Reach::needed_by(problem, &problem.pinned_in);
    let cause = |item: usize| {
        let mut path = forced.path(item);
        path.reverse();
        let pin = format!("{} is pinned in", problem.name(path[0]));
        if path.len() == 1 { pin } else { format!("{pin} and {}", chain(problem, &path)) }
    };
    if let Some(&item) = problem.pinned_out.iter().find(|&&item| forced.has(item)) {
        return Some(format!("{}, but {} is pinned out", cause(item), problem.name(item)));
    }
    if let Some(&[a, b]) = problem.excludes.iter().find(|&&[a, b]| forced.has(a) && forced.has(b)) {
        return Some(format!("{}; {}; but {} excludes {}", cause(a), cause(b), problem.name(a), problem.name(b)));
    }
    let pins = names(problem, problem.pinned_in.iter().copied());
    let cost: i64 = forced.order.iter().map(|&item| problem.items[item].cost).sum();
    if let Some(budget) = budget.filter(|&budget| cost > budget) {
        let cost = problem.cost_scale.grouped(cost);
        let budget = problem.cost_scale.grouped(budget);
        return Some(format!("pinning {pins} costs {cost} with prerequisites, but the budget is {budget}"));
    }
    problem.resources.iter().find_map(|resource| {
        let used: i64 = forced.order.iter().filter_map(|&item| resource.uses.get(item)).sum();
        let limit = resource.scale.grouped(resource.limit.filter(|&limit| used > limit)?);
        Some(format!(
            "pinning {pins} takes {} of {}, but its limit is {limit}",
            resource.scale.grouped(used),
            resource.name
        ))
    })
}
