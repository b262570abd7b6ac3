use std::collections::BTreeMap;

use fastrand::Rng;
use input::{Fault, Result, Source, TableInput};
use search::testing::awkward_amount;
use search::{Control, MethodRequest};

use super::*;

pub fn read(source: &Source, options: &Options, warnings: &mut Vec<String>) -> Result<Problem> {
    super::read(TableInput::of(source), &[], options, &|_| false, warnings)
}

pub fn random_problem(rng: &mut Rng, plain: bool, most_tests: usize) -> Problem {
    let (items, tests, density) = (rng.usize(2..=14), rng.usize(1..=most_tests), 0.15 + 0.4 * rng.f64());
    let (states, unknown, weighted) = (if plain || rng.bool() { 1 } else { 3 }, !plain && rng.bool(), rng.bool());
    let mut text = format!("item{}\ncost", (0..tests).map(|test| format!(",t{test}")).collect::<String>());
    let style = if rng.bool() { 0 } else { rng.u8(..) };
    text.extend((0..tests).map(|_| format!(",{}", if weighted { awkward_amount(rng, style) } else { 1 })));
    let (mixed, classed) = (!plain && rng.u8(..3) == 0, !plain && rng.u8(..3) == 0);
    if classed {
        text = text.replacen('\n', ",kind\n", 1);
    }
    for item in 0..items {
        text += &format!("\ni{item}");
        for _ in 0..tests {
            let state = if rng.f64() < density { rng.u8(1..=states) } else { 0 };
            text += &match rng.u8(..6) {
                0 if unknown => ",?".to_owned(),
                1 if mixed => format!(",{{{state} {}}}", rng.u8(0..=3)),
                _ => format!(",{state}"),
            };
        }
        if classed {
            text += &format!(",k{}", rng.u8(..3));
        }
    }
    let forced =
        |rng: &mut Rng, test: usize| Vec::from_iter((test < tests && rng.u8(..6) == 0).then(|| format!("t{test}")));
    let redundancy = if plain || rng.bool() { 1 } else { rng.usize(2..=3) };
    let options = Options {
        redundancy,
        force_in: forced(rng, 0),
        force_out: forced(rng, 1),
        class: classed.then(|| "kind".to_owned()),
        ..Options::default()
    };
    read(&Source::new("t.csv", text), &options, &mut Vec::new()).unwrap()
}

