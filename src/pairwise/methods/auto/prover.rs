//! Asks a SAT solver for a suite as small as the lower bound: either it is optimal, or the bound rises by one.
//!
//! The formula holds one copy of the model for each product. Tuples join it only once a solution has missed them.

use crate::input::SortByNumber;
use crate::pairwise::methods::Run;
use crate::pairwise::methods::bounds::clique::Member;
use crate::pairwise::space::tuples::{Tuple, Tuples};
use crate::search::{Assignment, Control, Lit, Sat, bits, literal, shuffle};

/// The most literals in the copies of the model; a larger formula would not be refuted in useful time.
const LARGEST: usize = 600_000;
const TUPLES_A_ROUND: usize = 60;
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
                    let (suite, mut open) = (attempt.suite(), self.essential.clone());
                    suite.iter().for_each(|product| open.put_product(&space.visible(product), false));
                    let mut missed: Vec<Tuple> = open.iter().take(20_000).collect();
                    if missed.is_empty() {
                        return self.run.board.write().offer(suite);
                    }
                    // Tuples with the fewest possible places constrain the most.
                    shuffle(&mut missed, &mut rng);
                    missed.sort_by_number(|&tuple| {
                        attempt.pinned.iter().filter(|member| !member.excludes(tuple)).count() as i64
                    });
                    missed.truncate(TUPLES_A_ROUND.max(self.hard.len() / 4));
                    missed.iter().for_each(|&tuple| attempt.demand(tuple));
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
            member.tuple.iter().for_each(|&lit| attempt.sat.add(&[2 * product * variables + lit]));
        }
        for (product, fixed) in run.fixed.iter().enumerate() {
            bits::members(fixed).for_each(|lit| attempt.sat.add(&[2 * product * variables + lit]));
        }
        for product in 0..size {
            for clause in &run.space.clauses {
                attempt.sat.add(&clause.iter().map(|&lit| 2 * product * variables + lit).collect::<Vec<_>>());
            }
        }
        let mut keys: Vec<usize> = (0..run.space.tracked).collect();
        let demand =
            |variable: usize| tuples.iter().filter(|tuple| tuple.iter().any(|lit| lit / 2 == variable)).count();
        keys.sort_by_number(|&variable| -(demand(variable) as i64));
        keys.truncate(ORDERED_VARIABLES);
        (clique.len() + run.fixed.len() + 1..size).for_each(|product| attempt.order_after_previous(product, &keys));
        tuples.iter().for_each(|&tuple| attempt.demand(tuple));
        attempt
    }

    fn in_product(&self, product: usize, lit: Lit) -> Lit {
        2 * product * self.variables + lit
    }

    /// Lexicographic order, which spares the solver all permutations of the same suite.
    fn order_after_previous(&mut self, product: usize, keys: &[usize]) {
        let mut tied = literal(self.sat.add_variable(), true);
        self.sat.add(&[tied]);
        for &key in keys {
            let [earlier, later] = [product - 1, product].map(|product| self.in_product(product, literal(key, true)));
            let still_tied = literal(self.sat.add_variable(), true);
            self.sat.add(&[tied ^ 1, earlier ^ 1, later]);
            self.sat.add(&[tied ^ 1, earlier ^ 1, still_tied]);
            self.sat.add(&[tied ^ 1, later, still_tied]);
            tied = still_tied;
        }
    }

    fn demand(&mut self, tuple: Tuple) {
        let mut places = Vec::new();
        for product in 0..self.size {
            if self.pinned.get(product).is_none_or(|member| !member.excludes(tuple)) {
                let here = literal(self.sat.add_variable(), true);
                let lits = &tuple[usize::from(tuple[0] == tuple[1])..];
                let lits: Vec<Lit> = lits.iter().map(|&lit| self.in_product(product, lit)).collect();
                lits.iter().for_each(|&lit| self.sat.add(&[here ^ 1, lit]));
                places.push(here);
            }
        }
        self.sat.add(&places);
    }

    fn suite(&self) -> Vec<Assignment> {
        let product = |product: usize| {
            let lits = (0..self.variables)
                .map(|variable| literal(variable, self.sat.value(product * self.variables + variable)));
            bits::collect(2 * self.variables, lits)
        };
        (0..self.size).map(product).collect()
    }
}
