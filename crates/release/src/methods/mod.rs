//! The methods for one budget, for the front and for roadmaps.

mod anneal;
mod auto;
pub mod board;
mod climb;
mod closure;
mod dichotomic;
pub mod earlier;
mod epsilon;
mod greedy;
mod ilp;
mod nsga2;
mod pricing;
pub mod reduced;
pub mod roadmap;
mod walk;

use board::{Board, Candidate};
use closure::hull;
use input::Result;
use reduced::{Reduced, Selection};
use search::{Control, Method, MethodInfo, Parameters, Shared};

use super::{Formulation, Question};

pub type Solver = fn(&Run) -> Result<()>;

pub const FOR_BUDGET: [Method<Solver>; 11] = [
    Method::new("auto", "Automatic (exact)", &[], auto::run),
    Method::new("ilp", "Integer program (exact)", &[], ilp::run),
    Method::new("greedy-profit", "Greedy by profit", &[], greedy::by_profit),
    Method::new("greedy-cost", "Greedy by cost", &[], greedy::by_cost),
    Method::new("greedy-ratio", "Greedy by ratio", &[], greedy::by_ratio),
    Method::<Solver>::new("grasp", "GRASP", greedy::GRASP, greedy::grasp).random(),
    Method::<Solver>::new("hill-first", "Hill climber, first found", climb::PURE, climb::first_found).random(),
    Method::<Solver>::new("hill-steepest", "Hill climber, steepest", climb::PURE, climb::steepest).random(),
    Method::<Solver>::new("hill-sampling", "Hill climber, sampling", climb::SAMPLING, climb::sampling).random(),
    Method::<Solver>::new("anneal-geometric", "Annealing, geometric", anneal::GEOMETRIC, anneal::geometric).random(),
    Method::<Solver>::new("anneal-lundy-mees", "Annealing, Lundy-Mees", anneal::LUNDY_MEES, anneal::lundy_mees)
        .random(),
];

pub const FOR_FRONT: [Method<Solver>; 5] = [
    Method::new("auto", "Automatic (exact)", &[], auto::run),
    Method::new("epsilon", "ε-constraint (exact)", epsilon::PARAMETERS, epsilon::run),
    Method::new("dichotomic", "Anytime Dichotomic Scheme", dichotomic::PARAMETERS, dichotomic::run),
    Method::<Solver>::new("nsga2", "NSGA-II", nsga2::PARAMETERS, nsga2::run).random(),
    Method::<Solver>::new("dichotomic-nsga2", "Dichotomic and NSGA-II", nsga2::PARAMETERS, dichotomic::with_nsga2)
        .random(),
];

/// Both names mean the one method that there is.
pub(super) const FOR_ROADMAP: [Method<()>; 2] =
    [Method::new("auto", "Automatic (exact)", &[], ()), Method::new("ilp", "Integer program (exact)", &[], ())];

pub fn method_list(question: Question) -> Vec<MethodInfo> {
    const BUDGET: [MethodInfo; FOR_BUDGET.len()] = search::infos(&FOR_BUDGET);
    const FRONT: [MethodInfo; FOR_FRONT.len()] = search::infos(&FOR_FRONT);
    match question {
        Question::Plan => BUDGET.to_vec(),
        Question::Front => FRONT.to_vec(),
        Question::Roadmap => search::infos(&FOR_ROADMAP).to_vec(),
    }
}

/// All that a method works with.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub reduced: &'a Reduced,
    pub board: &'a Shared<Board>,
    /// The budget in the graph's units; for a front, the cost of everything.
    pub room: i64,
    pub front: bool,
    pub formulation: Formulation,
    /// What one unit of the graph is in the user's numbers.
    pub value_unit: f64,
    pub cost_unit: f64,
    pub parameters: &'a Parameters,
    pub control: Control<'a>,
}

/// A plan, and when it was found.
struct Found {
    selection: Selection,
    seconds: f64,
}

impl Run<'_> {
    fn offer(&self, selection: Selection) {
        self.offer_all(vec![Candidate::of(selection, self.reduced)]);
    }

    /// `candidates` come by rising cost.
    fn offer_all(&self, candidates: Vec<Candidate>) {
        if self.board.update().offer_all(candidates) {
            self.control.note_best();
        }
    }

    fn offer_found(&self, Found { selection, seconds }: Found) {
        let candidate = Candidate::of(selection, self.reduced);
        if self.board.update().offer_all(vec![candidate]) {
            self.control.note_best_at(seconds);
        }
    }

    fn lowest_budget(&self) -> i64 {
        if self.front { 0 } else { self.room }
    }

    /// Gives the board the LP bound without its plans, so that a method is judged on its own.
    fn bound_by_hull(&self) {
        let edges = hull::root_edges(self.reduced, self.lowest_budget(), self.room, &|_| {});
        self.board.update().lines = edges.iter().map(|edge| edge.line).collect();
    }
}
