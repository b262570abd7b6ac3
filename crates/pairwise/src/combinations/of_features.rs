//! A feature model as parameters of two values each: unselected, then selected.

use input::{Error, Result, Warnings};
use search::{Control, Var};

use super::due::{self, Layer};
use super::problem::{self, OPEN, Problem, Setting, Test};
use super::solve::{Measured, Solver, check_question};
use crate::audit::{plain_pairs, warn_of_open_cells};
use crate::methods::prepared::Prepared;
use crate::solve::{void, warn_of_filling};
use crate::{Answer, Audit, Choice, Options, Product, Suite, Tuples};

pub struct OfFeatures {
    pub features: crate::Problem,
    problem: Problem,
    strength: Option<usize>,
}

impl OfFeatures {
    pub fn new(features: crate::Problem, options: &Options) -> Result<Self> {
        let count = features.model.len();
        let mut layers = vec![Layer::among(options.strength, features.scope.iter().copied())];
        layers.append(&mut due::of_groups(&options.groups, |name| features.model.find(name))?);
        let choice = |lit| problem::Choice { lit: Some(lit), extra_weight: 0, is_negative: false };
        let kept = |(place, product): (usize, &Product)| {
            let is_open = |feature: usize| features.open.get(place).is_some_and(|open| open.has(feature));
            (0..count).map(|feature| if is_open(feature) { OPEN } else { product.has(feature).into() }).collect()
        };
        let problem = Problem {
            choices: Var::below(count).map(|var| vec![choice(var.negative()), choice(var.positive())]).collect(),
            variables: features.cnf.variables,
            clauses: features.cnf.clauses.clone(),
            sets: due::sets(&layers, &vec![2; count])?,
            kept: features.kept.iter().enumerate().map(kept).collect(),
        };
        Ok(Self { features, problem, strength: due::strength(&layers) })
    }

    /// What every suite says of pairs, whatever it covers.
    fn blank(&self, options: &Options, control: Control) -> Result<Suite> {
        let options = plain_pairs(options);
        let prepared = Prepared::new(&self.features, &options, &[], control, &mut Vec::new())?;
        Ok(prepared.map_or_else(Suite::default, |prepared| {
            prepared.described(Suite { witnesses: prepared.products(&prepared.survey.products), ..Suite::default() })
        }))
    }

    fn suite(&self, blank: &Suite, measured: &Measured) -> Result<Suite> {
        let products = |tests: &[Test]| -> Result<Vec<Product>> {
            let products: Vec<Product> =
                tests.iter().map(|test| Product::new(test.len(), |feature| test[feature] == 1)).collect();
            crate::verify::check_products(&self.features.model, &products).map(|()| products)
        };
        products(&measured.witnesses)?;
        Ok(Suite { products: products(&measured.tests)?, ..self.described(blank, measured) })
    }

    fn tests(&self, products: &[Product]) -> Vec<Test> {
        let test =
            |product: &Product| (0..self.features.model.len()).map(|feature| product.has(feature).into()).collect();
        products.iter().map(test).collect()
    }

    fn described(&self, blank: &Suite, measured: &Measured) -> Suite {
        let valid = measured.measure.valid_tuples;
        Suite {
            lower_bound: measured.lower_bound,
            coverage: measured.measure.coverage.clone(),
            tuples: Some(Tuples { strength: self.strength, valid }),
            ..blank.clone()
        }
    }

    /// `start` is empty, or a valid answer to go on from.
    pub fn solve(
        &self,
        options: &Options,
        method: &str,
        start: &[Product],
        control: Control,
        warnings: &mut Warnings,
        progress: &(dyn Fn(Answer) + Sync),
    ) -> Result<Answer> {
        check_question(options, method, self.features.priorities.is_some())?;
        let Some(solver) = Solver::new(&self.problem, options, control)? else {
            return Ok(Answer::Void(void(&self.features, control)));
        };
        warn_of_filling(&self.features, warnings);
        let blank = self.blank(options, control)?;
        let show = |measured: Measured| {
            if let Ok(suite) = self.suite(&blank, &measured) {
                progress(Answer::Suite(suite));
            }
        };
        self.suite(&blank, &solver.solve(&self.tests(start), control, &show)?).map(Answer::Suite)
    }

    pub fn recheck(
        &self,
        options: &Options,
        answer: Answer,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Answer> {
        let Some(solver) = Solver::new(&self.problem, options, control)? else {
            return Ok(Answer::Void(void(&self.features, control)));
        };
        let Answer::Suite(suite) = answer else { return Err(Error::unverified("the model has products")) };
        warn_of_filling(&self.features, warnings);
        let measured = solver.recheck(self.tests(&suite.products), suite.lower_bound, control)?;
        self.suite(&self.blank(options, control)?, &measured).map(Answer::Suite)
    }

    pub fn audit(&self, options: &Options, control: Control, warnings: &mut Warnings) -> Result<Audit> {
        let Some(solver) = Solver::new(&self.problem, options, control)? else {
            return crate::audit(&self.features, options, control, warnings);
        };
        warn_of_open_cells(&self.features, warnings);
        let measured = solver.audit(self.problem.kept.clone(), control)?;
        let choice = |setting: &Setting| Choice { feature: setting.parameter, selected: setting.value == 1 };
        let suite = self.described(&self.blank(options, control)?, &measured);
        crate::verify::check_products(&self.features.model, &self.features.kept)?;
        Ok(Audit {
            suite: Suite { products: self.features.kept.clone(), open: self.features.open.clone(), ..suite },
            covered: measured.measure.covered_tuples,
            invalid_products: self.features.rejected.clone(),
            missing: measured.measure.missing.iter().map(|tuple| tuple.iter().map(choice).collect()).collect(),
        })
    }
}
