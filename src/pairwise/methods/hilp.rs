//! HILP (Ferrer et al., section 4.1): each product comes from an integer program with a variable for each open pair.

use std::collections::BTreeMap;

use super::Run;
use super::stepwise::{self, Chosen, PAPER_THREADS, Step, WARM_STARTS};
use crate::input::{Result, limits};
use crate::pairwise::space::weights::Pair;
use crate::search::{Ilp, Lit, LitSet, Var, assignment};

/// Beyond this, microlp's set-up alone outlasts any time limit.
const MOST_PAIRS: usize = 200_000;

pub fn run(run: &Run) -> Result<()> {
    limits::check(run.weights()?.pairs().count(), MOST_PAIRS, "pairs for hilp")?;
    stepwise::run(&run.unseeded(), &mut best_product)
}

/// A literal is `sign · x + offset`, since `¬x = 1 − x`.
fn sign(lit: Lit) -> i64 {
    if lit.is_positive() { 1 } else { -1 }
}

fn offset(lit: Lit) -> i64 {
    i64::from(!lit.is_positive())
}

fn best_product(step: &mut Step) -> Chosen {
    let space = step.run.space;
    let start = step.good_product(WARM_STARTS);
    let mut ilp = Ilp::new(vec![0; space.variables]);
    ilp.turns = Some(PAPER_THREADS);
    let mut x: Vec<bool> = Var::below(space.variables).map(|var| start.has(var.positive())).collect();
    for clause in &space.clauses {
        let terms = clause.iter().map(|&lit| (lit.var().index(), sign(lit)));
        ilp.at_least(terms, 1 - clause.iter().copied().map(offset).sum::<i64>());
    }
    // The paper links a pair by 2c ≤ a + b. Summing the pairs of one literal with both values of another feature
    // admits the same integer solutions and has a far tighter relaxation.
    let mut links: BTreeMap<(Lit, Var), Vec<usize>> = BTreeMap::new();
    for Pair { lits: [a, b], weight } in step.open.pairs() {
        if a == b {
            ilp.objective[a.var().index()] += sign(a) * weight;
        } else {
            links.entry((a, b.var())).or_default().push(x.len());
            links.entry((b, a.var())).or_default().push(x.len());
            x.push(start.has(a) && start.has(b));
            ilp.objective.push(weight);
            ilp.implied += 1;
        }
    }
    for ((lit, _), pairs) in links {
        let covered = pairs.into_iter().map(|pair| (pair, 1));
        ilp.at_most(covered.chain([(lit.var().index(), -sign(lit))]), offset(lit));
    }
    let outcome = ilp.maximise(Some(x), step.control, &|_| {});
    let product = match &outcome.best {
        Some(best) => assignment(space.variables, |var| best.x[var.index()]),
        None => start,
    };
    Chosen { product, finished: outcome.is_proven() }
}
