//! A parameter model as a problem, and what is said of its tests in the model's own words.

use input::{Decimal, Error, Result, Source, Warnings, listed, plural};
use model::parameters::suite::ReadTest;
use model::parameters::{self, Clauses, ParameterModel};
use model::{Cnf, Explainer, Rule};
use search::{Control, Lit, Walker};

use super::listing::Listing;
use super::{Files, Instance, Listed, Model, Use, posing};
use crate::answer::Impossible;
use crate::options::Options;
use crate::problem::{Choice, Due, Problem, due};
use crate::test::{OPEN, Setting, Test};

/// How many impossible values or invalid tests get a warning of their own, and the time for finding their causes.
const EXPLAINED: usize = 20;
const EXPLAINING_SECONDS: f64 = 2.0;

pub struct Parameters {
    pub(super) model: ParameterModel,
    cnf: Cnf,
    pub listing: Listing,
}

impl Parameters {
    pub(super) fn pose(files: &Files, options: &Options, warnings: &mut Warnings) -> Result<Instance> {
        let source = files.model;
        let mut model = parameters::read(source, &options.reading, warnings)?;
        let summary = summary(&model);
        posing::add_rules(&mut model, options)?;
        let (layers, sub_models) = source.locate(posing::layers(&model, options))?;
        let sizes: Vec<usize> = model.parameters.iter().map(|parameter| parameter.values.len()).collect();
        let mut values = model.parameters.iter().flat_map(|parameter| &parameter.values);
        // Without rules, the constructions of arrays do better than the search for features, which also goes by the clock.
        let are_like_features = !model.rules.is_empty()
            && !options.repeatable
            && sizes.iter().all(|&size| size == 2)
            && values.all(|value| value.weight == 1 && !value.is_negative);
        let due = source.locate(Due::of(&layers, &sizes, are_like_features))?;
        let clauses = source.locate(Clauses::of(&model))?;
        let choices = |parameter: usize| {
            let choice = |(place, value): (usize, &parameters::Value)| Choice {
                lit: clauses.lit(parameter, place),
                extra_weight: value.weight - 1,
                is_negative: value.is_negative,
            };
            model.parameters[parameter].values.iter().enumerate().map(choice).collect()
        };
        let problem = Problem {
            choices: (0..sizes.len()).map(choices).collect(),
            variables: clauses.cnf.variables,
            clauses: clauses.cnf.clauses.clone(),
            due,
            sub_models,
            ..Problem::default()
        };
        let strength = due::strength(&layers);
        let format = parameters::format(source, &options.reading)?;
        let listing = Listing {
            parameters: model.parameters.clone(),
            layers,
            format,
            inclusions: model.inclusions.clone(),
            summary,
        };
        let model = Model::Parameters(Box::new(Self { model, cnf: clauses.cnf, listing }));
        Ok(Instance { model, problem, strength, rejected: Vec::new() })
    }

    /// A suite's table without the columns that are no parameter's.
    pub fn used_cells(&self, suite: &Source) -> Result<Vec<Vec<String>>> {
        parameters::suite::used_cells(suite, &self.model)
    }

