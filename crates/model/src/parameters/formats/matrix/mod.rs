//! The matrix of a GitHub Actions workflow, with its exclusions.

mod yaml;

use input::{Error, Result, Warnings, excerpt, listed, numbered_lines};
use yaml::{Content, Node};

use crate::parameters::condition::{Condition, number};
use crate::parameters::{Parameter, ParameterModel, Rule, Value, WrittenTest};

const COMPUTED: &str = "this is computed when the workflow runs; list the values instead";

struct Matrix<'a> {
    /// Empty outside a job.
    job: &'a str,
    node: &'a Node,
}

/// The values of one of a matrix's keys.
type Axis<'a> = &'a [std::rc::Rc<Node>];

impl<'a> Matrix<'a> {
    fn axes(&self) -> impl Iterator<Item = (&'a str, &'a Node)> {
        self.node.entries().filter(|&(key, _)| key != "include" && key != "exclude")
    }

    fn jobs(&self) -> f64 {
        self.axes()
            .map(|(_, node)| list(node).map_or(0.0, |values| values.len() as f64))
            .reduce(|a, b| a * b)
            .unwrap_or(0.0)
    }
}

pub fn is_matrix(name: &str, text: &str) -> bool {
    let name = name.to_lowercase();
    let opens = |line: &str| {
        let rest = ["matrix:", "\"matrix\":", "strategy:", "jobs:"]
            .iter()
            .find_map(|key| line.trim_start_matches(['{', ' ']).strip_prefix(key));
        rest.is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with(['{', '#']))
    };
    let first = numbered_lines(text).find(|line| !line.text.starts_with('#') && line.text != "---");
    let is_key = |key: &str| !key.contains([',', ';', '\t']);
    let starts_with_key = first.and_then(|line| line.text.split_once(':')).is_some_and(|(key, _)| is_key(key));
    name.ends_with(".yml")
        || name.ends_with(".yaml")
        || (starts_with_key && numbered_lines(text).any(|line| opens(line.text)))
}

fn find_matrices<'a>(node: &'a Node, job: &'a str, found: &mut Vec<Matrix<'a>>) {
    for (key, inner) in node.entries() {
        match key {
            "matrix" if inner.get("strategy").is_none() => found.push(Matrix { job, node: inner }),
            "strategy" => find_matrices(inner, job, found),
            "with" | "env" | "outputs" | "on" => {}
            _ => find_matrices(inner, key, found),
        }
    }
}

fn is_computed(node: &Node) -> bool {
    node.text().contains("${{")
}

fn list(node: &Node) -> Result<Axis<'_>> {
    match &node.content {
        Content::List(items) => Ok(items),
        _ if is_computed(node) => Err(Error::at(node.line, COMPUTED)),
        _ => Err(Error::at(node.line, "expected a list here, such as [a, b]")),
    }
}

/// `job` chooses among several matrices. Otherwise the one with the most combinations is taken.
pub fn read(text: &str, job: Option<&str>, warnings: &mut Warnings) -> Result<ParameterModel> {
    let root = yaml::parse(text)?;
    let mut found = Vec::new();
    find_matrices(&root, "", &mut found);
    if found.is_empty() && root.get("jobs").is_none() {
        found.push(Matrix { job: "", node: &root });
    }
    let jobs = listed(found.iter().map(|matrix| matrix.job));
    let matrix = match job {
        Some(job) => found
            .iter()
            .find(|matrix| matrix.job == job)
            .ok_or_else(|| Error::input(format!("no job {} has a matrix; these do: {jobs}", excerpt(job))))?,
        None => found
            .iter()
            .rev()
            .max_by(|a, b| a.jobs().total_cmp(&b.jobs()))
            .ok_or_else(|| Error::input("no job of this workflow has a matrix"))?,
    };
    if found.len() > 1 && job.is_none() {
        warnings.push(format!("These jobs have a matrix: {jobs}. The largest was read, that of {}.", matrix.job));
    }
    if matrix.axes().next().is_none() {
        let cause = if is_computed(matrix.node) { COMPUTED } else { "this matrix has no lists of values to combine" };
        return Err(Error::at(matrix.node.line, cause));
    }
    let of_job = if matrix.job.is_empty() { String::new() } else { format!(" of the job {}", matrix.job) };
    let mut model = ParameterModel::of_format(format!("the GitHub Actions matrix{of_job}"));
    let mut axes = Vec::new();
    for (name, node) in matrix.axes() {
        let mut nodes: Vec<&Node> = Vec::new();
        let mut values = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        for item in list(node)? {
            let value = value(item);
            if seen.insert(value.name().to_owned()) {
                nodes.push(item);
            }
            values.push(value);
        }
        model
            .add(Parameter { name: name.to_owned(), values, ..Parameter::default() }, warnings)
            .map_err(|error| error.on_line(node.line))?;
        axes.push(nodes);
    }
    for entry in matrix.node.get("exclude").map_or(Ok(&[][..]), list)? {
        exclude(&mut model, &axes, entry, warnings)?;
    }
    include(&mut model, &axes, matrix.node.get("include").map_or(Ok(&[][..]), list)?, warnings);
    Ok(model)
}

