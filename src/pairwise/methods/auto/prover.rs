//! Asks a SAT solver for a suite as small as the lower bound: either it is optimal, or the bound rises by one.
//!
//! The formula holds one copy of the model for each product. Tuples join it only once a solution has missed them.
//!
//! Invariant: if any complete suite of this size exists, the formula has a solution. Its products can be put in any order,
//! so member `i` of a clique may be given to product `i`, and the other products may be sorted.

use crate::input::SortByNumber;
use crate::pairwise::methods::Run;
use crate::pairwise::methods::bounds::clique::Member;
use crate::pairwise::space::tuples::{Tuple, Tuples};
use crate::search::{Assignment, Control, Lit, LitSet, Sat, Var, assignment, shuffle};

/// The most literals in the copies of the model; a larger formula would not be refuted in useful time.
const LARGEST: usize = 600_000;
/// The least number of missed tuples that join in a round, and how many they are chosen from.
const TUPLES_A_ROUND: usize = 60;
const MISSED_TUPLES_RATED: usize = 20_000;
/// Products that no clique member pins down are ordered by this many variables.
const ORDERED_VARIABLES: usize = 24;

pub struct Prover<'a> {
    run: &'a Run<'a>,
    essential: &'a Tuples,
    attempt: Option<Attempt<'a>>,
    /// Tuples that earlier attempts needed.
    hard: Vec<Tuple>,
}

struct Attempt<'a> {
    sat: Sat<'a>,
    size: usize,
    variables: usize,
    /// Product `i` covers member `i`.
    pinned: Vec<Member>,
}

impl<'a> Prover<'a> {
    pub fn new(run: &'a Run<'a>, essential: &'a Tuples) -> Self {
        Self { run, essential, attempt: None, hard: Vec::new() }
    }

    pub fn search(&mut self, clique: &[Member], control: Control<'a>) {
        let space = self.run.space;
        let model_size = 4 * space.variables + space.clauses.iter().map(Vec::len).sum::<usize>();
        let mut rng = control.rng(2000);
        loop {
            let (size, best) = {
                let board = self.run.board.read();
                (board.lower_bound, board.size())
            };
            if size >= best || size.saturating_mul(model_size.max(self.hard.len())) > LARGEST || control.expired() {
                return;
            }
            self.attempt.take_if(|attempt| attempt.size != size || attempt.pinned.len() < clique.len());
            let attempt = self.attempt.get_or_insert_with(|| Attempt::new(self.run, size, clique, &self.hard));
            attempt.sat.obey(control);
            match attempt.sat.solve(&[]) {
                None => return,
                Some(false) => self.run.raise_bound(size + 1),
                Some(true) => {
                    let suite = attempt.suite();
                    let mut open = self.essential.clone();
                    for product in suite.iter() {
                        open.put_product(&space.visible(product), false);
                    }
                    let mut missed: Vec<Tuple> = open.iter().take(MISSED_TUPLES_RATED).collect();
                    if missed.is_empty() {
                        return self.run.offer(suite);
                    }
                    // Tuples with the fewest possible places constrain the most.
                    shuffle(&mut missed, &mut rng);
                    missed.sort_by_number(|&tuple| {
                        attempt.pinned.iter().filter(|member| !member.excludes(tuple)).count() as i64
                    });
                    missed.truncate(TUPLES_A_ROUND.max(self.hard.len() / 4));
                    for &tuple in missed.iter() {
                        attempt.demand(tuple);
                    }
                    self.hard.append(&mut missed);
                }
            }
        }
    }
}

impl<'a> Attempt<'a> {
    fn new(run: &Run<'a>, size: usize, clique: &[Member], tuples: &[Tuple]) -> Self {
        let variables = run.space.variables;
        let mut attempt =
            Self { sat: Sat::new(size * variables, run.control), size, variables, pinned: clique.to_vec() };
        for (product, member) in clique.iter().enumerate() {
            for lit in member.tuple {
                attempt.add_in_product(product, &[lit]);
            }
        }
        for (product, fixed) in run.fixed.iter().enumerate() {
            for lit in fixed.lits() {
                attempt.add_in_product(product, &[lit]);
            }
        }
        for product in 0..size {
            for clause in &run.space.clauses {
                attempt.add_in_product(product, clause);
            }
        }
        let mut keys: Vec<Var> = Var::below(run.space.tracked).collect();
        let demand = |var: Var| tuples.iter().filter(|tuple| tuple.iter().any(|lit| lit.var() == var)).count();
        keys.sort_by_number(|&var| -(demand(var) as i64));
        keys.truncate(ORDERED_VARIABLES);
        for product in clique.len() + run.fixed.len() + 1..size {
            attempt.order_after_previous(product, &keys);
        }
        for &tuple in tuples {
            attempt.demand(tuple);
        }
        attempt
    }

    /// One product's copy of a variable.
    fn copy(&self, product: usize, var: Var) -> Var {
        Var::new(product * self.variables + var.index())
    }

    fn in_product(&self, product: usize, lit: Lit) -> Lit {
        self.copy(product, lit.var()).lit(lit.is_positive())
    }

    fn add_in_product(&mut self, product: usize, clause: &[Lit]) {
        let copy: Vec<Lit> = clause.iter().map(|&lit| self.in_product(product, lit)).collect();
        self.sat.add(&copy);
    }

    /// Lexicographic order, which spares the solver all permutations of the same suite.
    fn order_after_previous(&mut self, product: usize, keys: &[Var]) {
        let mut tied = self.sat.add_variable().positive();
        self.sat.add(&[tied]);
        for &key in keys {
            let earlier = self.copy(product - 1, key).positive();
            let later = self.copy(product, key).positive();
            let still_tied = self.sat.add_variable().positive();
            self.sat.add(&[!tied, !earlier, later]);
            self.sat.add(&[!tied, !earlier, still_tied]);
            self.sat.add(&[!tied, later, still_tied]);
            tied = still_tied;
        }
    }

    fn demand(&mut self, tuple: Tuple) {
        let lits = if tuple[0] == tuple[1] { &tuple[1..] } else { &tuple };
        let mut places = Vec::new();
        for product in 0..self.size {
            if self.pinned.get(product).is_none_or(|member| !member.excludes(tuple)) {
                let here = self.sat.add_variable().positive();
                for &lit in lits {
                    self.sat.add(&[!here, self.in_product(product, lit)]);
                }
                places.push(here);
            }
        }
        self.sat.add(&places);
    }

    fn suite(&self) -> Vec<Assignment> {
        (0..self.size)
            .map(|product| assignment(self.variables, |var| self.sat.value(self.copy(product, var))))
            .collect()
    }
}
