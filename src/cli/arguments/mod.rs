//! The commands, and the options that they share.

mod identify;
mod pairwise;
mod release;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use serde::de::DeserializeOwned;

use super::files;
use super::questions::Questions;
use crate::input::{Result, TableOptions, limits};
use crate::job::{Comparison, Report, Request, Settings, Task};
use crate::share::Project;

/// Which few should we pick? Release plans, pairwise test suites and identifying tests, with proof.
#[derive(Parser)]
#[command(
    name = "shortlist",
    version,
    after_help = "Exit status: 0 with an answer, 1 where none exists, 2 for bad input, 3 for an internal fault."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, conflicts_with_all = ["csv", "latex"])]
    json: bool,
    /// Print the result's main table as CSV
    #[arg(long, global = true, conflicts_with = "latex")]
    csv: bool,
    /// Print the result's main table as LaTeX
    #[arg(long, global = true)]
    latex: bool,
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Choose the requirements of the next release, for one budget or for all
    Release(Box<release::Release>),
    /// Build a small suite of products that covers all feature pairs
    Pairwise(pairwise::Pairwise),
    /// Measure how many feature pairs a suite covers, and list those that it misses
    Coverage(pairwise::Coverage),
    /// Count a feature model's products and find its core, dead and false-optional features
    Inspect(pairwise::Inspect),
    /// Choose the fewest or cheapest tests that tell all items apart
    Identify(identify::Identify),
    /// Verify and show a project file, or a link given as text or in a file
    Open { project: String },
    /// Write a random problem by one of the papers' recipes
    #[command(subcommand)]
    Generate(Generate),
    /// List the methods and their parameters
    Methods,
}

#[derive(Subcommand)]
enum Generate {
    /// An NRP file by Bagnall's recipe
    Release(release::Generate),
    /// A table of items by tests by Fahle and Tiemann's recipe
    Identify(identify::Generate),
}

#[derive(Args)]
#[command(next_help_heading = "Solving")]
struct Solving {
    /// See `shortlist methods`
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: String,
    /// Set a parameter of the method
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = assignment)]
    parameters: Vec<(String, String)>,
    /// Stop improving after this long [default: 10 for pairwise and for each compared run, else none]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Compare methods instead: `all`, or a list such as grasp,grasp:candidates=3,ilp
    #[arg(long, value_name = "METHODS", value_delimiter = ',', conflicts_with_all = ["method", "parameters", "save"])]
    compare: Vec<String>,
    /// Runs of each random method in a comparison
    #[arg(long, value_name = "N", default_value_t = 30, requires = "compare")]
    runs: usize,
    /// Also repeat the methods that are not random
    #[arg(long, requires = "compare")]
    repeat_all: bool,
    /// Also write a project file, which the page can open
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
}

impl Solving {
    fn invocation(self, request: Request) -> Invocation {
        let settings = Settings {
            method: self.method,
            parameters: self.parameters.into_iter().collect(),
            time_limit: self.time_limit,
            seed: self.seed,
        };
        let comparison = (!self.compare.is_empty()).then(|| {
            let methods = if self.compare == ["all"] { Vec::new() } else { self.compare };
            Comparison { methods, runs: self.runs, repeat_all: self.repeat_all }
        });
        Invocation { request: Request { settings, comparison, ..request }, save: self.save, ..Invocation::default() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
struct TableArguments {
    /// The workbook's sheet [default: the one that looks right]
    #[arg(long, value_name = "NAME|NUMBER")]
    sheet: Option<String>,
    /// The header's line, or none [default: found]
    #[arg(long, value_name = "LINE|none", value_parser = header)]
    header: Option<usize>,
    /// The decimal mark, for numbers such as 1,234
    #[arg(long, value_name = "MARK", value_parser = [".", ","])]
    decimal: Option<String>,
    /// Go on with a reading that is not sure, instead of asking
    #[arg(long)]
    accept: bool,
}

fn header(text: &str) -> std::result::Result<usize, std::num::ParseIntError> {
    if text == "none" { Ok(0) } else { text.parse() }
}

impl TableArguments {
    fn options(self) -> TableOptions {
        let decimal = self.decimal.and_then(|mark| mark.chars().next());
        TableOptions { sheet: self.sheet, header: self.header, decimal, mends: Vec::new(), accepted: self.accept }
    }
}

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
    pub request: Request,
    pub stored: Option<Report>,
    pub threads: usize,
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

impl Arguments {
    pub fn order(self) -> Result<Order> {
        let invocation = match self.command {
            Command::Release(arguments) => arguments.invocation()?,
            Command::Pairwise(arguments) => arguments.invocation()?,
            Command::Coverage(arguments) => arguments.invocation()?,
            Command::Inspect(arguments) => arguments.invocation()?,
            Command::Identify(arguments) => arguments.invocation()?,
            Command::Open { project } => open(&project)?,
            Command::Generate(Generate::Release(recipe)) => return recipe.text().map(Order::Print),
            Command::Generate(Generate::Identify(recipe)) => return recipe.text().map(Order::Print),
            Command::Methods => return Ok(Order::Print(super::text::methods())),
        };
        let chosen = [(self.json, Output::Json), (self.csv, Output::Csv), (self.latex, Output::Latex)]
            .into_iter()
            .find(|flag| flag.0);
        let threads =
            self.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
        Ok(Order::Run(Box::new(Invocation {
            threads,
            output: chosen.map_or(Output::Text, |flag| flag.1),
            ..invocation
        })))
    }
}

fn open(argument: &str) -> Result<Invocation> {
    let from_link = |link: &str| Project::from_fragment(link.rsplit('#').next().unwrap_or(link).trim());
    let project = if argument.contains("#v") && !std::path::Path::new(argument).exists() {
        from_link(argument)?
    } else {
        let file = files::read_up_to(argument.as_ref(), limits::UNPACKED_BYTES)?;
        let text = String::from_utf8_lossy(&file.bytes);
        file.locate(if text.contains('{') || !text.contains("#v") {
            Project::from_file(&file.bytes)
        } else {
            from_link(&text)
        })?
    };
    Ok(Invocation { request: project.request, stored: project.report, ..Invocation::default() })
}

fn request(task: Task, path: &std::path::Path) -> Result<Request> {
    Ok(Request { task, input: files::read(path)?, ..Request::default() })
}

fn assignment(text: &str) -> std::result::Result<(String, String), String> {
    let (name, value) = text.rsplit_once('=').ok_or("expected a name, an equals sign and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn column<Role: DeserializeOwned>(text: &str) -> std::result::Result<(String, Role), String> {
    let (header, role) = assignment(text)?;
    Ok((header, named(&role)?))
}

/// Reads an option's value by the name that it has in project files.
fn named<T: DeserializeOwned>(text: &str) -> std::result::Result<T, String> {
    serde_json::from_value(text.to_lowercase().into()).map_err(|error| error.to_string().replace("variant", "value"))
}
