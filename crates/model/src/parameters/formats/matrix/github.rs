//! The matrix of GitHub Actions: lists to combine, less `exclude`, and then `include`.

use std::rc::Rc;

use input::{Error, Result, Warnings, excerpt};
use rustc_hash::FxHashSet;

use super::yaml::{Content, Node};
use super::{COMPUTED, Matrix, is_computed, list};
use crate::parameters::condition::{Condition, number};
use crate::parameters::{Inclusion, Parameter, ParameterModel, Rule, Value, WrittenTest};

pub fn matrices(root: &Node) -> Vec<Matrix<'_>> {
    let mut found = Vec::new();
    find_matrices(root, "", &mut found);
    if found.is_empty() && root.get("jobs").is_none() && root.get("stages").is_none() {
        found.push(matrix("", root));
    }
    found
}

fn matrix<'a>(job: &'a str, node: &'a Node) -> Matrix<'a> {
    let lengths = axes(node).map(|(_, values)| list(values).map_or(0.0, |values| values.len() as f64));
    Matrix { job, node, is_gitlab: false, size: lengths.reduce(|a, b| a * b).unwrap_or(0.0) }
}

fn find_matrices<'a>(node: &'a Node, job: &'a str, found: &mut Vec<Matrix<'a>>) {
    for (key, inner) in node.entries() {
        match key {
            "matrix" if inner.get("strategy").is_none() => found.push(matrix(job, inner)),
            "strategy" => find_matrices(inner, job, found),
            "with" | "env" | "outputs" | "on" => {}
            _ => find_matrices(inner, key, found),
        }
    }
}

fn axes(matrix: &Node) -> impl Iterator<Item = (&str, &Node)> {
    matrix.entries().filter(|&(key, _)| key != "include" && key != "exclude")
}

fn entries<'a>(matrix: &'a Node, key: &str) -> Result<&'a [Rc<Node>]> {
    matrix.get(key).map_or(Ok(&[]), list)
}

pub fn read(matrix: &Node, model: &mut ParameterModel, warnings: &mut Warnings) -> Result<()> {
    if axes(matrix).next().is_none() {
        let cause = if is_computed(matrix) { COMPUTED } else { "this matrix has no lists of values to combine" };
        return Err(Error::at(matrix.line, cause));
    }
    let mut reader = Reader { model, axes: Vec::new() };
    for (name, values) in axes(matrix) {
        reader.axis(name, values, warnings).map_err(|error| error.on_line(values.line))?;
    }
    for entry in entries(matrix, "exclude")? {
        reader.exclude(entry, warnings)?;
    }
    let mut added_back = Vec::new();
    for entry in entries(matrix, "include")? {
        added_back.extend(reader.include(entry).map_err(|error| error.on_line(entry.line))?);
    }
    if !added_back.is_empty() {
        let is_added_back = model.term(Condition::Any(added_back));
        for rule in &mut model.rules {
            rule.condition = Condition::Any(vec![rule.condition.clone(), is_added_back.clone()]);
        }
    }
    Ok(())
}

fn value(node: &Node) -> Value {
    let json = node.json();
    let name = if matches!(node.content, Content::Scalar { .. }) { node.text() } else { &json };
    Value { json: (!json.starts_with('"')).then(|| json.clone()), ..Value::named(name) }
}

/// What a scalar counts as beside one of another type. `None` equals nothing.
fn as_number(node: &Node) -> Option<f64> {
    match &*node.json() {
        "true" => Some(1.0),
        "false" | "null" | "\"\"" => Some(0.0),
        _ => number(node.text().trim()),
    }
}

/// As in GitHub's expressions: two texts in any case, other scalars as numbers, and a map by the keys that the
/// pattern names. So `true` is not `"true"`.
fn matches(value: &Node, pattern: &Node) -> bool {
    match (&value.content, &pattern.content) {
        (Content::Map(_), Content::Map(_)) => {
            pattern.entries().all(|(key, part)| value.get(key).is_some_and(|own| matches(own, part)))
        }
        (Content::List(own), Content::List(parts)) => {
            own.len() >= parts.len() && own.iter().zip(parts).all(|(own, part)| matches(own, part))
        }
        (Content::Scalar { text: own, .. }, Content::Scalar { text, .. }) => {
            if [value, pattern].iter().all(|node| node.json().starts_with('"')) {
                own.to_lowercase() == text.to_lowercase()
            } else {
                as_number(value).is_some() && as_number(value) == as_number(pattern)
            }
        }
        _ => false,
    }
}