    /// In a kept test, the cell of an unknown value is left open, as in PICT's seeding. Any other such test is invalid.
    pub(super) fn read_tests(
        &self,
        problem: &Problem,
        sources: &[&Source],
        usage: Use,
        control: Control,
        warnings: &mut Warnings,
    ) -> Result<Vec<Listed>> {
        let mut written = Vec::new();
        for source in sources {
            written.append(&mut parameters::suite::read(source, &self.model, usage == Use::Priorities, warnings)?);
        }
        let seeds = self.model.seeds.iter().filter(|_| usage == Use::Kept);
        written.extend(seeds.map(|test| ReadTest { test: test.clone(), unknown: Vec::new(), weight: Decimal::ZERO }));
        if written.is_empty() {
            return Ok(Vec::new());
        }
        let mut walker = Walker::solve(self.cnf.variables, &self.cnf.clauses, control.untimed())?;
        let mut explainer = self.explainer(control);
        let mut rows = Vec::new();
        let mut notes = Vec::new();
        for ReadTest { test: own, unknown, weight } in written {
            let test = Test::Values(own.cells.iter().map(|cell| cell.map_or(OPEN, |value| value as u16)).collect());
            let literals = problem.literals(&test);
            let fault = if usage != Use::Kept && !unknown.is_empty() {
                listed(&unknown)
            } else if problem.negatives(&test).count() > 1 {
                "it has two negative values".to_owned()
            } else if !walker.as_mut().map_or(Ok(false), |walker| walker.allows(&literals))? {
                let rules =
                    if notes.len() < EXPLAINED { self.rules_against(&mut explainer, &literals) } else { Vec::new() };
                format!("it breaks {}", in_words(&rules))
            } else {
                if !unknown.is_empty() {
                    notes.push(format!("{}: {}, so that was left open.", own.place, listed(&unknown)));
                }
                if usage == Use::Priorities {
                    rows.push(Listed { test: Some(self.whole(problem, test, &own.place, walker.as_mut())?), weight });
                } else if usage == Use::Audit || own.cells.iter().any(Option::is_some) {
                    rows.push(Listed { test: Some(test), weight });
                }
                continue;
            };
            notes.push(format!("{}: this test was left out, because {fault}.", own.place));
            rows.push(Listed { test: None, weight });
        }
        let more = notes.len().saturating_sub(EXPLAINED);
        warnings.extend(notes.into_iter().take(EXPLAINED));
        if more > 0 {
            warnings.push(format!("The same goes for {} more.", plural(more, "test")));
        }
        Ok(rows)
    }

    /// A prioritised test may leave open only the parameters that do not count. `walker` has just allowed it.
    fn whole(&self, problem: &Problem, test: Test, place: &str, walker: Option<&mut Walker>) -> Result<Test> {
        let mut values = test.values(problem.parameters());
        for parameter in (0..values.len()).filter(|&parameter| test.value(parameter) == OPEN) {
            if self
                .listing
                .layers
                .iter()
                .flat_map(|layer| &layer.units)
                .flatten()
                .any(|&member| usize::from(member) == parameter)
            {
                let name = &self.model.parameters[parameter].name;
                return Err(Error::input(format!("{place}: a prioritised test needs a value for {name}")));
            }
            let holds = |choice: &Choice| match choice.lit.zip(walker.as_deref()) {
                Some((lit, walker)) => walker.witnessed(lit.var()) == lit,
                None => !choice.is_negative,
            };
            values[parameter] = problem.choices[parameter].iter().position(holds).unwrap_or(0) as u16;
        }
        Ok(Test::Values(values))
    }

    fn rules_against(&self, explainer: &mut Explainer, wanted: &[Lit]) -> Vec<String> {
        let text = |rule: Rule| {
            if let Rule::Constraint(place) = rule { Some(self.model.rules[place].text.clone()) } else { None }
        };
        explainer.rules_against(wanted).into_iter().filter_map(text).collect()
    }

