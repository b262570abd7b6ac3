//! The three things to do with a problem: solve it, check a stored answer, and audit the user's tests.

use input::{Error, Result};
use search::Control;

use super::methods::{self, End, Ending, Found, Part, SuiteSearch};
use super::problem::{Problem, Test};
use super::sub_models::{Bundled, SubModels, unbundled};
use super::verify::{self, Measure};
use crate::{Goal, Options};

/// About two seconds' worth.
const REPEATABLE_WORK: u64 = 2_000_000_000;

/// Tests whose coverage has been checked. The model's own rules are still to be judged on them.
pub struct Measured {
    pub tests: Vec<Test>,
    pub lower_bound: usize,
    /// Empty where the tests cover all.
    pub witnesses: Vec<Test>,
    pub measure: Measure,
}

pub struct Solver<'a> {
    problem: &'a Problem,
    options: &'a Options,
    pub parts: Vec<Part<'a>>,
}

/// Refuses what only the methods for a feature model's pairs can do.
pub fn check_question(options: &Options, method: &str, has_priorities: bool) -> Result<()> {
    let unavailable = [
        (method != "auto", "a method other than auto"),
        (options.front, "a front"),
        (options.goal == Goal::Steepest, "the steepest curve"),
        (has_priorities || options.weights.is_some(), "a list of weighted products"),
    ];
    match unavailable.into_iter().find(|&(is_asked, _)| is_asked) {
        Some((_, what)) => Err(Error::input(format!("{what} needs a feature model at strength 2, without groups"))),
        None => Ok(()),
    }
}

impl<'a> Solver<'a> {
    /// `None` where no test without a negative value keeps the rules.
    pub fn new(problem: &'a Problem, options: &'a Options, control: Control) -> Result<Option<Self>> {
        let parts = methods::parts(problem, control.untimed())?;
        let has_tests = parts.first().is_some_and(|part| part.negative.is_none());
        Ok(has_tests.then_some(Self { problem, options, parts }))
    }

    pub fn solve(&self, start: &[Test], control: Control, progress: &(dyn Fn(Measured) + Sync)) -> Result<Measured> {
        let options = self.options;
        if options.size.is_some_and(|size| size < self.problem.kept.len()) {
            return Err(Error::input("more tests are kept than can be afforded"));
        }
        let end = options.size.map(End::Size).or((options.level < 100.0).then_some(End::Level(options.level / 100.0)));
        let ending = if options.repeatable { Ending::AfterWork(REPEATABLE_WORK) } else { Ending::ByTheClock };
        let show = |found: Found| {
            if let Ok(measured) = self.checked(found) {
                progress(measured);
            }
        };
        let search = SuiteSearch::new(&self.parts, control)?;
        if !start.is_empty() && !options.is_partial() {
            search.go_on_from(start);
        }
        self.checked(search.run(end, ending, control, &show)?)
    }

    /// A complete suite, in which each set-up of a sub-model counts as one value.
    pub fn solve_bundled(
        &self,
        sub_models: &SubModels,
        control: Control,
        progress: &(dyn Fn(Measured) + Sync),
    ) -> Result<Measured> {
        let plain = SuiteSearch::new(&self.parts, control)?;
        let Bundled { problem, is_general } = sub_models.bundle(self.problem, plain.witnesses(), control)?;
        let measure = |bundled: Measured| {
            let found = plain.adopted(&unbundled(bundled.tests, self.problem));
            let lower_bound = found.lower_bound.max(if is_general { bundled.lower_bound } else { 0 });
            self.checked(Found { lower_bound, ..found })
        };
        let solver =
            Solver::new(&problem, self.options, control)?.ok_or_else(|| Error::internal("no set-up has a test"))?;
        measure(solver.solve(&[], control, &|bundled| measure(bundled).map_or((), progress))?)
    }

    pub fn recheck(&self, tests: Vec<Test>, lower_bound: usize, control: Control) -> Result<Measured> {
        self.checked(Found { tests, lower_bound, witnesses: &methods::survey(&self.parts, control)? })
    }

    /// The tests may have open cells.
    pub fn audit(&self, tests: Vec<Test>, control: Control) -> Result<Measured> {
        let witnesses = methods::survey(&self.parts, control)?;
        Ok(Measured { measure: verify::measure(self.problem, &tests, &witnesses), tests, lower_bound: 0, witnesses })
    }

    fn checked(&self, Found { tests, lower_bound, witnesses }: Found) -> Result<Measured> {
        verify::check_shape(self.problem, &tests)?;
        let measure = verify::measure(self.problem, &tests, witnesses);
        let level = if self.options.size.is_some() { 0.0 } else { self.options.level / 100.0 };
        if !measure.coverage.last().is_some_and(|&reached| reached >= level) {
            return Err(Error::unverified("the suite does not cover what it should"));
        } else if lower_bound > tests.len() || self.options.size.is_some_and(|size| size < tests.len()) {
            return Err(Error::unverified("the suite is smaller than its bound, or larger than was asked"));
        }
        let witnesses = if measure.missing.is_empty() { Vec::new() } else { witnesses.to_vec() };
        Ok(Measured { tests, lower_bound, witnesses, measure })
    }
}
