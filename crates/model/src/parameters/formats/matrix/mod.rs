//! The matrix of a job in continuous integration.

mod github;
mod gitlab;
mod yaml;

use std::rc::Rc;

use input::{Error, Result, Warnings, excerpt, listed, numbered_lines};
use yaml::{Content, Node};

use crate::parameters::ParameterModel;

const COMPUTED: &str = "this is computed when the workflow runs; list the values instead";

#[derive(Clone, Copy)]
struct Matrix<'a> {
    /// Empty outside a job.
    job: &'a str,
    node: &'a Node,
    is_gitlab: bool,
    /// How many jobs it makes.
    size: f64,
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

fn is_computed(node: &Node) -> bool {
    node.text().contains("${{")
}

fn list(node: &Node) -> Result<&[Rc<Node>]> {
    match &node.content {
        Content::List(items) => Ok(items),
        _ if is_computed(node) => Err(Error::at(node.line, COMPUTED)),
        _ => Err(Error::at(node.line, "expected a list here, such as [a, b]")),
    }
}

/// `job` chooses among several matrices. Otherwise the one that makes the most jobs is taken.
fn choose<'a>(root: &'a Node, job: Option<&str>, warnings: &mut Warnings) -> Result<Matrix<'a>> {
    let of_gitlab = gitlab::matrices(root);
    let found = if of_gitlab.is_empty() { github::matrices(root) } else { of_gitlab };
    let jobs = listed(found.iter().map(|matrix| matrix.job));
    let matrix = match job {
        Some(job) => found
            .iter()
            .find(|matrix| matrix.job == job)
            .ok_or_else(|| Error::input(format!("no job {} has a matrix; these do: {jobs}", excerpt(job))))?,
        None => found
            .iter()
            .rev()
            .max_by(|a, b| a.size.total_cmp(&b.size))
            .ok_or_else(|| Error::input("no job of this workflow has a matrix"))?,
    };
    if found.len() > 1 && job.is_none() {
        warnings.push(format!("These jobs have a matrix: {jobs}. The largest was read, that of {}.", matrix.job));
    }
    Ok(*matrix)
}

/// A workflow with nothing in it but the chosen matrix.
pub fn matrix_alone(text: &str, job: Option<&str>) -> Result<String> {
    let root = yaml::parse(text)?;
    let Matrix { job, node, is_gitlab, .. } = choose(&root, job, &mut Vec::new())?;
    let (name, matrix) = (yaml::quoted(job), node.yaml());
    Ok(match (is_gitlab, job) {
        (true, _) => format!("{name}:\n  parallel:\n    matrix: {matrix}\n"),
        (false, "") => format!("matrix: {matrix}\n"),
        (false, _) => format!("jobs:\n  {name}:\n    strategy:\n      matrix: {matrix}\n"),
    })
}

pub fn read(text: &str, job: Option<&str>, warnings: &mut Warnings) -> Result<ParameterModel> {
    let root = yaml::parse(text)?;
    let matrix @ Matrix { is_gitlab, .. } = choose(&root, job, warnings)?;
    let service = if is_gitlab { "GitLab" } else { "GitHub Actions" };
    let of_job = if matrix.job.is_empty() { String::new() } else { format!(" of the job {}", matrix.job) };
    let mut model = ParameterModel::of_format(format!("the {service} matrix{of_job}"));
    if is_gitlab {
        gitlab::read(matrix.node, &mut model, warnings)
    } else {
        github::read(matrix.node, &mut model, warnings)
    }?;
    Ok(model)
}