/// Every valid panel as (cost, bit mask), cheapest first.
fn brute_force(problem: &Problem) -> Vec<(i64, u32)> {
    let listing = &problem.listing;
    let mask = |tests: &mut dyn Iterator<Item = usize>| tests.map(|test| 1u32 << test).sum::<u32>();
    let (needed, banned) =
        (mask(&mut listing.forced_in.iter().copied()), mask(&mut listing.forced_out.iter().copied()));
    let pairs = (0..listing.items.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let rows: Vec<u32> = pairs
        .filter(|&(a, b)| listing.must_differ(a, b))
        .map(|(a, b)| {
            mask(&mut (0..listing.tests.len()).filter(|&test| problem.columns[test].separates(a, b))) & !banned
        })
        .collect();
    let valid = |panel: &u32| {
        panel & needed == needed
            && panel & banned == 0
            && rows.iter().all(|row| (row & panel).count_ones() >= row.count_ones().min(problem.redundancy as u32))
    };
    let cost = |panel: u32| {
        (0..listing.tests.len()).filter(|test| panel >> test & 1 == 1).map(|test| listing.costs[test]).sum()
    };
    let mut panels: Vec<_> = (0..1 << listing.tests.len()).filter(valid).map(|panel| (cost(panel), panel)).collect();
    panels.sort_unstable();
    panels
}

fn run(
    problem: &Problem,
    method: &str,
    parameters: &[(&str, &str)],
    threads: usize,
    alternatives: usize,
) -> Result<Panel> {
    let parameters: BTreeMap<_, _> =
        parameters.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    let options = Options { alternatives, ..Options::default() };
    let method = MethodRequest { name: method, parameters: &parameters, seed: 1 };
    let panel = solve(problem, &options, method, None, Control::for_test(threads), &mut Vec::new(), &|_| {})?.answer;
    verify::measure(problem, &panel)
}

#[test]
fn the_default_the_ilp_and_greedy_agree_with_brute_force() {
    for seed in 0..1500 {
        let problem = random_problem(&mut Rng::with_seed(seed), seed % 2 == 0, 13);
        let least = brute_force(&problem)[0].0;
        for method in ["auto", "ilp"] {
            let panel = run(&problem, method, &[], 1 + seed as usize % 3, 0).unwrap();
            assert_eq!((panel.cost, panel.lower_bound), (least, least), "{method} seed {seed}");
        }
        let greedy = run(&problem, "greedy", &[], 1, 0).unwrap();
        assert!(greedy.lower_bound <= least && least <= greedy.cost, "seed {seed}");
        for (last, &separated) in greedy.separated.iter().enumerate() {
            let is_apart = |&(a, b): &(usize, usize)| {
                problem.listing.must_differ(a, b)
                    && greedy.tests[..=last].iter().any(|&test| problem.columns[test].separates(a, b))
            };
            let pairs = (0..problem.listing.items.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            assert_eq!(separated, pairs.filter(is_apart).count() as u64, "seed {seed}");
        }
    }
}

#[test]
fn grounds_are_found_only_for_the_cheapest_panels() {
    let mut explained = [0, 0];
    for seed in 0..600 {
        let problem = random_problem(&mut Rng::with_seed(seed), seed % 2 == 0, 10);
        let panels = brute_force(&problem);
        for &(cost, mask) in panels.iter().take(12) {
            let tests = (0..problem.listing.tests.len()).filter(|test| mask >> test & 1 == 1).collect();
            let claimed = verify::measure(&problem, &Panel { tests, cost, lower_bound: cost, ..Panel::default() });
            if let Some(found) = grounds(&problem, &claimed.unwrap()) {
                assert_eq!(cost, panels[0].0, "seed {seed}: {found:?}");
                explained[usize::from(matches!(found, Grounds::Pairs(_)))] += 1;
            }
        }
    }
    assert!(explained.iter().all(|&count| count > 30), "{explained:?}");
}

#[test]
fn no_method_claims_too_much_when_it_is_cut_short() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let problem = random_problem(&mut rng, seed % 2 == 0, 12);
        let panels = brute_force(&problem);
        let options = Options { alternatives: 1000 * rng.usize(..2), ..Options::default() };
        for info in method_list() {
            let judge = |panel: Panel| {
                let (panel, least) = (verify::measure(&problem, &panel).unwrap(), panels[0].0);
                assert!(panel.lower_bound <= least, "{} seed {seed}", info.name);
                let listed = |other: &u32| panel.alternatives.iter().any(|tests| mask(tests) == *other);
                let complete = others_without_spare_tests(&panels, &panel).iter().all(listed);
                assert!(complete || !panel.no_other_alternatives, "{} seed {seed}", info.name);
            };
            let outcome = Control::cut_short(&mut rng, |control| {
                solve(
                    &problem,
                    &options,
                    MethodRequest::named(info.name, control.seed),
                    None,
                    control,
                    &mut Vec::new(),
                    &judge,
                )
            });
            match outcome {
                Ok(solved) => judge(solved.answer),
                Err(error) => assert!(error.fault == Fault::Stopped || error.cause.contains("is not valid"), "{error}"),
            }
        }
    }
}

