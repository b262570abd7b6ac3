//! Several releases at once.

use input::Error;
use release::Capacity;

use super::release::missing_answer;
use super::{Budget, Outcome, Release, Requirement, Result, Search};
use crate::job::{Answer, Subject};

/// What to build, and when.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Roadmap {
    /// One for each budget, in order.
    pub releases: Vec<Stage>,
    /// The releases' values, each times its weight.
    pub value: f64,
    /// No roadmap is worth more.
    pub bound: f64,
    /// How the search went.
    pub outcome: Outcome,
}

/// One release of a [`Roadmap`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// In the order of the file.
    pub requirements: Vec<Requirement>,
    /// The ids of the customers whose last request is built here.
    pub customers: Vec<String>,
    /// In the unit of the costs.
    pub budget: f64,
    /// At most the budget.
    pub cost: f64,
    /// Of the requirements and the customers together, not weighted.
    pub value: f64,
}

impl Release {
    /// The most valuable roadmap, with a budget for each release. What one leaves unused does not carry over.
    pub fn roadmap(&self, budgets: &[Budget], search: &Search) -> Result<Roadmap> {
        let mut request = self.request.clone();
        request.release.releases = Budget::list(budgets);
        if request.release.releases.is_empty() {
            return Err(Error::input("a roadmap needs the budget of at least one release").into());
        }
        Roadmap::of(search.solve(&request)?)
    }
}

impl Roadmap {
    fn of(outcome: Outcome) -> Result<Self> {
        let (Subject::Release(problem), Answer::Release(release::Answer::Roadmap(roadmap))) =
            (&*outcome.subject, &outcome.report.answer)
        else {
            return Err(missing_answer(&outcome));
        };
        let arrivals = problem.arrivals(&roadmap.releases);
        let values = problem.values_by_release(&roadmap.releases);
        let mut releases = Vec::new();
        for (place, built) in roadmap.releases.iter().enumerate() {
            let served = problem.clients().filter(|&customer| arrivals[customer] == place);
            releases.push(Stage {
                requirements: Requirement::list(problem, built),
                customers: served.map(|customer| problem.items[customer].id.clone()).collect(),
                budget: problem.cost_scale.to_f64(problem.releases[place].budget),
                cost: problem.cost_scale.to_f64(problem.load(built, Capacity::BUDGET)),
                value: problem.value_scale.to_f64(values[place]),
            });
        }
        let value = problem.weighted_scale.to_f64(roadmap.value);
        let bound = problem.weighted_scale.to_f64(roadmap.bound);
        Ok(Self { releases, value, bound, outcome })
    }
}
