//! Runs one method on a problem, and answers the two questions that need no search: inspect and audit.

use std::collections::BTreeMap;

use super::board::Board;
use super::construct::{self, Survey};
use super::methods::{METHODS, Run};
use super::space::{Image, Space};
use super::tuples::Tuples;
use super::verify::{self, Yardstick};
use super::weights::Weights;
use super::{Answer, Audit, FrontPoint, Goal, Options, Problem, Product, Suite, order, priorities};
use crate::features::{self, Explainer, Inspection};
use crate::input::{Error, Fault, Result, Warnings, limits};
use crate::search::{Assignment, Control, Shared, bits, choose};

const MOST_VARIABLES_IN_TRIPLES: usize = 320;
const MOST_WEIGHTED_FEATURES: usize = 2600;
const LISTED_PAIRS: usize = 10_000;

/// A problem simplified and surveyed: all that is known before a method starts.
struct Prepared<'a> {
    problem: &'a Problem,
    options: &'a Options,
    space: Space,
    survey: Survey,
    /// The user's products, and those of a suite being checked.
    known: Vec<Assignment>,
    priorities: Option<Vec<(Assignment, i64)>>,
    yardstick: Yardstick,
    valid_pairs: u64,
}

impl<'a> Prepared<'a> {
    /// `None` for a model without products.
    fn new(
        problem: &'a Problem,
        options: &'a Options,
        known: &[Product],
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Option<Self>> {
        let control = control.untimed();
        let Some(space) = Space::of(problem, control)? else { return Ok(None) };
        let weighted = problem.priorities.is_some() || options.weights.is_some();
        if options.strength == 3 {
            limits::check(space.tracked, MOST_VARIABLES_IN_TRIPLES, "independent features for strength 3")?;
            if weighted || options.front || options.is_partial() || options.goal == Goal::Steepest {
                return Err(Error::input(
                    "priorities, fronts, levels and the steepest curve are defined for pairs, not for strength 3",
                ));
            }
        } else if weighted {
            limits::check(problem.scope.len(), MOST_WEIGHTED_FEATURES, "features for priorities")?;
        }
        let mut walker = space.walker(control);
        let known = known.iter().map(|product| space.solution(product, &mut walker)).collect::<Result<Vec<_>>>()?;
        let priorities = match (&problem.priorities, options.weights) {
            (Some(_), Some(_)) => return Err(Error::input("weights come from a file or are generated, not both")),
            (Some(given), None) => Some(
                given
                    .iter()
                    .map(|(product, weight)| Ok((space.solution(product, &mut walker)?, *weight)))
                    .collect::<Result<_>>()?,
            ),
            (None, Some(weighting)) => {
                let (generated, sampled) = priorities::generate(&space, weighting, options.prioritised, control);
                warnings.extend(sampled.then(|| {
                    "The model has too many products to list, so weights went to a random sample.".to_owned()
                }));
                Some(generated)
            }
            (None, None) => None,
        };
        drop(walker);
        let survey = construct::survey(&space, options.strength, &known, control)?;
        let valid_pairs = count_pairs(&space, &survey.valid);
        let yardstick = match &priorities {
            Some(priorities) => Yardstick::of_priorities(
                &priorities.iter().map(|(solution, weight)| (space.product(solution), *weight)).collect::<Vec<_>>(),
                &problem.scope,
            ),
            None if options.strength == 3 => {
                Yardstick::Count { strength: 3, total: count_triples(&space, &problem.scope, &survey.valid) }
            }
            None => Yardstick::Count { strength: 2, total: valid_pairs },
        };
        Ok(Some(Self { problem, options, space, survey, known, priorities, yardstick, valid_pairs }))
    }

    fn products<'s>(&self, solutions: impl IntoIterator<Item = &'s Assignment>) -> Vec<Product> {
        solutions.into_iter().map(|solution| self.space.product(solution)).collect()
    }

    /// The kept products, then the new ones in their best order.
    fn ordered(&self, new: &[Assignment], weights: Option<&Weights>) -> Vec<Product> {
        let (space, scope) = (&self.space, &self.problem.scope);
        let order = match weights {
            Some(weights) => order::by_weights(weights, new),
            None if self.options.strength == 3 => {
                let visible = |solutions: &[Assignment]| {
                    solutions.iter().map(|solution| space.visible(solution)).collect::<Vec<_>>()
                };
                order::by_tuples(3, space.literals(), &visible(&self.known), &visible(new))
            }
            None => {
                let sets = |solutions: &[Assignment]| {
                    self.products(solutions).iter().map(|product| verify::literals(product, scope)).collect::<Vec<_>>()
                };
                order::by_tuples(2, 2 * scope.len(), &sets(&self.known), &sets(new))
            }
        };
        [self.problem.kept.clone(), self.products(order.into_iter().map(|place| &new[place]))].concat()
    }