/// Each test splits 19 items nine to ten, so that they are all equally powerful.
#[test]
fn more_equally_powerful_tests_than_sixteen_bits_count_hide_no_panel() {
    let mut rng = Rng::with_seed(1);
    let mut splits: Vec<u32> = (0..1u32 << 19).filter(|split| split.count_ones() == 9).collect();
    rng.shuffle(&mut splits);
    splits.truncate(1 << 16);
    let separates_all = |panel: &[u32]| {
        let codes = (0..19).map(|item| panel.iter().fold(0, |code, split| 2 * code + (split >> item & 1)));
        codes.collect::<std::collections::BTreeSet<_>>().len() == 19
    };
    // Five tests are the fewest for 19 items. These five are the cheapest five, but too little so to stand out.
    let planted = splits.chunks(5).position(separates_all).unwrap();
    let cost = |test: usize| match test / 5 {
        chunk if chunk == planted => 1_000_000,
        ..100 => 1_000_001,
        _ => rng.i64(1_000_002..1_190_000),
    };
    let column = |split: &u32| Column {
        states: vec!["0".into(), "1".into()],
        mixtures: Vec::new(),
        cells: (0..19).map(|item| (split >> item & 1) as u16).collect(),
    };
    let names = |count: usize| (0..count).map(|number| number.to_string()).collect();
    let costs = (0..splits.len()).map(cost).collect();
    let listing = Listing { items: names(19), tests: names(splits.len()), costs, ..Listing::default() };
    let problem = Problem { listing, columns: splits.iter().map(column).collect(), redundancy: 1 };
    let panel = run(&problem, "auto", &[], 1, 0).unwrap();
    assert_eq!((panel.cost, panel.lower_bound), (5_000_000, 5_000_000));
}

#[test]
fn lazy_pairs_and_wide_tables_agree_with_the_papers_search() {
    for seed in 0..12 {
        let (items, tests) = [(40, 20), (12, 150), (300, 22)][seed as usize % 3];
        let text = generate::table(items, tests, 0.45, seed).unwrap().replacen(",1\n", ",?\n", seed as usize % 2 * 5);
        let problem = read(
            &Source::new("t.csv", text),
            &Options { unweighted: seed % 3 == 0, ..Options::default() },
            &mut Vec::new(),
        )
        .unwrap();
        let (ours, theirs) = (run(&problem, "auto", &[], 2, 0).unwrap(), run(&problem, "indirect", &[], 1, 0).unwrap());
        assert_eq!((ours.cost, ours.lower_bound), (theirs.cost, theirs.lower_bound), "seed {seed}");
    }
}

#[test]
fn every_combination_of_the_papers_parts_is_exact_or_refused() {
    let parameters = method_list()[1].parameters;
    let combinations: usize = parameters.iter().map(|parameter| parameter.choices.len()).product();
    let problems: Vec<_> = (0..61)
        .map(|seed| random_problem(&mut Rng::with_seed(seed), seed % 4 != 0, 7))
        .map(|problem| (brute_force(&problem)[0].0, problem))
        .collect();
    for combination in 0..combinations {
        let mut rest = combination;
        let choose = |parameter: &search::Parameter| {
            let choice = parameter.choices[rest % parameter.choices.len()];
            rest /= parameter.choices.len();
            (parameter.name, choice)
        };
        let settings: Vec<_> = parameters.iter().map(choose).collect();
        let method = ["direct", "indirect"][combination / 7 % 2];
        // Each combination is tried on the next table for which it is valid.
        let outcomes = problems
            .iter()
            .cycle()
            .skip(combination % 61)
            .take(61)
            .map(|(least, problem)| (least, run(problem, method, &settings, 1, 0)));
        let (least, outcome) = outcomes
            .into_iter()
            .find(|(_, outcome)| !outcome.as_ref().is_err_and(|error| error.cause.contains("is not valid")))
            .unwrap();
        assert_eq!(outcome.map(|panel| (panel.cost, panel.lower_bound)), Ok((*least, *least)), "{method} {settings:?}");
    }
}

fn mask(tests: &[usize]) -> u32 {
    tests.iter().map(|test| 1 << test).sum()
}

fn others_without_spare_tests(panels: &[(i64, u32)], found: &Panel) -> Vec<u32> {
    let minimal = |panel: u32| !panels.iter().any(|other| other.1 != panel && other.1 & !panel == 0);
    let others = panels.iter().filter(|panel| panel.0 == found.cost && panel.1 != mask(&found.tests));
    others.map(|panel| panel.1).filter(|&panel| minimal(panel)).collect()
}

