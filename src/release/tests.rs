use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::input::{Scale, Source};
use crate::search::Control;

fn random_problem(rng: &mut Rng, most: usize) -> Problem {
    let count = rng.usize(1..=most);
    let (density, unit) = (rng.usize(0..3), if rng.u8(..8) == 0 { 9_999_999_937 } else { 1 });
    let number = |rng: &mut Rng, most: i64| if rng.u8(..8) == 0 { 0 } else { rng.i64(1..=most * unit) };
    let mut problem = Problem { requirement_count: count, ..Problem::default() };
    let valued = rng.usize(0..3);
    for index in 0..count + rng.usize(0..=2 * most) {
        let customer = index >= count;
        let draws = rng.usize(0..=if customer { 3 } else { density });
        let mut needs: Vec<usize> = (0..draws).map(|_| rng.usize(..count)).filter(|&need| need != index).collect();
        needs.retain(|&need| need < index || rng.u8(..6) == 0);
        needs.sort_unstable();
        needs.dedup();
        let cost = if customer { 0 } else { number(rng, 12) };
        let value = if customer || rng.usize(..2) < valued { number(rng, 20) } else { 0 };
        problem.items.push(Item { id: index.to_string(), title: String::new(), cost, value, needs });
    }
    if rng.bool() {
        problem.excludes = (0..rng.usize(1..5)).map(|_| (rng.usize(..count), rng.usize(..count))).collect();
    }
    if rng.u8(..4) == 0 {
        problem.pinned_in = (0..rng.usize(0..3)).map(|_| rng.usize(..problem.items.len())).collect();
        problem.pinned_out = (0..rng.usize(0..2)).map(|_| rng.usize(..count)).collect();
    }
    if rng.u8(..6) == 0 && unit == 1 {
        let uses = (0..count).map(|_| rng.i64(0..5)).collect();
        problem.resources.push(Resource { name: "qa".into(), scale: Scale(0), uses, limit: Some(rng.i64(0..20)) });
    }
    problem
}

fn brute_force_front(problem: &Problem) -> Vec<(i64, i64)> {
    let mut spots = Vec::new();
    for subset in 0..1u32 << problem.requirement_count {
        let built: Vec<usize> = (0..problem.requirement_count).filter(|bit| subset >> bit & 1 == 1).collect();
        let chosen = problem.chosen(&built);
        let valid = built.iter().all(|&item| problem.items[item].needs.iter().all(|&need| chosen[need]))
            && !problem.excludes.iter().any(|&(a, b)| chosen[a] && chosen[b])
            && problem.pinned_in.iter().all(|&item| chosen[item])
            && !problem.pinned_out.iter().any(|&item| chosen[item])
            && problem.resources.iter().all(|r| Some(built.iter().map(|&item| r.uses[item]).sum()) <= r.limit);
        if valid {
            let items = problem.items.iter().zip(&chosen).filter(|(_, chosen)| **chosen);
            spots.push(items.fold((0, 0), |sum, (item, _)| (sum.0 + item.cost, sum.1 + item.value)));
        }
    }
    spots.sort_by_key(|&(cost, value)| (cost, -value));
    spots.dedup_by(|later, earlier| later.1 <= earlier.1);
    spots
}

fn run(problem: &Problem, method: &str, budget: Option<i64>, threads: usize) -> Answer {
    let options = Options { front: budget.is_none(), budget: budget.unwrap_or(0).to_string(), ..Options::default() };
    let quick = [("generations", "5"), ("population", "20"), ("moves", "50"), ("alpha", "0.5"), ("beta", "0.01")];
    let info = method_list(options.front).into_iter().find(|info| info.name == method).unwrap();
    let known = quick.iter().filter(|(name, _)| info.parameters.iter().any(|parameter| parameter.name == *name));
    let parameters: BTreeMap<_, _> = known.map(|(name, value)| (name.to_string(), value.to_string())).collect();
    let check = |answer: Answer| {
        verify::check(problem, &options, &answer).unwrap_or_else(|error| panic!("{error}: {method} {problem:?}"))
    };
    let (answer, _) = solve(problem, &options, (method, &parameters), Control::for_test(threads), &check).unwrap();
    check(answer.clone());
    answer
}

fn spots(answer: &Answer) -> Vec<(i64, i64)> {
    match answer {
        Answer::Front(front) => front.points.iter().map(|point| (point.cost, point.value)).collect(),
        Answer::Plan(plan) => vec![(plan.cost, plan.value)],
        Answer::Impossible(_) => Vec::new(),
    }
}

