//! HILP (Ferrer et al., section 4.1): each product comes from an integer program with a variable for each open pair.

use std::collections::BTreeMap;

use super::Run;
use super::stepwise::{self, Step};
use crate::input::{Result, limits};
use crate::search::{Assignment, Ilp, IlpSolution, Lit, bits, literal, variable};

/// Beyond this, microlp's set-up alone outlasts any time limit.
const MOST_PAIRS: usize = 200_000;

pub fn run(run: &Run) -> Result<()> {
    limits::check(run.weights()?.pairs().count(), MOST_PAIRS, "pairs for hilp")?;
    stepwise::run(run, best_product)
}

/// A literal as a term, and the constant that a negative one leaves: `¬x = 1 − x`.
fn term(lit: Lit) -> ((usize, i64), i64) {
    if lit & 1 == 1 { ((variable(lit), 1), 0) } else { ((variable(lit), -1), 1) }
}

fn best_product(step: &mut Step) -> (Assignment, bool) {
    let (space, start) = (step.run.space, step.good_product(8));
    let mut ilp = Ilp::new(vec![0; space.variables]);
    let mut x: Vec<bool> = (0..space.variables).map(|variable| bits::has(&start, literal(variable, true))).collect();
    for clause in &space.clauses {
        ilp.at_least(clause.iter().map(|&lit| term(lit).0), 1 - clause.iter().map(|&lit| term(lit).1).sum::<i64>());
    }
    // The paper links a pair by 2c ≤ a + b. Summing the pairs of one literal with both values of another feature
    // admits the same integer solutions and has a far tighter relaxation.
    let mut links: BTreeMap<(Lit, usize), Vec<usize>> = BTreeMap::new();
    for (a, b, weight) in step.open.pairs() {
        if a == b {
            ilp.objective[variable(a)] += term(a).0.1 * weight;
        } else {
            [(a, b), (b, a)]
                .into_iter()
                .for_each(|(lit, other)| links.entry((lit, variable(other))).or_default().push(x.len()));
            x.push(bits::has(&start, a) && bits::has(&start, b));
            ilp.objective.push(weight);
            ilp.implied += 1;
        }
    }
    for ((lit, _), pairs) in links {
        let ((variable, sign), constant) = term(lit);
        ilp.at_most(pairs.into_iter().map(|pair| (pair, 1)).chain([(variable, -sign)]), constant);
    }
    let outcome = ilp.maximise(Some(x), step.control, &|_| {});
    let solution = |best: &IlpSolution| {
        bits::collect(2 * space.variables, (0..space.variables).map(|variable| literal(variable, best.x[variable])))
    };
    (outcome.best.as_ref().map_or(start, solution), outcome.is_proven())
}
