//! Parameters with their values, and the rules that a test must keep.

use input::{Error, Result, excerpt, limits, listed, suggestion};
use serde::{Deserialize, Serialize};

use super::condition::Condition;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Value {
    /// As they are printed. Tests take turns with them.
    pub names: Vec<String>,
    pub weight: u32,
    /// Out of range, so that a test may have one such value at most.
    pub is_negative: bool,
    /// Where the file says that it is no text: a number, a truth value or an object, as JSON.
    pub json: Option<String>,
}

impl Value {
    pub fn named(name: &str) -> Self {
        Self { names: vec![name.to_owned()], weight: 1, is_negative: false, json: None }
    }

    pub fn truths() -> Vec<Self> {
        vec![Self::named("true"), Self::named("false")]
    }

    pub fn name(&self) -> &str {
        &self.names[0]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub name: String,
    pub values: Vec<Value>,
    /// Where it differs from the model's.
    pub strength: Option<usize>,
    /// An expected result, which the rules decide and which is not combined.
    pub is_outcome: bool,
}

impl Parameter {
    /// Fails where a rule names a value that is none of these, but close to one. Such a rule would never apply.
    pub fn check_spelling(&self, written: &str) -> Result<()> {
        match suggestion(written, self.values.iter().map(Value::name)) {
            meant if meant.is_empty() => Ok(()),
            meant => Err(Error::input(format!("{} has no value {}{meant}", self.name, excerpt(written)))),
        }
    }

    /// By any name, and failing that in another case.
    pub fn find(&self, name: &str) -> Option<usize> {
        let exactly = self.values.iter().position(|value| value.names.iter().any(|own| own == name));
        exactly.or_else(|| {
            let name = name.to_lowercase();
            self.values.iter().position(|value| value.names.iter().any(|own| own.to_lowercase() == name))
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// As the user wrote it, with its place.
    pub text: String,
    pub condition: Condition,
}

/// The letters of a rule that messages show.
const LONGEST_RULE: usize = 200;

impl Rule {
    pub fn new(text: &str, line: usize, condition: Condition) -> Self {
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut text: String = words.chars().take(LONGEST_RULE).collect();
        if text.len() < words.len() {
            text.push('…');
        }
        Self { text: if line > 0 { format!("{text} (line {line})") } else { text }, condition }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub members: Vec<usize>,
    /// `None` for the model's.
    pub strength: Option<usize>,
    /// As in PICT, the other tuples take one member at most.
    pub is_sub_model: bool,
}

/// A test as a file has it.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenTest {
    /// The file and the line.
    pub place: String,
    /// For each parameter, its value's place. `None` where it is left open.
    pub cells: Vec<Option<usize>>,
}

/// What an entry of a workflow's `include` adds to the jobs. It changes no test, and the export carries it over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inclusion {
    /// The values of the tests that get the fields, with `None` for any. Without cells, they are a job of their own.
    pub cells: Option<Vec<Option<usize>>>,
    /// Each a key, and its value as JSON.
    pub fields: Vec<[String; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ParameterModel {
    pub parameters: Vec<Parameter>,
    /// Conditions that others refer to. Each refers only to earlier ones.
    pub terms: Vec<Condition>,
    /// Conditions that hold in every test, and help propagation through the terms.
    pub hints: Vec<Condition>,
    pub rules: Vec<Rule>,
    pub groups: Vec<Group>,
    /// The tests that the file itself asks for.
    pub seeds: Vec<WrittenTest>,
    pub inclusions: Vec<Inclusion>,
    /// What kind of file this was.
    pub format: String,
    /// Whether a rule may name a value that looks mistyped.
    pub(super) is_lenient: bool,
    values: usize,
    compared: usize,
}

impl ParameterModel {
    pub fn of_format(format: impl Into<String>) -> Self {
        Self { format: format.into(), ..Self::default() }
    }

    /// A value that is listed twice counts once.
    pub fn add(&mut self, mut parameter: Parameter, warnings: &mut Vec<String>) -> Result<()> {
        let name = excerpt(&parameter.name);
        if self.parameters.iter().any(|known| known.name == parameter.name) {
            return Err(Error::input(format!("the parameter {name} is defined twice")));
        } else if parameter.values.is_empty() {
            return Err(Error::input(format!("the parameter {name} has no values")));
        } else if parameter.values.iter().all(|value| value.is_negative) {
            return Err(Error::input(format!("the parameter {name} has only negative values")));
        }
        limits::check(self.values + parameter.values.len(), limits::VALUES, "values")?;
        let mut seen = rustc_hash::FxHashSet::default();
        let mut seen_again = rustc_hash::FxHashSet::default();
        let mut repeated = Vec::new();
        for value in std::mem::take(&mut parameter.values) {
            if seen.insert(value.names.clone()) {
                parameter.values.push(value);
            } else if seen_again.insert(value.names.clone()) {
                repeated.push(excerpt(value.name()));
            }
        }
        if !repeated.is_empty() {
            warnings.push(format!(
                "{} lists {} more than once; each value counts once.",
                parameter.name,
                listed(repeated)
            ));
        }
        self.values += parameter.values.len();
        self.parameters.push(parameter);
        Ok(())
    }

    /// By name, and failing that in another case.
    pub fn position(&self, name: &str) -> Option<usize> {
        let exactly = self.parameters.iter().position(|parameter| parameter.name == name);
        exactly.or_else(|| {
            self.parameters.iter().position(|parameter| parameter.name.to_lowercase() == name.to_lowercase())
        })
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.position(name).ok_or_else(|| self.no_such_parameter(name))
    }

    pub fn no_such_parameter(&self, name: &str) -> Error {
        let meant = suggestion(name, self.parameters.iter().map(|parameter| &*parameter.name));
        Error::input(format!("the model has no parameter {}{meant}", excerpt(name)))
    }

    /// That a parameter has one of the values for which `holds` does.
    pub fn among(&self, parameter: usize, holds: impl FnMut(usize) -> bool) -> Condition {
        Condition::Among { parameter, holds: (0..self.parameters[parameter].values.len()).map(holds).collect() }
    }

    /// That two different parameters have values for which `holds` does.
    pub fn related(&mut self, left: usize, right: usize, holds: impl Fn(usize, usize) -> bool) -> Result<Condition> {
        let [lefts, rights] = [left, right].map(|parameter| self.parameters[parameter].values.len());
        self.count_compared(lefts * rights)?;
        let holds = (0..lefts).map(|first| (0..rights).map(|second| holds(first, second)).collect()).collect();
        Ok(Condition::Related { left, right, holds })
    }

    pub fn count_compared(&mut self, values: usize) -> Result<()> {
        self.compared = self.compared.saturating_add(values);
        limits::check(self.compared, limits::COMPARED_VALUES, "values for the rules to compare")
    }

    /// Readers call this wherever a rule names a parameter.
    pub fn count_use(&mut self, parameter: usize) -> Result<()> {
        self.count_compared(self.parameters[parameter].values.len())
    }

    /// A short condition that means the same, to use many times.
    pub fn term(&mut self, condition: Condition) -> Condition {
        self.terms.push(condition);
        Condition::Term(self.terms.len() - 1)
    }

    /// The first rule that a test breaks, judged on the model itself rather than on clauses.
    pub fn broken_rule(&self, test: &[u16]) -> Option<&Rule> {
        let mut terms = Vec::new();
        for term in &self.terms {
            terms.push(term.holds(test, &terms));
        }
        self.rules.iter().find(|rule| !rule.condition.holds(test, &terms))
    }
}