struct Reader<'a> {
    model: &'a mut ParameterModel,
    /// For each parameter, its values.
    axes: Vec<Vec<&'a Node>>,
}

impl<'a> Reader<'a> {
    fn axis(&mut self, name: &str, listed: &'a Node, warnings: &mut Warnings) -> Result<()> {
        let mut nodes: Vec<&Node> = list(listed)?.iter().map(Rc::as_ref).collect();
        let values = nodes.iter().map(|node| value(node)).collect();
        let mut seen = FxHashSet::default();
        nodes.retain(|node| seen.insert(value(node).names));
        self.axes.push(nodes);
        self.model.add(Parameter { name: name.to_owned(), values, ..Parameter::default() }, warnings)
    }

    fn exclude(&mut self, entry: &Node, warnings: &mut Warnings) -> Result<()> {
        let mut parts = Vec::new();
        let mut words = Vec::new();
        for (key, pattern) in entry.entries() {
            let parameter = self.model.find(key).map_err(|error| error.on_line(pattern.line))?;
            self.model.count_use(parameter)?;
            let values = &self.axes[parameter];
            if !values.iter().any(|value| matches(value, pattern)) {
                let why = if is_computed(pattern) {
                    "is computed when the workflow runs, so its combinations stay in"
                } else if values.iter().any(|value| is_computed(value)) {
                    "is compared with a value that is computed when the workflow runs, so its combinations stay in"
                } else {
                    "equals no value of the matrix, so GitHub excludes nothing here"
                };
                warnings.push(format!("Line {}: {} for {key} {why}.", pattern.line, excerpt(value(pattern).name())));
                return Ok(());
            }
            parts.push(self.model.among(parameter, |value| matches(values[value], pattern)));
            words.push(format!("{key}: {}", value(pattern).name()));
        }
        if parts.is_empty() {
            return Err(Error::at(entry.line, "an exclusion names keys and their values, such as os: windows-latest"));
        }
        self.model.rules.push(Rule::new(&format!("exclude {}", words.join(", ")), entry.line, !Condition::All(parts)));
        Ok(())
    }

    /// An entry adds its further keys to the combinations that it matches, or else is a job of its own. One that names
    /// a whole combination is a test to keep, even where that is excluded; its condition is returned.
    fn include(&mut self, entry: &Node) -> Result<Option<Condition>> {
        let mut cells = vec![None; self.axes.len()];
        let mut further = Vec::new();
        let mut fits = true;
        for (key, pattern) in entry.entries() {
            let Some(parameter) = self.model.position(key) else {
                further.push([key.to_owned(), pattern.json()]);
                continue;
            };
            self.model.count_use(parameter)?;
            cells[parameter] = self.axes[parameter].iter().position(|value| matches(value, pattern));
            fits &= cells[parameter].is_some();
        }
        let whole: Option<Vec<usize>> = cells.iter().copied().collect();
        if whole.is_none() && (!fits || self.is_excluded(&cells)) {
            let fields = entry.entries().map(|(key, node)| [key.to_owned(), node.json()]).collect();
            self.model.inclusions.push(Inclusion { cells: None, fields });
            return Ok(None);
        }
        if !further.is_empty() {
            self.model.inclusions.push(Inclusion { cells: Some(cells.clone()), fields: further });
        }
        let Some(whole) = whole else { return Ok(None) };
        self.model.seeds.push(WrittenTest { place: format!("Line {}", entry.line), cells });
        let has_value = |(parameter, own)| self.model.among(parameter, |value| value == own);
        Ok(Some(Condition::All(whole.into_iter().enumerate().map(has_value).collect())))
    }

    /// Whether one exclusion takes away all the combinations that have these values.
    fn is_excluded(&self, cells: &[Option<usize>]) -> bool {
        let is_met = |part: &Condition| matches!(part, Condition::Among { parameter, holds } if cells[*parameter].is_some_and(|value| holds[value]));
        self.model.rules.iter().any(|rule| {
            matches!(&rule.condition, Condition::Not(excluded) if matches!(&**excluded, Condition::All(parts) if parts.iter().all(is_met)))
        })
    }
}
