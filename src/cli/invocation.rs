//! All that the arguments ask for.

use std::path::PathBuf;

use super::questions::Questions;
use crate::job::{Report, Request};
use crate::library::Search;

#[derive(Clone, Copy, Default)]
pub enum Output {
    #[default]
    Text,
    Json,
    Csv,
    Tsv,
    Markdown,
    Latex,
    Github,
    Jira,
    Pict,
    PictJson,
    PictStatistics,
}

#[derive(Default)]
pub struct Invocation {
    /// With the search's settings, so that it can be saved.
    pub request: Request,
    pub stored: Option<Report>,
    pub search: Search<'static>,
    pub output: Output,
    pub questions: Questions,
    /// Show the identification key.
    pub key: bool,
    /// Print a feature model's CSV with a column for each alternative group.
    pub by_group: bool,
    /// A line for standard error.
    pub remark: Option<String>,
    pub save: Option<PathBuf>,
    pub lp: Option<PathBuf>,
    pub configurations: Option<PathBuf>,
}

pub enum Order {
    Run(Box<Invocation>),
    Print(String),
}
