//! A named method and the parameters that users may change.

use std::collections::BTreeMap;

use crate::input::{Error, Result, excerpt};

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
    range: (f64, f64),
}

impl Parameter {
    pub const fn number(name: &'static str, default: &'static str, range: (f64, f64), help: &'static str) -> Self {
        Self { name, help, default, choices: &[], range }
    }

    /// The first choice is the default.
    pub const fn choice(name: &'static str, choices: &'static [&'static str], help: &'static str) -> Self {
        Self { name, help, default: choices[0], choices, range: (0.0, 0.0) }
    }

    fn check(&self, text: &str) -> Result<()> {
        let (low, high) = self.range;
        let wanted = if self.choices.is_empty() {
            let fits = text.parse().is_ok_and(|number: f64| (low..=high).contains(&number));
            (!fits).then(|| format!("a number from {low} to {high}"))
        } else {
            (!self.choices.contains(&text)).then(|| format!("one of {}", self.choices.join(", ")))
        };
        wanted.map_or(Ok(()), |wanted| {
            Err(Error::input(format!("{} must be {wanted}, not {}", self.name, excerpt(text))))
        })
    }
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
pub fn choose<Run: Copy>(
    methods: &[Method<Run>],
    name: &str,
    given: &BTreeMap<String, String>,
) -> Result<(Run, Parameters)> {
    let method = methods.iter().find(|method| method.info.name == name).ok_or_else(|| {
        let names: Vec<&str> = methods.iter().map(|method| method.info.name).collect();
        Error::input(format!(
            "there is no method {} for this question; choose from {}",
            excerpt(name),
            names.join(", ")
        ))
    })?;
    let known = method.info.parameters;
    let mut values: BTreeMap<_, _> = known.iter().map(|known| (known.name, known.default.to_owned())).collect();
    for (key, text) in given {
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
    Ok((method.run, Parameters(values)))
}

/// The descriptions alone. Evaluated as a constant, this keeps the solvers out of the page's code.
pub const fn infos<Run, const N: usize>(methods: &[Method<Run>; N]) -> [MethodInfo; N] {
    let mut infos = [methods[0].info; N];
    let mut place = 0;
    while place < N {
        infos[place] = methods[place].info;
        place += 1;
    }
    infos
}
