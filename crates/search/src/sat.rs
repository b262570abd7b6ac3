//! A SAT solver (batsat) that obeys a `Control`.

use std::cell::Cell;

use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

use super::{Control, Lit, Var};

/// Reading the clock at every poll would slow the solver.
const POLLS_BETWEEN_CLOCKS: u32 = 256;

struct Watchdog<'a> {
    control: Control<'a>,
    polls: Cell<u32>,
    expired: Cell<bool>,
}

impl Callbacks for Watchdog<'_> {
    fn stop(&self) -> bool {
        self.polls.set(self.polls.get().wrapping_add(1));
        if self.polls.get().is_multiple_of(POLLS_BETWEEN_CLOCKS) && self.control.expired() {
            self.expired.set(true);
        }
        self.expired.get()
    }
}

pub struct Sat<'a> {
    solver: Solver<Watchdog<'a>>,
    variables: Vec<batsat::Var>,
    buffer: Vec<batsat::Lit>,
}

impl<'a> Sat<'a> {
    pub fn new(variables: usize, control: Control<'a>) -> Self {
        let watchdog = Watchdog { control, polls: Cell::new(0), expired: Cell::new(false) };
        let mut sat =
            Self { solver: Solver::new(SolverOpts::default(), watchdog), variables: Vec::new(), buffer: Vec::new() };
        for _ in 0..variables {
            sat.add_variable();
        }
        sat
    }

    pub fn with_clauses(variables: usize, clauses: &[Vec<Lit>], control: Control<'a>) -> Self {
        let mut sat = Self::new(variables, control);
        for clause in clauses.iter() {
            sat.add(clause);
        }
        sat
    }

    pub fn obey(&mut self, control: Control<'a>) {
        self.solver.cb_mut().control = control;
    }

    pub fn add_variable(&mut self) -> Var {
        self.variables.push(self.solver.new_var_default());
        Var::new(self.variables.len() - 1)
    }

    fn native(&self, lit: Lit) -> batsat::Lit {
        batsat::Lit::new(self.variables[lit.var().index()], lit.is_positive())
    }

    fn load(&mut self, lits: &[Lit]) {
        self.buffer.clear();
        for &lit in lits {
            self.buffer.push(self.native(lit));
        }
    }

    pub fn add(&mut self, clause: &[Lit]) {
        self.load(clause);
        self.solver.add_clause_reuse(&mut self.buffer);
    }

    /// `None` where the control expired first.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Option<bool> {
        self.solver.cb_mut().expired.set(false);
        self.load(assumptions);
        let outcome = self.solver.solve_limited(&self.buffer);
        (outcome != lbool::UNDEF).then(|| outcome == lbool::TRUE)
    }

    /// In the model that `solve` last found.
    pub fn value(&self, var: Var) -> bool {
        self.solver.value_var(self.variables[var.index()]) == lbool::TRUE
    }

    /// Whether an assumption took part in the last refutation.
    pub fn blames(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(self.variables[assumption.var().index()])
    }
}
