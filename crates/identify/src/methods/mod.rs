//! The methods for choosing a panel.

mod auto;
pub mod board;
mod cover;
mod greedy;
mod ilp;
pub mod instance;
mod paper;
mod relaxation;

pub use auto::find_alternatives;
use board::{Best, Board};
pub use greedy::most_telling_first;
use input::Result;
use instance::Instance;
use search::{Control, Method, MethodInfo, Parameters, Shared};

/// The size of a relaxation that is worked out after the time has ended, and so must be quick.
const RELAXED_CELLS: usize = 2_000_000;
const FEWEST_RELAXED_PAIRS: usize = 50;
const MOST_RELAXED_PAIRS: usize = 2000;
/// Subgradient steps, after which the bound hardly rises.
const ASCENT_STEPS: usize = 300;

pub type Solver = fn(&Run) -> Result<()>;

pub const METHODS: [Method<Solver>; 5] = [
    Method::new("auto", "Automatic (exact)", &[], auto::run),
    Method::new("direct", "Direct branch and bound (exact)", paper::PARAMETERS, paper::direct),
    Method::new("indirect", "Indirect branch and bound (exact)", paper::PARAMETERS, paper::indirect),
    Method::new("ilp", "Integer program (exact)", &[], ilp::run),
    Method::new("greedy", "Greedy", &[], greedy::run),
];

pub fn method_list() -> Vec<MethodInfo> {
    const INFOS: [MethodInfo; METHODS.len()] = search::infos(&METHODS);
    INFOS.to_vec()
}

/// All that a method works with.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub instance: &'a Instance<'a>,
    pub board: &'a Shared<Board>,
    pub parameters: &'a Parameters,
    pub control: Control<'a>,
}

impl Run<'_> {
    fn offer(&self, mut panel: Vec<usize>) {
        panel.sort_unstable();
        let cost = self.instance.cost(&panel);
        if cost < self.board.lock().cost() {
            debug_assert!(self.instance.accepts(&panel), "the panel fails a pair");
            let mut board = self.board.update();
            if cost < board.cost() {
                debug_assert!(cost >= board.lower_bound, "a panel beats the bound");
                board.best = Some(Best { cost, tests: panel });
                self.control.note_best();
            }
        }
    }

    /// Takes a valid panel in the problem's own tests, unless the instance has dropped one of them.
    pub fn go_on_from(&self, tests: &[usize]) {
        let place = |test: &usize| self.instance.tests.iter().position(|known| known == test);
        if let Some(panel) = tests.iter().map(place).collect() {
            self.offer(panel);
        }
    }

    fn best_cost(&self) -> i64 {
        self.board.lock().cost()
    }

    /// A search that assumed a panel cheaper than the best proves no more than the best's cost.
    fn raise_bound(&self, bound: i64) {
        if bound > self.board.lock().lower_bound {
            let mut board = self.board.update();
            board.lower_bound = board.lower_bound.max(bound.min(board.cost()));
        }
    }

    fn is_over(&self) -> bool {
        let settled = self.board.lock().is_settled();
        settled || self.control.expired()
    }

    /// The Lagrangian bound of the scarcest pairs, for methods that have none of their own when they end.
    fn bound_by_relaxation(&self) -> Result<()> {
        let pairs = (RELAXED_CELLS / self.instance.costs.len().max(1)).clamp(FEWEST_RELAXED_PAIRS, MOST_RELAXED_PAIRS);
        let cover = self.instance.scarcest(pairs, self.control)?;
        self.raise_bound(cover.relax(self.best_cost(), ASCENT_STEPS, self.control.untimed()).bound());
        Ok(())
    }
}
