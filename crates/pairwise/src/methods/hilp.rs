//! HILP (Ferrer et al., section 4.1): each product comes from an integer program with a variable for each open pair.

use input::{Result, limits};
use search::ilp::{Goal, Program, Term};
use search::{Lit, LitSet, Var, assignment};

use super::Run;
use super::stepwise::{self, Chosen, PAPER_THREADS, Step, WARM_STARTS};
use crate::space::Space;
use crate::space::weights::Pair;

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

fn at_most(program: &mut Program, lits: &[Lit], count: i64) {
    match *lits {
        [one, other] if count == 1 => program.forbid_both(one, other),
        _ => {
            let terms = lits.iter().map(|&lit| Term { variable: lit.var().index(), factor: sign(lit) });
            program.at_most(terms, count - lits.iter().copied().map(offset).sum::<i64>());
        }
    }
}

/// A variable for each of the space's, and the rules of a valid product.
fn valid_products(space: &Space, groups: &[Rivals]) -> Program {
    let mut program = Program::new(vec![0; space.variables]);
    program.dives = Some(PAPER_THREADS);
    program.has_many_rows = true;
    for clause in &space.clauses {
        let negations: Vec<Lit> = clause.iter().map(|&lit| !lit).collect();
        at_most(&mut program, &negations, clause.len() as i64 - 1);
    }
    for group in groups.iter().filter(|group| group.len() > 2) {
        at_most(&mut program, group, 1);
    }
    program
}

/// The paper links a pair by 2c ≤ a + b. Summing the pairs of one literal with a group of rivals admits the same
/// integer solutions and has a far tighter relaxation. `pairs_with` has the variable of each literal's pair with `lit`.
fn link_pairs(program: &mut Program, lit: Lit, pairs_with: &[Option<Var>], groups: &[Rivals]) {
    for group in groups {
        let mut lits: Vec<Lit> =
            group.iter().filter_map(|rival| pairs_with[rival.index()]).map(Var::positive).collect();
        // A lone pair is linked already, by the group of its other feature's two values.
        let fewest = if group.len() == 2 { 1 } else { 2 };
        if lits.len() >= fewest {
            lits.push(!lit);
            at_most(program, &lits, 1);
        }
    }
}

fn best_product(step: &mut Step, groups: &[Rivals]) -> Chosen {
    let space = step.run.space;
    let start = step.good_product(WARM_STARTS);
    let mut program = valid_products(space, groups);
    let mut x: Vec<bool> = Var::below(space.variables).map(|var| start.has(var.positive())).collect();
    let literals = step.open.literals;
    let mut pair_variables = vec![vec![None; literals]; literals];
    for Pair { lits: [a, b], weight } in step.open.pairs() {
        if a == b {
            program.gains[a.var().index()] += sign(a) * weight;
        } else {
            pair_variables[a.index()][b.index()] = Some(Var::new(x.len()));
            pair_variables[b.index()][a.index()] = Some(Var::new(x.len()));
            x.push(start.has(a) && start.has(b));
            program.gains.push(weight);
            program.implied += 1;
        }
    }
    for (lit, pairs_with) in Lit::below(literals).zip(&pair_variables) {
        link_pairs(&mut program, lit, pairs_with, groups);
    }
    let outcome = program.maximise(Goal { start: Some(x), ..Goal::OPTIMUM }, step.control, &|_| {});
    let product = match &outcome.best {
        Some(best) => assignment(space.variables, |var| best.x[var.index()]),
        None => start,
    };
    Chosen { product, finished: outcome.is_finished }
}
