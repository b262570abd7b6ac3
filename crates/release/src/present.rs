//! The plan that the file has now, in its Sprint or Fix version column.

use super::Problem;

/// A row of the present plan that comes before its prerequisite, or without it.
pub struct Breach {
    pub item: usize,
    pub need: usize,
}

/// The file's own plan, whose first sprints stand for the roadmap's releases.
pub struct PresentPlan {
    /// For each item, its sprint's place, or the number of sprints.
    pub arrivals: Vec<usize>,
    /// Weighted, as if all rules held.
    pub value: i64,
    pub breaches: Vec<Breach>,
}

impl PresentPlan {
    /// `None` where the file has no plan.
    pub fn of(problem: &Problem) -> Option<Self> {
        if problem.sprints.is_empty() {
            return None;
        }
        let built: Vec<Vec<usize>> = problem.sprints.iter().map(|sprint| sprint.requirements.clone()).collect();
        let arrivals = problem.arrivals(&built);
        let mut breaches = Vec::new();
        for (item, requirement) in problem.requirements().iter().enumerate() {
            let late = requirement.needs.iter().filter(|&&need| arrivals[need] > arrivals[item]);
            breaches.extend(late.map(|&need| Breach { item, need }));
        }
        Some(Self { value: problem.weighted_value(&built, &problem.releases), arrivals, breaches })
    }
}
