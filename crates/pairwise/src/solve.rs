//! Runs one method on a feature model.

use input::{Error, Fault, Result, Warnings, plural};
use model::Explainer;
use search::{Assignment, ChosenMethod, Control, MethodRequest, Shared, choose};

use super::methods::board::{BestOfSize, Board};
use super::methods::prepared::Prepared;
use super::methods::remainder::Remainder;
use super::methods::{METHODS, Run};
use super::space::open;
use super::{Answer, Goal, Options, Problem, Product, Suite, verify};

/// The rules that leave a model without products.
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
    let options = &with_reachable_strength(problem, options, warnings);
    check_question(problem, options, method.name)?;
    let kept = open::filled(problem, options.strength, control)?;
    let Some(mut prepared) = Prepared::new(problem, options, &kept, control, warnings)? else {
        return Ok(Answer::Void(void(problem, control)));
    };
    warn_of_filling(problem, warnings);
    if problem.scope.len() < 2 {
        return prepared.suite(&board_without_pairs(&prepared), None).map(Answer::Suite);
    }

    let seeks_smallest = method.name == "auto" && options.goal == Goal::Smallest && !options.is_partial();
    prepared.fills_kept = seeks_smallest && !options.front && !problem.open.is_empty();
    let remainder = Remainder::of(problem, options, &prepared, !seeks_smallest || options.front)?;
    let weights = remainder.weights.as_ref();
    let board = Shared::new(first_board(&prepared, &remainder));
    if seeks_smallest && !start.is_empty() {
        board.update().offer(resumed_suite(&prepared, &remainder, start, control)?);
    }

    if remainder.is_empty() {
        board.update().offer(suite_without_search(&prepared, &remainder));
    } else {
        let report = || report_change(&prepared, &remainder, &board, progress);
        let outcome = control.seeded(method.seed).beating(&report, |control| {
            run(&Run {
                space: &prepared.space,
                survey: &prepared.survey,
                required: &remainder.required,
                weights,
                weighted: prepared.priorities.is_some(),
                target: remainder.target,
                kept: &prepared.known,
                fixed: &remainder.fixed,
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
    prepared.suite(&board, weights).map(Answer::Suite)
}

fn check_question(problem: &Problem, options: &Options, method: &str) -> Result<()> {
    if method != "auto" && (options.strength == 3 || options.front || options.size.is_some()) {
        Err(Error::input(format!(
            "{method} covers pairs one product at a time; strength 3, fronts and sizes need the method auto"
        )))
    } else if options.size.is_some_and(|size| size < problem.kept.len()) {
        Err(Error::input("more products are kept than can be afforded"))
    } else {
        Ok(())
    }
}

/// A suite has the kept products that the method fills in, and at least one product in all.
fn first_board(prepared: &Prepared, remainder: &Remainder) -> Board {
    Board { lower_bound: remainder.fixed.len().max(prepared.known.is_empty().into()), ..Board::default() }
}

fn suite_without_search(prepared: &Prepared, remainder: &Remainder) -> Vec<Assignment> {
    let any_product = if prepared.known.is_empty() { &prepared.survey.products[..1] } else { &[] };
    [&prepared.known[..remainder.fixed.len()], any_product].concat()
}

/// The products of `start` that belong on the board.
fn resumed_suite(
    prepared: &Prepared,
    remainder: &Remainder,
    start: &[Product],
    control: Control,
) -> Result<Vec<Assignment>> {
    let mut walker = prepared.space.walker(control);
    let own = start.iter().skip(prepared.known.len() - remainder.fixed.len());
    own.map(|product| prepared.space.solution(product, &mut walker)).collect()
}

fn report_change(prepared: &Prepared, remainder: &Remainder, board: &Shared<Board>, progress: &dyn Fn(Answer)) {
    if board.take_change() {
        let snapshot = board.lock().clone();
        if let Ok(suite) = prepared.suite(&snapshot, remainder.weights.as_ref()) {
            progress(Answer::Suite(suite));
        }
    }
}

fn with_reachable_strength(problem: &Problem, options: &Options, warnings: &mut Warnings) -> Options {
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
fn board_without_pairs(prepared: &Prepared) -> Board {
    let products = &prepared.survey.products;
    let front = (1..=products.len()).map(|size| BestOfSize {
        products: products[..size].to_vec().into(),
        covered: 0,
        proven: true,
    });
    let mut board = Board { lower_bound: products.len(), front: front.collect(), ..Board::default() };
    board.offer(products.clone());
    if prepared.level() > 0.0 && prepared.level() <= 0.5 {
        board.lower_bound = prepared.known.is_empty().into();
    }
    board
}

/// Verifies an answer from a link: its products, and that no valid pair escapes them.
pub fn recheck(
    problem: &Problem,
    options: &Options,
    answer: Answer,
    control: Control,
    warnings: &mut Warnings,
) -> Result<Answer> {
    let options = &with_reachable_strength(problem, options, warnings);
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