    fn described(&self, suite: Suite) -> Suite {
        let valid_triples =
            if let Yardstick::Count { strength: 3, total } = self.yardstick { Some(total) } else { None };
        Suite { kept: self.problem.kept.len(), valid_pairs: self.valid_pairs, valid_triples, ..suite }
    }

    fn level(&self) -> f64 {
        if self.options.size.is_some() { 0.0 } else { self.options.level / 100.0 }
    }

    fn suite(&self, board: &Board, weights: Option<&Weights>) -> Result<Suite> {
        let kept = &self.problem.kept;
        let after_kept = |new: &[Assignment]| [kept.clone(), self.products(new)].concat();
        let (mut new, mut lower_bound) = (board.suite.clone().ok_or_else(Error::stopped)?, board.lower_bound);
        if let Some(size) =
            self.options.size.map(|size| size.saturating_sub(kept.len())).filter(|&size| size < new.len())
        {
            let point =
                size.checked_sub(1).map(|place| board.front.get(place).ok_or_else(Error::stopped)).transpose()?;
            new = point.map(|point| point.products.clone()).unwrap_or_default();
            // Here the bound is on the products needed for the coverage reached.
            let proven = board.front[..size].iter().rposition(|point| point.proven).map_or(0, |place| place + 1);
            lower_bound = proven.max(1).min(new.len());
        }
        let points = if self.options.front { &board.front[..] } else { &[] };
        let given = (1..=kept.len()).filter(|_| self.options.front).map(|size| (kept[..size].to_vec(), true));
        let front = given.chain(points.iter().map(|point| (self.ordered(&point.products, weights), point.proven)));
        let exhaustive = self.priorities.is_none() && !self.options.is_partial();
        let suite = Suite {
            products: if board.ordered { after_kept(&new) } else { self.ordered(&new, weights) },
            lower_bound: kept.len() + lower_bound,
            front: front.map(|(products, proven)| FrontPoint { products, coverage: 0.0, proven }).collect(),
            greedy_coverage: if self.options.front {
                self.yardstick.coverage(&after_kept(&board.greedy), &self.problem.scope)
            } else {
                Vec::new()
            },
            witnesses: if exhaustive { Vec::new() } else { self.products(&self.survey.products) },
            ..Suite::default()
        };
        verify::measure(self.problem, &self.yardstick, self.level(), self.described(suite))
    }
}

fn count_pairs(space: &Space, valid: &Tuples) -> u64 {
    let merged = bits::collect(space.literals(), (0..space.literals()).filter(|lit| space.multiplicity[lit / 2] > 1));
    let of_literal = |lit: usize| {
        let own = space.multiplicity[lit / 2];
        let extra: u64 =
            bits::common(valid.partners(lit), &merged).map(|other| space.multiplicity[other / 2] - 1).sum();
        let partners = bits::count(valid.partners(lit)) as u64 + extra;
        if partners == 0 { 0 } else { own * (partners - own) + 2 * space.pairs_behind(lit, lit) }
    };
    space.fixed_pairs() + (0..space.literals()).map(of_literal).sum::<u64>() / 2
}

fn count_triples(space: &Space, scope: &[usize], valid: &Tuples) -> u64 {
    let images = scope
        .iter()
        .enumerate()
        .flat_map(|(place, &feature)| [false, true].map(|on| (place, space.image(feature, on))));
    let lits: Vec<_> = images
        .filter_map(|(place, image)| match image {
            Image::Fixed(holds) => holds.then_some((place, None)),
            Image::Equals(lit) => Some((place, Some(lit))),
        })
        .collect();
    let after = |place: usize| &lits[lits.partition_point(|lit| lit.0 <= place)..];
    let is_valid = |lits: [Option<usize>; 3]| {
        lits[0].or(lits[1]).or(lits[2]).is_none_or(|any| valid.has(lits.map(|lit| lit.unwrap_or(any))))
    };
    let pairs = lits.iter().flat_map(|a| after(a.0).iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| after(b.0).iter().filter(|c| is_valid([a.1, b.1, c.1])).count() as u64).sum()
}

fn void(problem: &Problem, control: Control) -> Vec<String> {
    Explainer::new(&problem.model, &problem.cnf, control.untimed()).why_not(&[])
}

