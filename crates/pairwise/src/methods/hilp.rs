//! HILP (Ferrer et al., section 4.1): each product comes from an integer program with a variable for each open pair.

use super::Run;
use super::stepwise::{self, Chosen, PAPER_THREADS, Step, WARM_STARTS};
use crate::space::weights::Pair;
use input::{Result, limits};
use search::{Ilp, Lit, LitSet, Var, assignment};

/// Beyond this, microlp's set-up alone outlasts any time limit.
const MOST_PAIRS: usize = 200_000;

/// Literals of which a product has at most one.
type Rivals = Vec<Lit>;

pub fn run(run: &Run) -> Result<()> {
    limits::check(run.weights()?.pairs().count(), MOST_PAIRS, "pairs for hilp")?;
    let groups = rival_groups(run);
    stepwise::run(&run.unseeded(), &mut |step| best_product(step, &groups))
}

/// The two values of each feature, and then the larger groups that propagation shows, such as alternatives with their
/// parent's absence.
fn rival_groups(run: &Run) -> Vec<Rivals> {
    let features = Var::below(run.space.tracked);
    let mut groups: Vec<Rivals> = features.clone().map(|var| vec![var.positive(), var.negative()]).collect();
    // Parents come before their children, and the nearest parent makes the tightest group.
    let mut absences: Vec<Lit> = features.clone().map(Var::negative).collect();
    absences.reverse();
    let mut engine = run.space.walker(run.control).engine;
    let ground = engine.level();
    for first in features.clone() {
        let mut group = vec![first.positive()];
        for lit in features.clone().map(Var::positive).chain(absences.iter().copied()) {
            if lit.var() != first && engine.assume(lit) && group.iter().all(|&member| engine.is_true(!member)) {
                group.push(lit);
            }
            engine.undo(ground);
        }
        let is_known = groups.iter().any(|known| group.iter().all(|lit| known.contains(lit)));
        if group.len() > 2 && !is_known {
            groups.push(group);
        }
    }
    groups
}

/// A literal is `sign · x + offset`, since `¬x = 1 − x`.
fn sign(lit: Lit) -> i64 {
    if lit.is_positive() { 1 } else { -1 }
}

fn offset(lit: Lit) -> i64 {
    i64::from(!lit.is_positive())
}

fn terms(lits: &[Lit]) -> impl Iterator<Item = (usize, i64)> {
    lits.iter().map(|&lit| (lit.var().index(), sign(lit)))
}

fn offsets(lits: &[Lit]) -> i64 {
    lits.iter().copied().map(offset).sum()
}

fn best_product(step: &mut Step, groups: &[Rivals]) -> Chosen {
    let space = step.run.space;
    let start = step.good_product(WARM_STARTS);
    let mut ilp = Ilp::new(vec![0; space.variables]);
    ilp.turns = Some(PAPER_THREADS);
    let mut x: Vec<bool> = Var::below(space.variables).map(|var| start.has(var.positive())).collect();
    for clause in &space.clauses {
        ilp.at_least(terms(clause), 1 - offsets(clause));
    }
    for group in groups.iter().filter(|group| group.len() > 2) {
        ilp.at_most(terms(group), 1 - offsets(group));
    }
    let literals = step.open.literals;
    let mut variable_of = vec![None; literals * literals];
    for Pair { lits: [a, b], weight } in step.open.pairs() {
        if a == b {
            ilp.objective[a.var().index()] += sign(a) * weight;
        } else {
            variable_of[a.index() * literals + b.index()] = Some(x.len());
            variable_of[b.index() * literals + a.index()] = Some(x.len());
            x.push(start.has(a) && start.has(b));
            ilp.objective.push(weight);
            ilp.implied += 1;
        }
    }
    // The paper links a pair by 2c ≤ a + b. Summing the pairs of one literal with a group of rivals admits the same
    // integer solutions and has a far tighter relaxation.
    for lit in Lit::below(literals) {
        for group in groups {
            let pairs = group.iter().filter_map(|rival| variable_of[lit.index() * literals + rival.index()]);
            let mut row: Vec<(usize, i64)> = pairs.map(|pair| (pair, 1)).collect();
            // A lone pair is linked already, by the group of its other feature's two values.
            let fewest = if group.len() == 2 { 1 } else { 2 };
            if row.len() >= fewest {
                row.push((lit.var().index(), -sign(lit)));
                ilp.at_most(row, offset(lit));
            }
        }
    }
    let outcome = ilp.maximise(Some(x), step.control, &|_| {});
    let product = match &outcome.best {
        Some(best) => assignment(space.variables, |var| best.x[var.index()]),
        None => start,
    };
    Chosen { product, finished: outcome.is_proven() }
}
