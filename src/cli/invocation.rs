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
    Latex,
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
    pub save: Option<PathBuf>,
    pub configurations: Option<PathBuf>,
}

pub enum Order {
    Run(Box<Invocation>),
    Print(String),
}