fn value(node: &Node) -> Value {
    let json = node.json();
    let name = if matches!(node.content, Content::Scalar { .. }) { node.text() } else { &json };
    Value { json: (!json.starts_with('"')).then(|| json.clone()), ..Value::named(name) }
}

/// As GitHub has it: text in any case, numbers by their value, and a map by the keys that the pattern names.
fn matches(value: &Node, pattern: &Node) -> bool {
    match (&value.content, &pattern.content) {
        (Content::Map(_), Content::Map(_)) => {
            pattern.entries().all(|(key, part)| value.get(key).is_some_and(|own| matches(own, part)))
        }
        (Content::List(own), Content::List(parts)) => {
            own.len() >= parts.len() && own.iter().zip(parts).all(|(own, part)| matches(own, part))
        }
        (Content::Scalar { text: own, is_plain }, Content::Scalar { text, is_plain: is_plain_too }) => {
            let are_numbers = (*is_plain || *is_plain_too) && number(own).is_some() && number(own) == number(text);
            are_numbers || own.to_lowercase() == text.to_lowercase()
        }
        _ => false,
    }
}

fn exclude(model: &mut ParameterModel, axes: &[Vec<&Node>], entry: &Node, warnings: &mut Warnings) -> Result<()> {
    let mut parts = Vec::new();
    let mut words = Vec::new();
    for (key, pattern) in entry.entries() {
        let parameter = model.find(key).map_err(|error| error.on_line(pattern.line))?;
        model.count_use(parameter)?;
        if !axes[parameter].iter().any(|value| matches(value, pattern)) {
            let why =
                if is_computed(pattern) { "is computed when the workflow runs" } else { "is no value of the matrix" };
            warnings.push(format!(
                "Line {}: {} for {key} {why}, so this exclusion was not applied.",
                pattern.line,
                excerpt(value(pattern).name())
            ));
            return Ok(());
        }
        parts.push(model.among(parameter, |value| matches(axes[parameter][value], pattern)));
        words.push(format!("{key}: {}", value(pattern).name()));
    }
    if parts.is_empty() {
        return Err(Error::at(entry.line, "an exclusion names keys and their values, such as os: windows-latest"));
    }
    model.rules.push(Rule::new(&format!("exclude {}", words.join(", ")), entry.line, !Condition::All(parts)));
    Ok(())
}

/// An entry that is one of the matrix's own combinations is a test to keep. Others add keys or values of their own.
fn include(model: &mut ParameterModel, axes: &[Vec<&Node>], entries: Axis, warnings: &mut Warnings) {
    let mut others = Vec::new();
    for entry in entries {
        let cell = |(parameter, values): (&Parameter, &Vec<&Node>)| {
            let pattern = entry.get(&parameter.name)?;
            values.iter().position(|value| matches(value, pattern))
        };
        let cells: Vec<Option<usize>> = model.parameters.iter().zip(axes).map(cell).collect();
        let known = cells.iter().flatten().count();
        if known == cells.len() {
            model.seeds.push(WrittenTest { place: format!("Line {}", entry.line), cells });
        }
        if known < entry.entries().count() {
            others.push(entry.line.to_string());
        }
    }
    if !others.is_empty() {
        warnings.push(format!("The entries of include on these lines add keys or values that the suite does not have, so carry them over yourself: {}.", listed(others)));
    }
}
