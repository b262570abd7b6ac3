//! Runs one method on a problem, and answers the two questions that need no search: inspect and audit.

use super::methods::board::{Board, Sized};
use super::methods::prepared::Prepared;
use super::methods::{METHODS, Run};
use super::space::weights::Weights;
use super::space::{Space, open, survey};
use super::{Answer, Audit, Goal, Options, Problem, Product, Suite, verify};
use input::{Error, Fault, Result, Warnings, plural};
use model::{Explainer, Inspection};
use search::{ChosenMethod, Control, MethodRequest, Shared, bits, choose};

const LISTED_PAIRS: usize = 10_000;

pub(super) fn void(problem: &Problem, control: Control) -> Vec<String> {
    Explainer::new(&problem.cnf, control.untimed()).why_not(&problem.model, &[])
}

/// Answers are verified here, where their yardstick is. `progress` hears of those on the way. `start` is
/// empty, or a valid answer to go on from.
///
/// Generated weights follow the control's seed, so that all runs of a comparison face the same problem.
pub fn solve(
    problem: &Problem,
    options: &Options,
    method: MethodRequest,
    start: &[Product],
    control: Control,
    warnings: &mut Warnings,
    progress: &(dyn Fn(Answer) + Sync),
) -> Result<Answer> {
    let ChosenMethod { run, parameters } = choose(&METHODS, method)?;
    let name = method.name;
    let options = &within_reach(problem, options, warnings);
    if name != "auto" && (options.strength == 3 || options.front || options.size.is_some()) {
        return Err(Error::input(format!(
            "{name} covers pairs one product at a time; strength 3, fronts and sizes need the method auto"
        )));
    } else if options.size.is_some_and(|size| size < problem.kept.len()) {
        return Err(Error::input("more products are kept than can be afforded"));
    }
    let kept = open::filled(problem, options.strength, control)?;
    let Some(mut prepared) = Prepared::new(problem, options, &kept, control, warnings)? else {
        return Ok(Answer::Void(void(problem, control)));
    };
    warn_of_filling(problem, warnings);
    if problem.scope.len() < 2 {
        return prepared.suite(&without_pairs(&prepared), None).map(Answer::Suite);
    }
    let seeks_smallest = name == "auto" && options.goal == Goal::Smallest && !options.front && !options.is_partial();
    prepared.fills_kept = seeks_smallest && !problem.open.is_empty();
    let Prepared { space, survey, known, priorities, .. } = &prepared;
    let fixed = if prepared.fills_kept { open::fixed_literals(problem, space) } else { Vec::new() };

    let mut required = if priorities.is_some() { survey.valid.emptied() } else { survey.valid.clone() };
    for priority in priorities.iter().flatten() {
        required.put_product(&space.visible(&priority.product), true);
    }
    let counted = name != "auto"
        || priorities.is_some()
        || options.front
        || options.is_partial()
        || options.goal == Goal::Steepest;
    let mut weights = counted.then(|| Weights::new(space, &survey.valid, priorities.as_deref())).transpose()?;
    let total = weights.as_ref().map_or(0, Weights::total);
    let mut target = if options.level < 100.0 { least_reaching(total, prepared.level()) } else { total };
    open::remove_certain(&mut required, space, &fixed);
    for product in known {
        if fixed.is_empty() {
            required.put_product(&space.visible(product), false);
        }
        target -= weights.as_mut().map_or(0, |weights| weights.take(product));
    }
    let board = Shared::new(Board { lower_bound: fixed.len().max(known.is_empty().into()), ..Board::default() });
    if !start.is_empty() && name == "auto" && options.goal == Goal::Smallest && !options.is_partial() {
        let mut walker = space.walker(control);
        let new = start.iter().skip(known.len() - fixed.len());
        board.update().offer(new.map(|product| space.solution(product, &mut walker)).collect::<Result<_>>()?);
    }
    let beat = || {
        if board.take_change() {
            let snapshot = board.lock().clone();
            if let Ok(suite) = prepared.suite(&snapshot, weights.as_ref()) {
                progress(Answer::Suite(suite));
            }
        }
    };
    let nothing_left = if counted { target <= 0 } else { bits::is_empty(required.words()) };
    if nothing_left {
        board.update().offer([&known[..fixed.len()], &survey.products[..known.is_empty().into()]].concat());
    } else {
        let weighted = priorities.is_some();
        let weights = weights.as_ref();
        let outcome = control.seeded(method.seed).beating(&beat, |control| {
            run(&Run {
                space,
                survey,
                required: &required,
                weights,
                weighted,
                target,
                kept: known,
                fixed: &fixed,
                options,
                parameters: &parameters,
                board: &board,
                control,
            })
        });
        // A method that was stopped may have left a suite on the board.
        outcome.or_else(|error| if error.fault == Fault::Stopped { Ok(()) } else { Err(error) })?;
    }
    let board = board.into_inner();
    warnings.extend_from_slice(&board.warnings);
    prepared.suite(&board, weights.as_ref()).map(Answer::Suite)
}

