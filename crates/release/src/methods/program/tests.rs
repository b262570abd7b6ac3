use fastrand::Rng;

use super::*;
use ::search::testing::awkward_amount;

/// Any signs, odd cycles of exclusions, and rows that some solution just meets or just misses.
fn random_program(rng: &mut Rng, count: usize) -> Program {
    let [gains, factors] = if rng.bool() { [0; 2] } else { [(); 2].map(|()| rng.u8(..)) };
    let signed = |rng: &mut Rng, style| awkward_amount(rng, style) * if rng.u8(..5) == 0 { -1 } else { 1 };
    let mut program = Program::new((0..count).map(|_| signed(rng, gains)).collect(), 1);
    for _ in 0..rng.usize(..=count) {
        let (one, other) = (rng.usize(..count), rng.usize(..count));
        match rng.u8(..30) {
            0 => program.force(one, rng.bool()),
            1..10 => program.exclude(one, other),
            _ if one != other => program.imply(one, other),
            _ => {}
        }
    }
    for _ in 0..rng.usize(..5) {
        let terms: Vec<Term> = (0..count).map(|variable| Term { variable, factor: signed(rng, factors) }).collect();
        let limit = terms.iter().filter(|_| rng.bool()).map(|term| term.factor).sum::<i64>() + rng.i64(-1..=1);
        program.at_most(terms, limit);
    }
    program
}

fn brute_force(program: &Program) -> Option<i64> {
    let core = Core::whole(program.gains.clone(), program.rows.clone(), program.clashes.clone());
    let solution = |set: u32| core.solution((0..core.len()).map(|variable| set >> variable & 1 == 1).collect());
    (0..1 << core.len()).filter_map(solution).map(|solution| solution.worth).max()
}

fn optimum(program: &Program, threads: usize) -> Progress {
    let control = Control::for_test(threads);
    program.clone().search(control).maximise(Goal::OPTIMUM, control, &|_| {})
}

#[test]
fn the_optimum_is_brute_force_s() {
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=13);
        let program = random_program(&mut rng, count);
        let (found, truth) = (optimum(&program, rng.usize(1..=3)), brute_force(&program));
        assert_eq!((found.best.map(|best| best.worth), found.is_finished), (truth, true), "seed {seed}");
        assert!(truth.is_none_or(|worth| worth == found.bound), "seed {seed}");
    }
}

#[test]
fn the_optimum_of_larger_programs_is_the_general_integer_program_s() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let program = random_program(&mut rng, 32);
        let mut ilp = ::search::Ilp::new(program.gains.clone());
        for row in &program.rows {
            ilp.at_most(row.terms.iter().map(|term| (term.variable, term.factor)), row.limit);
        }
        for &[one, other] in &program.clashes {
            let term = |lit: Lit| (lit.var().index(), if lit.is_positive() { 1 } else { -1 });
            if one == other {
                ilp.at_most([term(one)], i64::from(one.is_positive()) - 1);
            } else {
                ilp.at_most([term(one), term(other)], self::core::clash_limit([one, other]));
            }
        }
        let truth = ilp.maximise(None, Control::for_test(1), &|_| {}).best.map(|best| best.worth);
        assert_eq!(optimum(&program, 2).best.map(|best| best.worth), truth, "seed {seed}");
    }
}

#[test]
fn a_search_goes_on_under_other_limits() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut program = random_program(&mut rng, 12);
        let terms: Vec<Term> = (0..12).map(|variable| Term { variable, factor: rng.i64(1..10) }).collect();
        program.at_most(terms, 60);
        let control = Control::for_test(1);
        let mut search = program.clone().search(control);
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
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let program = random_program(&mut rng, 13);
        let truth = brute_force(&program);
        let judge = |progress: &Progress| {
            assert!(truth.is_none_or(|worth| worth <= progress.bound), "seed {seed}");
            assert!(!progress.is_finished || progress.best.as_ref().map(|best| best.worth) == truth, "seed {seed}");
        };
        judge(&Control::cut_short(&mut rng, |control| {
            program.search(control).maximise(Goal::OPTIMUM, control, &judge)
        }));
    }
}
