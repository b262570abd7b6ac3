use fastrand::Rng;
use search::bits;

use super::classes::{Classes, States};
use super::direct::Direct;
use super::indirect::Indirect;
use super::pairs::OpenPairs;
use crate::methods::instance::Instance;
use crate::tests::random_problem;

/// Counted from the table, pair by pair.
fn check(instance: &Instance, pairs: &dyn OpenPairs, classes: &Classes, chosen: &[usize], remaining: &[usize]) {
    let separates = |test: usize, [a, b]: [usize; 2]| instance.state(a, test) != instance.state(b, test);
    let all = (0..instance.item_count()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let open: Vec<[usize; 2]> = all.filter(|&pair| !chosen.iter().any(|&test| separates(test, pair))).collect();
    let left = |&pair: &[usize; 2]| remaining.iter().filter(|&&test| separates(test, pair)).count() as i64;
    assert_eq!(pairs.scarcest().map(|scarcest| scarcest.surplus + 1), open.iter().map(left).min());
    assert_eq!(pairs.as_cover().len(), open.len());
    for &test in remaining {
        let separated = open.iter().filter(|&&pair| separates(test, pair)).count();
        assert_eq!(pairs.separated_by(test, classes), separated);
        assert_eq!(bits::has(&pairs.useful_tests(classes), test), separated > 0);
    }
}

fn wander(
    instance: &Instance,
    pairs: &mut dyn OpenPairs,
    mut classes: Classes,
    mut chosen: Vec<usize>,
    mut remaining: Vec<usize>,
    rng: &mut Rng,
) {
    let states = States::of(instance);
    while !remaining.is_empty() {
        check(instance, pairs, &classes, &chosen, &remaining);
        let test = remaining.swap_remove(rng.usize(..remaining.len()));
        let refined = classes.refined(&states, test);
        if rng.u8(..4) == 0 {
            pairs.take(test, &refined);
            classes = refined;
            chosen.push(test);
            continue;
        }
        if rng.bool() {
            pairs.branch(test, &refined);
            wander(instance, pairs, refined, [&chosen[..], &[test]].concat(), remaining.clone(), rng);
            pairs.backtrack();
        }
        pairs.discard(test);
    }
}

#[test]
fn both_approaches_keep_true_counts_of_pairs_through_any_decisions() {
    let mut tried = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng, true, 8);
        let instance = Instance::of(&problem);
        if !instance.has_classes() {
            continue;
        }
        tried += 1;
        let (states, classes) = (States::of(&instance), Classes::whole(&instance));
        let tests: Vec<usize> = (0..instance.costs.len()).collect();
        let mut direct = Direct::new(&instance, &states, &classes);
        wander(&instance, &mut direct, classes.clone(), Vec::new(), tests.clone(), &mut rng);
        wander(&instance, &mut Indirect::new(&instance), classes, Vec::new(), tests, &mut rng);
    }
    assert!(tried > 100);
}