fn within_reach(problem: &Problem, options: &Options, warnings: &mut Warnings) -> Options {
    let count = problem.scope.len();
    if count < options.strength {
        warnings.push(format!(
            "With only {} to count, the suite covers all combinations that there are.",
            plural(count, "feature")
        ));
    }
    options.for_features(count)
}

pub(super) fn warn_of_filling(problem: &Problem, warnings: &mut Warnings) {
    if !problem.open.is_empty() {
        warnings.push(format!("Your products leave these open, so they were filled in: {}.", problem.open_features()));
    }
}

/// With one feature or none, the survey's products each show one value, and none can be spared.
fn without_pairs(prepared: &Prepared) -> Board {
    let products = &prepared.survey.products;
    let front =
        (1..=products.len()).map(|size| Sized { products: products[..size].to_vec().into(), covered: 0, proven: true });
    let mut board = Board { lower_bound: products.len(), front: front.collect(), ..Board::default() };
    board.offer(products.clone());
    if prepared.level() > 0.0 && prepared.level() <= 0.5 {
        board.lower_bound = prepared.known.is_empty().into();
    }
    board
}

/// The least weight whose share of `total` is at least `level`, as the coverage curve computes it.
fn least_reaching(total: i64, level: f64) -> i64 {
    let mut low = 0;
    let mut high = total;
    while low < high {
        let middle = low + (high - low) / 2;
        if middle as f64 / total as f64 >= level {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}

/// Verifies an answer from a link: its products, and that no valid pair escapes them.
pub fn recheck(
    problem: &Problem,
    options: &Options,
    answer: Answer,
    control: Control,
    warnings: &mut Warnings,
) -> Result<Answer> {
    let options = &within_reach(problem, options, warnings);
    warn_of_filling(problem, warnings);
    let products = if let Answer::Suite(suite) = &answer { &suite.products[..] } else { &[] };
    verify::check_products(&problem.model, products)?;
    match (Prepared::new(problem, options, products, control, warnings)?, answer) {
        (None, _) => Ok(Answer::Void(void(problem, control))),
        (Some(_), Answer::Void(_)) => Err(Error::unverified("the model has products")),
        (Some(prepared), Answer::Suite(suite)) => {
            // Like its bound, a stored answer's grounds are not checked.
            let suite = prepared.described(Suite { grounds: None, ..suite });
            verify::measure(problem, &prepared.yardstick, prepared.level(), suite).map(Answer::Suite)
        }
    }
}

pub(super) fn plain_pairs(options: &Options) -> Options {
    Options { strength: 2, weights: None, ..options.clone() }
}

pub(super) fn warn_of_open_cells(problem: &Problem, warnings: &mut Warnings) {
    if !problem.open.is_empty() {
        warnings.push(format!(
            "Only what is certain counts as covered, and your products leave these open: {}.",
            problem.open_features()
        ));
    }
}

pub fn audit(problem: &Problem, options: &Options, control: Control, warnings: &mut Warnings) -> Result<Audit> {
    let options = plain_pairs(options);
    // The witnesses must show every valid pair that is not certain.
    let known = if problem.open.is_empty() { &problem.kept[..] } else { &[] };
    let prepared = Prepared::new(problem, &options, known, control, warnings)?;
    let mut suite = Suite {
        products: problem.kept.clone(),
        kept: problem.kept.len(),
        open: problem.open.clone(),
        ..Suite::default()
    };
    let certain = verify::certain_literals(&suite, &problem.scope);
    warn_of_open_cells(problem, warnings);
    match prepared {
        Some(prepared) => {
            let coverage = prepared.yardstick.coverage_of(&certain, &problem.scope);
            suite = prepared.described(Suite {
                coverage,
                witnesses: prepared.products(&prepared.survey.products),
                ..suite
            });
        }
        None => warnings.push(format!("The model has no products: {}.", void(problem, control).join("; "))),
    }
    verify::check_products(&problem.model, suite.products.iter().chain(&suite.witnesses))?;
    Ok(Audit {
        covered: verify::first_covered(&certain, &problem.scope, 2).iter().sum(),
        missing: verify::missing_pairs(&certain, &suite.witnesses, &problem.scope, LISTED_PAIRS)
            .into_iter()
            .map(Vec::from)
            .collect(),
        invalid_products: problem.rejected.clone(),
        suite,
    })
}

/// `progress` hears of all but the number of products, which may take long.
pub fn inspect(problem: &Problem, control: Control, progress: &dyn Fn(Inspection)) -> Result<Inspection> {
    let limit = control.remaining();
    let valid_pairs = match Space::of(problem, control.untimed())? {
        Some(space) => super::space::counts::pairs(&space, &survey::survey(&space, 2, &[], control.untimed())?.valid),
        None => 0,
    };
    let with_pairs = |inspection: Inspection| Inspection { valid_pairs, ..inspection };
    let control = control.untimed().within(limit);
    model::inspect(&problem.model, &problem.cnf, control, &|inspection| progress(with_pairs(inspection.clone())))
        .map(with_pairs)
}