/// Answers are verified here, where their yardstick is. `progress` hears of those on the way.
pub fn solve(
    problem: &Problem,
    options: &Options,
    (name, parameters): (&str, &BTreeMap<String, String>),
    (control, search_seed): (Control, u64),
    warnings: &mut Warnings,
    progress: &(dyn Fn(Answer) + Sync),
) -> Result<Answer> {
    let (method, parameters) = choose(&METHODS, name, parameters)?;
    if name != "auto" && (options.strength == 3 || options.front || options.size.is_some()) {
        return Err(Error::input(format!(
            "{name} covers pairs one product at a time; strength 3, fronts and sizes need the method auto"
        )));
    } else if options.size.is_some_and(|size| size < problem.kept.len()) {
        return Err(Error::input("more products are kept than can be afforded"));
    }
    let Some(prepared) = Prepared::new(problem, options, &problem.kept, control, warnings)? else {
        return Ok(Answer::Void(void(problem, control)));
    };
    let Prepared { space, survey, known, priorities, .. } = &prepared;

    let mut required = if priorities.is_some() { survey.valid.emptied() } else { survey.valid.clone() };
    priorities.iter().flatten().for_each(|(product, _)| required.put_product(&space.visible(product), true));
    let counted = name != "auto"
        || priorities.is_some()
        || options.front
        || options.is_partial()
        || options.goal == Goal::Steepest;
    let mut weights = counted.then(|| Weights::new(space, &survey.valid, priorities.as_deref())).transpose()?;
    let total = weights.as_ref().map_or(0, Weights::total);
    let mut target = if options.level < 100.0 { least_reaching(total, prepared.level()) } else { total };
    for product in known {
        required.put_product(&space.visible(product), false);
        target -= weights.as_mut().map_or(0, |weights| weights.take(product));
    }
    let board = Shared::new(Board { lower_bound: known.is_empty().into(), ..Board::default() });
    let beat = || {
        if board.take_change() {
            let snapshot = board.read().clone();
            prepared.suite(&snapshot, weights.as_ref()).into_iter().for_each(|suite| progress(Answer::Suite(suite)));
        }
    };
    let nothing_left = if counted { target <= 0 } else { bits::is_empty(required.words()) };
    if nothing_left || problem.scope.len() < options.strength {
        board.write().offer(survey.products[..known.is_empty().into()].to_vec());
    } else {
        let (weighted, weights) = (priorities.is_some(), weights.as_ref());
        let outcome = control.seeded(search_seed).beating(&beat, |control| {
            method(&Run {
                space,
                survey,
                required: &required,
                weights,
                weighted,
                target,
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

/// The least weight whose share of `total` is at least `level`, as the coverage curve computes it.
fn least_reaching(total: i64, level: f64) -> i64 {
    let near = (total as f64 * level) as i64;
    ((near - 1).max(0)..total).find(|&weight| weight as f64 / total as f64 >= level).unwrap_or(total)
}

/// Verifies an answer from a link: its products, and that no valid pair escapes them.
pub fn recheck(
    problem: &Problem,
    options: &Options,
    answer: Answer,
    control: Control,
    warnings: &mut Warnings,
) -> Result<Answer> {
    let products = if let Answer::Suite(suite) = &answer { &suite.products[..] } else { &[] };
    verify::check_products(&problem.model, products)?;
    match (Prepared::new(problem, options, products, control, warnings)?, answer) {
        (None, _) => Ok(Answer::Void(void(problem, control))),
        (Some(_), Answer::Void(_)) => Err(Error::unverified("the model has products")),
        (Some(prepared), Answer::Suite(suite)) => {
            verify::measure(problem, &prepared.yardstick, prepared.level(), prepared.described(suite))
                .map(Answer::Suite)
        }
    }
}

fn plain_pairs(options: &Options) -> Options {
    Options { strength: 2, weights: None, ..options.clone() }
}

pub fn audit(problem: &Problem, options: &Options, control: Control, warnings: &mut Warnings) -> Result<Audit> {
    let options = plain_pairs(options);
    let prepared = Prepared::new(problem, &options, &problem.kept, control, warnings)?;
    let mut suite = Suite { products: problem.kept.clone(), kept: problem.kept.len(), ..Suite::default() };
    match prepared {
        Some(prepared) => {
            let coverage = prepared.yardstick.coverage(&suite.products, &problem.scope);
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
        covered_pairs: verify::first_covered(&suite.products, &problem.scope, 2).iter().sum(),
        missing: verify::missing_pairs(&suite.products, &suite.witnesses, &problem.scope, LISTED_PAIRS),
        invalid_products: problem.rejected.clone(),
        suite,
    })
}

/// `progress` hears of all but the number of products, which may take long.
pub fn inspect(problem: &Problem, control: Control, progress: &dyn Fn(Inspection)) -> Result<Inspection> {
    let limit = control.remaining();
    let valid_pairs = match Space::of(problem, control.untimed())? {
        Some(space) => count_pairs(&space, &construct::survey(&space, 2, &[], control.untimed())?.valid),
        None => 0,
    };
    let with_pairs = |inspection: Inspection| Inspection { valid_pairs, ..inspection };
    let control = control.untimed().within(limit);
    features::inspect(&problem.model, &problem.cnf, control, &|inspection| progress(with_pairs(inspection.clone())))
        .map(with_pairs)
}
