//! A named method and the parameters that users may change.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use input::{Error, Result, excerpt};

pub struct Method<Run> {
    pub info: MethodInfo,
    pub run: Run,
}

#[derive(Clone, Copy)]
pub struct MethodInfo {
    pub name: &'static str,
    pub title: &'static str,
    /// Whether the seed changes the answer's quality, so that a comparison needs many runs.
    pub random: bool,
    pub parameters: &'static [Parameter],
}

impl<Run> Method<Run> {
    pub const fn new(name: &'static str, title: &'static str, parameters: &'static [Parameter], run: Run) -> Self {
        Self { info: MethodInfo { name, title, random: false, parameters }, run }
    }

    pub const fn random(mut self) -> Self {
        self.info.random = true;
        self
    }
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub help: &'static str,
    pub default: &'static str,
    /// Empty for a number.
    pub choices: &'static [&'static str],
    low: f64,
    high: f64,
}

impl Parameter {
    pub const fn number(
        name: &'static str,
        default: &'static str,
        range: RangeInclusive<f64>,
        help: &'static str,
    ) -> Self {
        Self { name, help, default, choices: &[], low: *range.start(), high: *range.end() }
    }

    /// The first choice is the default.
    pub const fn choice(name: &'static str, choices: &'static [&'static str], help: &'static str) -> Self {
        Self { name, help, default: choices[0], choices, low: 0.0, high: 0.0 }
    }

    fn check(&self, text: &str) -> Result<()> {
        let Self { low, high, .. } = *self;
        let wanted = if self.choices.is_empty() {
            if text.parse().is_ok_and(|number: f64| (low..=high).contains(&number)) {
                return Ok(());
            }
            format!("a number from {low} to {high}")
        } else {
            if self.choices.contains(&text) {
                return Ok(());
            }
            format!("one of {}", self.choices.join(", "))
        };
        Err(Error::input(format!("{} must be {wanted}, not {}", self.name, excerpt(text))))
    }
}

/// A method as the user asked for it.
#[derive(Clone, Copy)]
pub struct MethodRequest<'a> {
    pub name: &'a str,
    pub parameters: &'a BTreeMap<String, String>,
    pub seed: u64,
}

#[cfg(any(test, feature = "testing"))]
impl<'a> MethodRequest<'a> {
    pub fn named(name: &'a str, seed: u64) -> Self {
        static DEFAULTS: BTreeMap<String, String> = BTreeMap::new();
        Self { name, parameters: &DEFAULTS, seed }
    }
}

pub struct ChosenMethod<Run> {
    pub run: Run,
    pub parameters: Parameters,
}

/// What a method found.
pub struct Solved<Answer> {
    pub answer: Answer,
    /// Of its search tree, where it has one.
    pub nodes: u64,
}

/// Checked values for all parameters of one method.
pub struct Parameters(BTreeMap<&'static str, String>);

impl Parameters {
    pub fn text(&self, name: &str) -> &str {
        &self.0[name]
    }

    pub fn number(&self, name: &str) -> f64 {
        self.text(name).parse().expect("numbers are checked when the method is chosen")
    }

    pub fn count(&self, name: &str) -> usize {
        self.number(name) as usize
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.text(name) == "on"
    }
}

/// Finds a method by name and fills in its parameters.
pub fn choose<Run: Copy>(methods: &[Method<Run>], request: MethodRequest) -> Result<ChosenMethod<Run>> {
    let name = request.name;
    let method = methods.iter().find(|method| method.info.name == name).ok_or_else(|| {
        let names: Vec<&str> = methods.iter().map(|method| method.info.name).collect();
        Error::input(format!(
            "there is no method {} for this question; choose from {}",
            excerpt(name),
            names.join(", ")
        ))
    })?;
    let known = method.info.parameters;
    let mut values = BTreeMap::new();
    for parameter in known {
        values.insert(parameter.name, parameter.default.to_owned());
    }
    for (key, text) in request.parameters {
        let parameter = known.iter().find(|parameter| parameter.name == key).ok_or_else(|| {
            let names = if known.is_empty() {
                "none".to_owned()
            } else {
                values.keys().copied().collect::<Vec<_>>().join(", ")
            };
            Error::input(format!("{name} has no parameter {}; it has {names}", excerpt(key)))
        })?;
        parameter.check(text.trim())?;
        values.insert(parameter.name, text.trim().to_owned());
    }
    Ok(ChosenMethod { run: method.run, parameters: Parameters(values) })
}

/// The descriptions alone. The page lists the methods, and with these as a constant it need not compile the solvers.
pub const fn infos<Run, const N: usize>(methods: &[Method<Run>; N]) -> [MethodInfo; N] {
    let mut infos = [methods[0].info; N];
    let mut place = 0;
    while place < N {
        infos[place] = methods[place].info;
        place += 1;
    }
    infos
}
