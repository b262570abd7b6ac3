//! GitLab's `parallel: matrix`: a list of entries, each of which combines its own lists.

use input::{Error, Result, Warnings, limits};
use rustc_hash::FxHashMap;

use super::yaml::{Content, Node};
use super::{Matrix, list};
use crate::parameters::{Condition, Parameter, ParameterModel, Rule, Value};

/// GitLab's own limit on `extends`.
const DEEPEST_INHERITANCE: usize = 11;

/// The value of a variable in the jobs of an entry that does not have it.
const UNSET: &str = "";

/// A template, whose name starts with a dot, counts only where no job has a matrix.
pub fn matrices(root: &Node) -> Vec<Matrix<'_>> {
    let mut jobs = Jobs { root, matrices: FxHashMap::default() };
    let mut found = Vec::new();
    for (job, node) in root.entries() {
        if let Some(node) = jobs.matrix_of(node, 0) {
            found.push(Matrix { job, node, is_gitlab: true, size: items(node).into_iter().map(size).sum() });
        }
    }
    if found.iter().any(|matrix| !matrix.job.starts_with('.')) {
        found.retain(|matrix| !matrix.job.starts_with('.'));
    }
    found
}

struct Jobs<'a> {
    root: &'a Node,
    /// Of the jobs that others extend, by name.
    matrices: FxHashMap<&'a str, Option<&'a Node>>,
}

impl<'a> Jobs<'a> {
    /// The job's own, or else that of the last job that it extends.
    fn matrix_of(&mut self, job: &'a Node, depth: usize) -> Option<&'a Node> {
        if let Some(parallel) = job.get("parallel") {
            return parallel.get("matrix");
        }
        let parents = job.get("extends").filter(|_| depth < DEEPEST_INHERITANCE)?;
        items(parents).into_iter().rev().find_map(|parent| self.matrix_named(parent.text(), depth + 1))
    }

    fn matrix_named(&mut self, name: &'a str, depth: usize) -> Option<&'a Node> {
        if !self.matrices.contains_key(name) {
            let matrix = self.root.get(name).and_then(|job| self.matrix_of(job, depth));
            self.matrices.insert(name, matrix);
        }
        self.matrices[name]
    }
}

/// What a list holds at any depth. Anything else is a list of one.
fn items(node: &Node) -> Vec<&Node> {
    match &node.content {
        Content::List(inner) => inner.iter().flat_map(|item| items(item)).collect(),
        _ => vec![node],
    }
}

fn size(entry: &Node) -> f64 {
    entry.entries().map(|(_, values)| items(values).len() as f64).product()
}

fn values_in<'a>(entry: &'a Node, variable: &str) -> Vec<&'a str> {
    entry.get(variable).map_or(vec![UNSET], |values| items(values).into_iter().map(Node::text).collect())
}

/// With several entries, a rule keeps each test within one of them.
pub fn read(matrix: &Node, model: &mut ParameterModel, warnings: &mut Warnings) -> Result<()> {
    list(matrix)?;
    let entries = items(matrix);
    let mut variables: Vec<&str> = Vec::new();
    for entry in &entries {
        if entry.entries().next().is_none() {
            return Err(Error::at(entry.line, "an entry of the matrix lists variables, such as OS: [alpine, debian]"));
        }
        for (variable, values) in entry.entries() {
            if values.is_tagged || items(values).iter().any(|value| value.entries().next().is_some()) {
                return Err(Error::at(values.line, format!("list the values of {variable} here, as text or numbers")));
            } else if !variables.contains(&variable) {
                variables.push(variable);
            }
            limits::check(variables.len() * entries.len(), limits::VALUES, "variables times entries")?;
        }
    }
    for variable in &variables {
        let mut values: Vec<Value> = Vec::new();
        for name in entries.iter().flat_map(|entry| values_in(entry, variable)) {
            if values.iter().all(|value| value.name() != name) {
                values.push(Value::named(name));
                limits::check(values.len(), limits::VALUES, "values")?;
            }
        }
        model.add(Parameter { name: (*variable).to_owned(), values, ..Parameter::default() }, warnings)?;
    }
    if entries.len() > 1 {
        let ways = entries.iter().map(|entry| is_within(entry, model)).collect::<Result<_>>()?;
        model.rules.push(Rule::new("a job is one of the matrix's entries", matrix.line, Condition::Any(ways)));
    }
    Ok(())
}

fn is_within(entry: &Node, model: &mut ParameterModel) -> Result<Condition> {
    let mut parts = Vec::new();
    for place in 0..model.parameters.len() {
        model.count_use(place)?;
        let Parameter { name, values, .. } = &model.parameters[place];
        let own = values_in(entry, name);
        parts.push(model.among(place, |value| own.contains(&values[value].name())));
    }
    Ok(Condition::All(parts))
}
