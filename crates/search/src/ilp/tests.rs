use fastrand::Rng;

use super::bound::Bound;
use super::*;
use crate::testing::awkward_amount;

/// Any signs, odd cycles of exclusions, and rows that some solution just meets or just misses. Those with many rows
/// go to microlp.
fn random_program(rng: &mut Rng, count: usize) -> Program {
    let [gains, factors] = if rng.bool() { [0; 2] } else { [(); 2].map(|()| rng.u8(..)) };
    let signed = |rng: &mut Rng, style| awkward_amount(rng, style) * if rng.u8(..5) == 0 { -1 } else { 1 };
    let mut program = Program::new((0..count).map(|_| signed(rng, gains)).collect());
    program.implied = rng.usize(..=count) * rng.usize(..2);
    let has_many_rows = rng.u8(..3) == 0;
    program.has_many_rows = has_many_rows;
    for _ in 0..if has_many_rows { rng.usize(..=count.min(5)) } else { rng.usize(..=count) } {
        let (one, other) = (rng.usize(..count), rng.usize(..count));
        match rng.u8(..30) {
            0 => program.force(one, rng.bool()),
            1..10 => program.exclude(one, other),
            _ if one != other => program.imply(one, other),
            _ => {}
        }
    }
    for _ in 0..if has_many_rows { rng.usize(6..10) } else { rng.usize(..5) } {
        let terms: Vec<Term> = (0..count).map(|variable| Term { variable, factor: signed(rng, factors) }).collect();
        let limit = terms.iter().filter(|_| rng.bool()).map(|term| term.factor).sum::<i64>() + rng.i64(-1..=1);
        program.at_most(terms, limit);
    }
    program
}

fn brute_force(program: &Program) -> Option<i64> {
    let core = program.core();
    let solution = |set: u32| core.solution((0..core.len()).map(|variable| set >> variable & 1 == 1).collect());
    (0..1 << core.len()).filter_map(solution).map(|solution| solution.worth).max()
}

/// Tries both values of each variable, and turns back only where a row is broken or the gains left are too few.
fn enumerate(gains: &[i64], rows: &[Row], x: &mut Vec<bool>, best: &mut Option<i64>) {
    let least = |term: &Term| x.get(term.variable).map_or(term.factor.min(0), |&on| term.factor * i64::from(on));
    let most = |(variable, &gain): (usize, &i64)| x.get(variable).map_or(gain.max(0), |&on| gain * i64::from(on));
    let reachable = Some(gains.iter().enumerate().map(most).sum());
    if reachable <= *best || rows.iter().any(|row| row.terms.iter().map(least).sum::<i64>() > row.limit) {
        return;
    } else if x.len() == gains.len() {
        *best = reachable;
        return;
    }
    for on in [true, false] {
        x.push(on);
        enumerate(gains, rows, x, best);
        x.pop();
    }
}

fn optimum(program: &Program, threads: usize) -> Progress {
    program.clone().maximise(Goal::OPTIMUM, Control::for_test(threads), &|_| {})
}

#[test]
fn the_optimum_is_brute_force_s() {
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(0..=12);
        let program = random_program(&mut rng, count);
        let (found, truth) = (optimum(&program, rng.usize(1..=3)), brute_force(&program));
        assert_eq!((found.best.map(|best| best.worth), found.is_finished), (truth, true), "seed {seed}");
        assert!(truth.is_none_or(|worth| worth == found.bound), "seed {seed}");
    }
}

#[test]
fn programs_large_enough_to_be_shrunk_have_the_optimum_of_plain_enumeration() {
    for seed in 0..60 {
        let program = random_program(&mut Rng::with_seed(seed), 26);
        let mut truth = None;
        enumerate(&program.gains, &program.core().constraints_as_rows(), &mut Vec::new(), &mut truth);
        assert_eq!(optimum(&program, 2).best.map(|best| best.worth), truth, "seed {seed}");
    }
}

#[test]
fn with_its_dives_given_a_search_finds_the_same_on_any_threads() {
    for seed in 0..40 {
        let program = Program { dives: Some(4), ..random_program(&mut Rng::with_seed(seed), 30) };
        let [alone, together] = [1, 3].map(|threads| optimum(&program, threads));
        assert_eq!((alone.nodes, alone.best.map(|best| best.x)), (together.nodes, together.best.map(|best| best.x)));
    }
}

#[test]
fn a_search_goes_on_under_other_limits() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut program = random_program(&mut rng, 12);
        program.at_most((0..12).map(|variable| Term { variable, factor: rng.i64(1..10) }), 60);
        let control = Control::for_test(1);
        let mut search = BranchAndBound::new(program.clone(), control, |core, _| vec![0.0; core.constraints()]);
        for _ in 0..4 {
            let limit = rng.i64(0..60);
            program.rows.last_mut().unwrap().limit = limit;
            search.set_last_limit(limit);
            let found = search.maximise(Goal::OPTIMUM, control, &|_| {});
            assert_eq!(found.best.map(|best| best.worth), brute_force(&program), "seed {seed}");
        }
    }
}

#[test]
fn a_search_that_is_cut_short_claims_no_more_than_is_true() {
    for seed in 0..2600 {
        let mut rng = Rng::with_seed(seed);
        let program = random_program(&mut rng, 11);
        let truth = brute_force(&program);
        let judge = |progress: &Progress| {
            assert!(truth.is_none_or(|worth| worth <= progress.bound), "seed {seed}");
            assert!(!progress.is_finished || progress.best.as_ref().map(|best| best.worth) == truth, "seed {seed}");
        };
        judge(&Control::cut_short(&mut rng, |control| program.maximise(Goal::OPTIMUM, control, &judge)));
    }
}

#[test]
fn any_prices_give_a_true_bound() {
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let program = random_program(&mut rng, 10);
        let (core, truth) = (program.core(), brute_force(&program));
        let Some(domain) = Domain::of(&core) else {
            assert_eq!(truth, None, "seed {seed}");
            continue;
        };
        let odd = [f64::NAN, f64::INFINITY, -3.0, 1e300, 1e-300];
        let price = |_| if rng.u8(..8) == 0 { odd[rng.usize(..5)] } else { 10f64.powf(40.0 * rng.f64() - 20.0) };
        let mut bound = Bound::default();
        bound.evaluate(&core, &domain, &(0..core.constraints()).map(price).collect::<Vec<f64>>());
        assert!(bound.worth() >= truth.unwrap_or(i64::MIN), "seed {seed}");
    }
}

#[test]
fn a_whole_relaxation_needs_no_branch() {
    // Every gain needs a loss, which is the greater for every other one.
    let mut program = Program::new((0..40).flat_map(|pair| [5, if pair % 2 == 0 { -4 } else { -6 }]).collect());
    for pair in 0..40 {
        program.at_most([Term { variable: 2 * pair, factor: 1 }, Term { variable: 2 * pair + 1, factor: -1 }], 0);
    }
    let found = optimum(&program, 1);
    assert_eq!((found.bound, found.is_finished, found.nodes), (20, true, 1));
}
