//! Poses feature models and parameter models as one problem, and keeps what is needed to speak of them in their own words.

mod features;
mod listing;
mod parameters;
mod posing;
mod products;

pub use features::Features;
use input::{Decimal, Error, Result, Scale, Source, Warnings, listed};
pub use listing::Listing;
use model::Imports;
pub use parameters::Parameters;
pub use products::{is_configuration, used_product_cells};
use search::Control;

use crate::options::Options;
use crate::problem::Problem;
use crate::test::{OPEN, Test, Weighted};

pub struct Files<'a> {
    pub model: &'a Source,
    pub imports: Imports<'a>,
    pub priorities: Option<&'a Source>,
    /// Tables and configurations that make one suite.
    pub suite: Vec<&'a Source>,
    /// Whether that suite is to be measured, rather than kept and added to.
    pub is_audit: bool,
}

pub enum Model {
    Features(Box<Features>),
    Parameters(Box<Parameters>),
}

/// A model with the user's tests, and the problem that they pose.
pub struct Instance {
    pub model: Model,
    pub(crate) problem: Problem,
    /// `None` where it is mixed.
    pub(crate) strength: Option<usize>,
    /// The places of the user's invalid tests.
    pub(crate) rejected: Vec<usize>,
}

/// One of the user's tests.
struct Listed {
    /// `None` for an invalid one.
    test: Option<Test>,
    weight: Decimal,
}

impl Instance {
    pub fn read(files: &Files, options: &Options, control: Control, warnings: &mut Warnings) -> Result<Self> {
        options.check()?;
        let mut instance = if has_parameters(files.model, options) {
            Parameters::pose(files, options, warnings)?
        } else {
            let model = model::read(files.model, files.imports, warnings)?;
            Self::of_features(model, options)?
        };
        if let Some(source) = files.priorities {
            let rows = instance.read_tests(&[source], Use::Priorities, control, warnings)?;
            source.locate(instance.problem.set_priorities(source.locate(weighted(rows, warnings))?))?;
        }
        let usage = if files.is_audit { Use::Audit } else { Use::Kept };
        for (place, row) in instance.read_tests(&files.suite, usage, control, warnings)?.into_iter().enumerate() {
            match row.test {
                Some(test) => instance.problem.kept.push(test),
                None => instance.rejected.push(place),
            }
        }
        Ok(instance)
    }

    fn read_tests(
        &self,
        sources: &[&Source],
        usage: Use,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Vec<Listed>> {
        match &self.model {
            Model::Features(features) => features.read_tests(sources, usage, control, warnings),
            Model::Parameters(parameters) => parameters.read_tests(&self.problem, sources, usage, control, warnings),
        }
    }

    pub fn has_features(&self) -> bool {
        matches!(self.model, Model::Features(_))
    }

    /// Whether some kept test has any.
    pub fn has_open_cells(&self) -> bool {
        self.problem.has_open_cells()
    }

    /// Also in the user's tests, but not in how the files were written.
    pub fn is_same(&self, other: &Self) -> bool {
        let has_same_names = match (&self.model, &other.model) {
            (Model::Parameters(own), Model::Parameters(other)) => {
                (&own.listing.parameters, &own.listing.inclusions)
                    == (&other.listing.parameters, &other.listing.inclusions)
            }
            _ => true,
        };
        has_same_names
            && self.problem.clauses == other.problem.clauses
            && (&self.problem.priorities, &self.problem.kept) == (&other.problem.priorities, &other.problem.kept)
    }

    /// A parameter model's priorities as a table with a header: each test's values, and then its weight.
    pub fn table_of_priorities(&self) -> Option<Vec<Vec<String>>> {
        let Model::Parameters(parameters) = &self.model else { return None };
        let parameters = &parameters.model.parameters;
        let header = parameters.iter().map(|parameter| parameter.name.clone()).chain(["weight".to_owned()]).collect();
        let row = |Weighted { test, weight }: &Weighted<Test>| {
            let values = parameters.iter().zip(test.values(parameters.len()));
            let names = values.map(|(parameter, value)| parameter.values[usize::from(value)].name().to_owned());
            names.chain([weight.to_string()]).collect()
        };
        Some([header].into_iter().chain(self.problem.priorities.as_ref()?.iter().map(row)).collect())
    }

    /// What its tests are called.
    pub(crate) fn noun(&self) -> &'static str {
        if self.has_features() { "product" } else { "test" }
    }

    /// Judges the rules as they were written, on all whole tests.
    pub(crate) fn check_rules(&self, tests: &[Test]) -> Result<()> {
        let broken_rule = |test: &Test| match &self.model {
            Model::Features(features) => {
                features.model.broken_rule(&|feature| test.has(feature)).map(|rule| features.model.describe(rule))
            }
            Model::Parameters(parameters) => {
                parameters.model.broken_rule(&test.values(self.problem.parameters())).map(|rule| rule.text.clone())
            }
        };
        match tests.iter().filter(|test| test.is_whole()).find_map(broken_rule) {
            Some(rule) => Err(Error::unverified(format!("a {} breaks the rule: {rule}", self.noun()))),
            None => Ok(()),
        }
    }

    /// The rules that leave the model without tests.
    pub(crate) fn contradiction(&self, control: Control) -> Vec<String> {
        match &self.model {
            Model::Features(features) => features.contradiction(control),
            Model::Parameters(parameters) => parameters.contradiction(&self.problem, control),
        }
    }

    /// The names of the parameters that some kept test leaves open.
    pub(crate) fn open_parameters(&self) -> String {
        let is_open = |&parameter: &usize| self.problem.kept.iter().any(|test| test.value(parameter) == OPEN);
        match &self.model {
            Model::Features(features) => {
                listed(features.scope.iter().copied().filter(is_open).map(|feature| features.model.name(feature)))
            }
            Model::Parameters(parameters) => listed(
                (0..self.problem.parameters()).filter(is_open).map(|place| &parameters.model.parameters[place].name),
            ),
        }
    }
}

/// What the user's tests are for.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Priorities,
    Kept,
    Audit,
}

/// A file that cannot be read as text gets its error from the feature models' readers.
fn has_parameters(source: &Source, options: &Options) -> bool {
    let has_cells = matches!(source.form, input::Form::Sheets | input::Form::Typed);
    let is_told = options.reading.pict.is_some() || options.reading.layout.is_some() || has_cells;
    is_told || source.text(&mut Vec::new()).is_ok_and(|text| !model::is_model(&source.name, &text))
}

fn weighted(rows: Vec<Listed>, warnings: &Warnings) -> Result<Vec<Weighted<Test>>> {
    let (tests, weights): (Vec<Test>, Vec<Decimal>) =
        rows.into_iter().filter_map(|row| Some((row.test?, row.weight))).unzip();
    let weights = Scale::fit(&weights, "weights")?.units;
    let mut weighted: Vec<_> = tests.into_iter().zip(weights).map(|(test, weight)| Weighted { test, weight }).collect();
    weighted.retain(|priority| priority.weight > 0);
    if weighted.is_empty() {
        let first = warnings.last().map_or(String::new(), |warning| format!(". {warning}"));
        return Err(Error::input(format!("no valid row has a weight above 0{first}")));
    }
    Ok(weighted)
}