fn best_within(front: &[(i64, i64)], budget: i64) -> Option<(i64, i64)> {
    front.iter().rfind(|spot| spot.0 <= budget).copied()
}

#[test]
fn exact_methods_match_brute_force() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng, 11);
        let (truth, threads) = (brute_force_front(&problem), rng.usize(1..=3));
        let budget = rng.i64(0..=problem.total_cost() + 1);
        let front = run(&problem, "auto", None, threads);
        assert_eq!((spots(&front), front.is_proven()), (truth.clone(), truth.first().map(|_| true)), "seed {seed}");
        let plan = run(&problem, "auto", Some(budget), threads);
        assert_eq!(spots(&plan).pop(), best_within(&truth, budget), "seed {seed}");
        assert_ne!(plan.is_proven(), Some(false), "seed {seed}");
        if problem.total_cost() < 1000 && problem.items.iter().all(|item| item.value < 1000) && seed % 3 == 0 {
            let (ilp, epsilon) = (run(&problem, "ilp", Some(budget), threads), run(&problem, "epsilon", None, threads));
            assert_eq!(
                spots(&ilp).pop().map(|spot| spot.1),
                best_within(&truth, budget).map(|spot| spot.1),
                "seed {seed}"
            );
            assert_eq!((ilp.is_proven(), epsilon.is_proven()), (plan.is_proven(), front.is_proven()), "seed {seed}");
            assert_eq!(spots(&epsilon), truth, "seed {seed}");
        }
    }
}

#[test]
fn branching_agrees_with_the_integer_program_on_tangled_problems() {
    for seed in 0..6 {
        let mut recipe = generate::Recipe::new("8:1-5:5,16:2-7:4,30:3-9:0", 1).unwrap();
        recipe.customers = 70;
        let source = Source::new("t", recipe.generate(seed).unwrap());
        let mut problem = read(&source, None, &Options::default(), &mut Vec::new()).unwrap();
        problem.excludes = (0..seed as usize % 3).map(|pair| (30 + pair, 40 + pair)).collect();
        let front = spots(&run(&problem, "auto", None, 2));
        for budget in [20, 45, 70].map(|share| problem.total_cost() * share / 100) {
            let expected = best_within(&front, budget).unwrap();
            assert_eq!(spots(&run(&problem, "auto", Some(budget), 2)), [expected], "seed {seed}");
            assert_eq!(spots(&run(&problem, "ilp", Some(budget), 2))[0].1, expected.1, "seed {seed}");
        }
    }
}

#[test]
fn every_method_is_valid_repeatable_and_honest_about_its_bound() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng, 10);
        let (truth, budget) = (brute_force_front(&problem), problem.total_cost() / 2);
        for info in method_list(false) {
            let answer = run(&problem, info.name, Some(budget), 1);
            if let Answer::Plan(plan) = &answer {
                assert!(plan.bound >= best_within(&truth, budget).unwrap().1, "{} {seed}", info.name);
            }
            if info.random {
                assert_eq!(answer, run(&problem, info.name, Some(budget), 3), "{} {seed}", info.name);
            }
        }
        for info in method_list(true) {
            if let Answer::Front(front) = run(&problem, info.name, None, 2) {
                assert!(
                    front.points.iter().all(|p| !p.proven || truth.contains(&(p.cost, p.value))),
                    "{} {seed}",
                    info.name
                );
                assert!(
                    truth.iter().all(|&(cost, value)| front.plan(cost).unwrap().bound >= value),
                    "{} {seed}",
                    info.name
                );
            }
        }
    }
}

#[test]
fn the_verifier_refuses_broken_plans() {
    let source = Source::new("t.csv", "id,cost,value,requires,excludes\na,1,0,,\nb,2,5,a,\nc,1,1,,b\n");
    let options = Options { budget: "4".into(), ..Options::default() };
    let problem = read(&source, None, &options, &mut Vec::new()).unwrap();
    let accepts = |requirements: &[usize], cost, value| {
        let plan = Plan { budget: 4, cost, value, bound: 6, lp_bound: None, requirements: requirements.to_vec() };
        verify::check(&problem, &options, &Answer::Plan(plan)).is_ok()
    };
    assert!(accepts(&[0, 1], 3, 5));
    assert!(!accepts(&[1], 2, 5) && !accepts(&[0, 1, 2], 4, 6) && !accepts(&[0, 1], 3, 6) && !accepts(&[7], 0, 0));
}