    fn explainer<'a>(&self, control: Control<'a>) -> Explainer<'a> {
        Explainer::new(&self.cnf, control.untimed().within(EXPLAINING_SECONDS))
    }

    pub(super) fn contradiction(&self, problem: &Problem, control: Control) -> Vec<String> {
        let rules = self.rules_against(&mut self.explainer(control), &problem.facts(None));
        if rules.is_empty() {
            self.model.rules.iter().take(EXPLAINED).map(|rule| rule.text.clone()).collect()
        } else {
            rules
        }
    }

    /// The values that no test can have. `witnesses` show most of the others.
    pub(crate) fn impossible(
        &self,
        problem: &Problem,
        witnesses: &[Test],
        control: Control,
    ) -> Result<Vec<Impossible>> {
        let mut is_seen: Vec<Vec<bool>> = problem.choices.iter().map(|choices| vec![false; choices.len()]).collect();
        for Setting { parameter, value } in witnesses.iter().flat_map(|test| test.settings(problem.parameters())) {
            is_seen[parameter][usize::from(value)] = true;
        }
        let mut unseen: Vec<Setting> =
            problem.settings().filter(|setting| !is_seen[setting.parameter][usize::from(setting.value)]).collect();
        if !unseen.is_empty() {
            drop_possible(problem, &mut unseen, control)?;
        }
        let mut explainer = None;
        let explained = |(place, setting): (usize, Setting)| {
            let mut rules = Vec::new();
            if place < EXPLAINED {
                let mut literals = problem.facts(Some(setting));
                literals.extend(problem.choice(setting).lit);
                rules = self.rules_against(explainer.get_or_insert_with(|| self.explainer(control)), &literals);
            }
            Impossible { setting, rules }
        };
        Ok(unseen.into_iter().enumerate().map(explained).collect())
    }

    pub(crate) fn warn_of(&self, impossible: &[Impossible], warnings: &mut Warnings) {
        for Impossible { setting, rules } in impossible.iter().take(EXPLAINED) {
            let name = &self.model.parameters[setting.parameter].name;
            warnings.push(format!(
                "No test can have {name} = {}, because of {}.",
                self.listing.name(*setting),
                in_words(rules)
            ));
        }
        if impossible.len() > EXPLAINED {
            warnings.push(format!("No test can have {} more.", plural(impossible.len() - EXPLAINED, "value")));
        }
    }

    /// Each a test, and an outcome that the rules do not decide in it.
    pub(crate) fn undecided(&self, tests: &[Test]) -> Vec<[usize; 2]> {
        let mut undecided = Vec::new();
        for (parameter, own) in self.model.parameters.iter().enumerate().filter(|(_, own)| own.is_outcome) {
            for (place, test) in tests.iter().enumerate().filter(|(_, test)| test.is_whole()) {
                let mut other = test.values(self.model.parameters.len());
                let fits = |&value: &u16| {
                    other[parameter] = value;
                    self.model.broken_rule(&other).is_none()
                };
                if (0..own.values.len() as u16).filter(fits).count() > 1 {
                    undecided.push([place, parameter]);
                }
            }
        }
        undecided
    }
}

fn in_words(rules: &[String]) -> String {
    if rules.is_empty() { "the rules".to_owned() } else { rules.join("; ") }
}

/// Drops the values that some test can have, be it one with a negative value.
fn drop_possible(problem: &Problem, settings: &mut Vec<Setting>, control: Control) -> Result<()> {
    let Some(mut walker) = Walker::solve(problem.variables, &problem.clauses, control.untimed())? else {
        return Ok(());
    };
    for negative in [None].into_iter().chain(problem.negative_settings().map(Some)) {
        walker.reset();
        if !walker.decide(&problem.facts(negative))? {
            continue;
        }
        for setting in std::mem::take(settings) {
            let Choice { lit, is_negative, .. } = problem.choice(setting);
            let belongs = negative
                .filter(|negative| negative.parameter == setting.parameter)
                .map_or(!is_negative, |own| own == setting);
            if !(belongs && walker.allows(lit.as_slice())?) {
                settings.push(setting);
            }
        }
    }
    Ok(())
}

fn summary(model: &ParameterModel) -> String {
    let values = || model.parameters.iter().flat_map(|parameter| &parameter.values);
    let mut counts = vec![plural(model.parameters.len(), "parameter"), plural(values().count(), "value")];
    let further = [
        (values().filter(|value| value.is_negative).count(), "negative value"),
        (model.rules.len(), "rule"),
        (model.groups.len(), "group"),
    ];
    counts.extend(further.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| plural(count, noun)));
    let further_jobs = match model.inclusions.iter().filter(|inclusion| inclusion.cells.is_none()).count() {
        0 => String::new(),
        jobs => format!("; include adds {} to the tests in the export for GitHub", plural(jobs, "job")),
    };
    format!("{}: {}{further_jobs}", model.format, counts.join(", "))
}
