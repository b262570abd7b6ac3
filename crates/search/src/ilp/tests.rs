use fastrand::Rng;

use super::bound::Bound;
use super::core::Core;
use super::domain::Domain;
use super::*;
use crate::testing::awkward_amount;

fn random_program(rng: &mut Rng) -> Ilp {
    let count = rng.usize(0..=11);
    let numbers = |rng: &mut Rng| -> Vec<i64> {
        let (style, signs) = (rng.u8(..), rng.u8(..4));
        let sign = |rng: &mut Rng| if signs == 0 || (signs == 1 && rng.bool()) { -1 } else { 1 };
        (0..count).map(|_| sign(rng) * awkward_amount(rng, style)).collect()
    };
    let mut ilp = Ilp::new(numbers(rng));
    for _ in 0..rng.usize(0..4) {
        // A limit that some point just meets or just misses is the hardest for floats.
        let factors = numbers(rng);
        let limit = factors.iter().filter(|_| rng.bool()).sum::<i64>() + rng.i64(-1..=1);
        ilp.at_most(factors.into_iter().enumerate(), limit);
    }
    for _ in 0..if count > 1 { rng.usize(0..count) } else { 0 } {
        let first = rng.usize(1..count);
        let factors = [rng.bool(), rng.bool()].map(|positive| if positive { 1 } else { -1 });
        let limit = factors.iter().filter(|&&factor| factor > 0).count() as i64 - 1;
        ilp.at_most([first, rng.usize(..first)].into_iter().zip(factors), limit);
    }
    ilp
}

fn brute_force(ilp: &Ilp) -> Option<i64> {
    let count = ilp.objective.len();
    let points = (0..1u32 << count).map(|set| (0..count).map(|bit| set >> bit & 1 == 1).collect());
    points.filter_map(|x| ilp.checked(x)).map(|solution| solution.worth).max()
}

fn assert_holds(ilp: &Ilp, progress: &IlpProgress, truth: Option<i64>, seed: u64) {
    assert!(progress.bound >= truth.unwrap_or(i64::MIN), "seed {seed}");
    if let Some(best) = &progress.best {
        assert_eq!(ilp.checked(best.x.clone()).map(|solution| solution.worth), Some(best.worth), "seed {seed}");
    }
}

#[test]
fn every_search_ends_with_the_true_optimum_and_its_proof() {
    for seed in 0..4000 {
        let ilp = random_program(&mut Rng::with_seed(seed));
        let (truth, control) = (brute_force(&ilp), Control::for_test(1 + seed as usize % 3));
        let found = ilp.maximise(None, control, &|progress| assert_holds(&ilp, progress, truth, seed));
        assert!(found.is_proven(), "seed {seed}");
        assert_eq!(found.best.map(|best| best.worth), truth, "seed {seed}");
    }
}

#[test]
fn a_search_that_is_cut_short_keeps_a_true_bound() {
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let ilp = random_program(&mut rng);
        let found = Control::cut_short(&mut rng, |control| ilp.maximise(None, control, &|_| {}));
        assert_holds(&ilp, &found, brute_force(&ilp), seed);
    }
}

#[test]
fn any_prices_give_a_true_bound() {
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let ilp = random_program(&mut rng);
        let (core, truth) = (Core::whole(&ilp), brute_force(&ilp));
        let Some(domain) = Domain::new(&core) else {
            assert_eq!(truth, None, "seed {seed}");
            continue;
        };
        let odd = [f64::NAN, f64::INFINITY, -3.0, 1e300, 1e-300];
        let price = |_| if rng.u8(..8) == 0 { odd[rng.usize(..5)] } else { 10f64.powf(40.0 * rng.f64() - 20.0) };
        let prices: Vec<f64> = (0..core.rows.len()).map(price).collect();
        assert!(Bound::new(&core, &domain, &prices).worth() >= truth.unwrap_or(i64::MIN), "seed {seed}");
    }
}

#[test]
fn a_whole_relaxation_needs_no_branch() {
    // Every gain needs a loss, which is the greater for every other one.
    let mut ilp = Ilp::new((0..40).flat_map(|pair| [5, if pair % 2 == 0 { -4 } else { -6 }]).collect());
    for pair in 0..40 {
        ilp.at_most([(2 * pair, 1), (2 * pair + 1, -1)], 0);
    }
    let found = ilp.maximise(None, Control::for_test(1), &|_| {});
    assert_eq!((found.bound, found.is_proven(), found.nodes), (20, true, 1));
}