#[test]
fn alternatives_are_all_the_other_cheapest_panels_without_spare_tests() {
    for seed in 0..300 {
        let problem = random_problem(&mut Rng::with_seed(seed), seed % 2 == 0, 9);
        let (panels, found) = (brute_force(&problem), run(&problem, "auto", &[], 2, 1000).unwrap());
        let expected = others_without_spare_tests(&panels, &found);
        let mut listed: Vec<u32> = found.alternatives.iter().map(|tests| mask(tests)).collect();
        listed.sort_unstable();
        assert_eq!((listed, found.no_other_alternatives), (expected, true), "seed {seed}");
    }
}

#[test]
fn a_bound_that_does_not_hold_is_refused() {
    let problem =
        read(&Source::new("t.csv", "item,a,b\nx,1,?\ny,0,1\nz,0,0\n"), &Options::default(), &mut Vec::new()).unwrap();
    let error = run(&problem, "indirect", &[("bound", "L1")], 1, 0).unwrap_err();
    assert!(error.fault == Fault::Input && error.cause.contains("unknown cells"), "{error}");
}

#[test]
fn spellings_merge_and_strays_are_asked_about() {
    let source = Source::new("t.csv", "Survey\n\nitem,a,b,c\np,yes,1,Aa\nq,+,1.0,AA\nr,No,1,Aa\ns,-,l,aa\nt,NA,1,Aa\n");
    let mut options = Options { missing: "na".into(), ..Options::default() };
    let error = read(&source, &options, &mut Vec::new()).unwrap_err();
    assert!(error.fault == Fault::Unsure && error.cause.contains("\"l\" (line 7, b)"), "{error}");
    options.known.push("l".into());
    let problem = read(&source, &options, &mut Vec::new()).unwrap();
    let cells: Vec<_> = problem.columns.iter().map(|column| column.cells.clone()).collect();
    assert_eq!(cells, [[1, 1, 0, 0, UNKNOWN], [0, 0, 0, 1, 0], [0, 1, 0, 2, 0]]);
}

#[test]
fn the_key_leads_every_item_to_itself_and_the_verifier_needs_every_test() {
    for seed in 0..100 {
        let problem = random_problem(&mut Rng::with_seed(seed), false, 9);
        let panel = run(&problem, "auto", &[], 1, 0).unwrap();
        for item in 0..problem.listing.items.len() {
            let mut items: Vec<usize> = (0..problem.listing.items.len()).collect();
            while let Some(question) = key::next_question(&problem.listing, &panel.columns, &items) {
                items = question.answers.into_iter().find(|answer| answer.items.contains(&item)).unwrap().items;
            }
            let usable = (0..problem.columns.len()).filter(|test| !problem.listing.forced_out.contains(test));
            assert!(
                usable.into_iter().all(|test| items.iter().all(|&other| !(problem.listing.must_differ(item, other)
                    && problem.columns[test].separates(item, other)))),
                "seed {seed}"
            );
        }
        if let Some(place) = panel.tests.iter().position(|&test| problem.listing.costs[test] > 0) {
            let mut short = Panel { lower_bound: 0, ..panel.claims() };
            short.cost -= problem.listing.costs[short.tests.remove(place)];
            assert!(verify::measure(&problem, &short).is_err(), "seed {seed}");
        }
    }
}

#[test]
fn with_equal_parts_the_direct_and_the_indirect_search_have_one_tree() {
    for seed in 0..8 {
        let text = generate::table(20, 18, 0.3, seed).unwrap();
        let problem = read(&Source::new("t.csv", text), &Options::default(), &mut Vec::new()).unwrap();
        for (bound, criterion) in [("L1", "D"), ("L2", "P"), ("L4", "E")] {
            let parameters = [("bound", bound), ("criterion", criterion), ("initial-heuristic", "off")];
            let parameters = parameters.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
            let [direct, indirect] = ["direct", "indirect"].map(|name| {
                let method = MethodRequest { name, parameters: &parameters, seed: 1 };
                solve(&problem, &Options::default(), method, None, Control::for_test(1), &mut Vec::new(), &|_| {})
                    .unwrap()
            });
            assert!(direct.nodes > 1, "seed {seed}");
            assert_eq!((direct.nodes, direct.answer), (indirect.nodes, indirect.answer), "seed {seed}");
        }
    }
}
