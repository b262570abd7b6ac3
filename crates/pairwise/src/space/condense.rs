//! Rewrites a model of many long clauses as fewer and shorter ones with the same solutions.
//!
//! Tools that export a formula as clauses multiply it out, and most of the result follows from the rest.

use search::{Engine, Lit};

/// A model is worth the work where its long clauses have this many literals for each variable.
const LITERALS_A_VARIABLE: usize = 20;
/// After this many clauses, or this many shortenings, the others stay as they are.
const MOST_TESTED: usize = 200_000;
const MOST_SHORTENED: usize = 5000;
/// Shortening takes time in the square of a clause's length.
const LONGEST_SHORTENED: usize = 32;

/// The clauses must have a solution, and stay sorted.
pub fn condensed(variables: usize, clauses: Vec<Vec<Lit>>) -> Vec<Vec<Lit>> {
    let long_literals: usize = clauses.iter().map(Vec::len).filter(|&length| length > 2).sum();
    if long_literals <= LITERALS_A_VARIABLE * variables { clauses } else { rewritten(variables, clauses) }
}

fn rewritten(variables: usize, clauses: Vec<Vec<Lit>>) -> Vec<Vec<Lit>> {
    let Some(mut whole) = Engine::new(variables, &clauses) else { return clauses };
    let (mut kept, mut long): (Vec<_>, Vec<_>) = clauses.into_iter().partition(|clause| clause.len() <= 2);
    let Some(mut condensed) = Engine::new(variables, &kept) else { return [kept, long].concat() };
    long.sort_by_cached_key(|clause| clause.len());
    let mut shortened = 0;
    for (place, mut clause) in long.into_iter().enumerate() {
        if place < MOST_TESTED && shortened < MOST_SHORTENED {
            if implies(&mut condensed, &clause) {
                continue;
            } else if clause.len() <= LONGEST_SHORTENED {
                shorten(&mut clause, &mut whole);
                shortened += 1;
            }
            condensed.learn(&clause);
        }
        kept.push(clause);
    }
    kept.sort_unstable();
    kept
}

fn shorten(clause: &mut Vec<Lit>, whole: &mut Engine) {
    for place in (0..clause.len()).rev() {
        let lit = clause.remove(place);
        if !implies(whole, clause) {
            clause.insert(place, lit);
        }
    }
}

/// By propagation alone.
fn implies(engine: &mut Engine, clause: &[Lit]) -> bool {
    let level = engine.level();
    let is_refuted = !clause.iter().all(|&lit| engine.assume(!lit));
    engine.undo(level);
    is_refuted
}

#[cfg(test)]
mod tests {
    use model::tidied;
    use search::Var;

    use super::*;

    #[test]
    fn the_solutions_stay_and_the_clauses_get_fewer() {
        let (mut before, mut after) = (0, 0);
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut clause =
                || tidied((0..rng.usize(2..7)).map(|_| Var::new(rng.usize(..7)).lit(rng.u8(..4) > 0)).collect());
            let clauses: Vec<_> = (0..40).filter_map(|_| clause()).collect();
            let solutions = |clauses: &[Vec<Lit>]| {
                let holds = |point: usize, lit: &Lit| (point >> lit.var().index() & 1 == 1) == lit.is_positive();
                let solves = |&point: &usize| clauses.iter().all(|clause| clause.iter().any(|lit| holds(point, lit)));
                (0..128).filter(solves).collect::<Vec<_>>()
            };
            let fewer = rewritten(7, clauses.clone());
            assert_eq!(solutions(&fewer), solutions(&clauses), "seed {seed}");
            (before, after) = (before + clauses.len(), after + fewer.len());
        }
        assert!(3 * after < 2 * before, "{after} of {before}");
    }
}
