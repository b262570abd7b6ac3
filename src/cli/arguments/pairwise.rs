//! The arguments of `pairwise`, `coverage` and `inspect`.

use std::path::PathBuf;

use clap::Args;

use super::shared::{OUTPUT, QUESTION, SOLVING, Solving};
use super::values::{named, percentage};
use crate::cli::files::Files;
use crate::cli::invocation::Invocation;
use crate::job::{Request, Task};
use crate::library::{self, Result};
use crate::pairwise::{Goal, Scope, Weighting};

const MODEL: &str = "The model";
const PRODUCTS: &str = "Your products";

#[derive(Args)]
struct Model {
    /// A feature model in SXFM, FeatureIDE XML, UVL or DIMACS
    model: PathBuf,
    /// Whose pairs count: concrete, all or leaves
    #[arg(long, help_heading = MODEL, value_name = "WHICH", default_value = "concrete", value_parser = named::<Scope>)]
    features: Scope,
    /// Count only the features named this way
    #[arg(long, help_heading = MODEL, value_name = "FEATURE")]
    only: Vec<String>,
    /// Do not count this feature
    #[arg(long, help_heading = MODEL, value_name = "FEATURE")]
    ignore: Vec<String>,
    /// Select this feature in every product
    #[arg(long, help_heading = MODEL, value_name = "FEATURE")]
    force_on: Vec<String>,
    /// Select this feature in no product
    #[arg(long, help_heading = MODEL, value_name = "FEATURE")]
    force_off: Vec<String>,
    /// A file that the UVL model imports, where it is not beside the model
    #[arg(long, help_heading = MODEL, value_name = "FILE")]
    import: Vec<PathBuf>,
}

impl Model {
    fn question(self, files: &Files) -> Result<library::Pairwise> {
        let mut pairwise = library::Pairwise::new(files.read(&self.model)?);
        for file in files.imports(&self.import)?.into_iter().rev() {
            pairwise = pairwise.import(file);
        }
        for feature in &self.force_on {
            pairwise = pairwise.force_on(feature);
        }
        for feature in &self.force_off {
            pairwise = pairwise.force_off(feature);
        }
        let request = &mut pairwise.request;
        // A file that was named for the purpose may serve every import of its name.
        request.loose_imports = !self.import.is_empty();
        request.pairwise.features = self.features;
        request.pairwise.only = self.only;
        request.pairwise.ignore = self.ignore;
        Ok(pairwise)
    }
}

#[derive(Args)]
pub struct Pairwise {
    /// Cover pairs or triples
    #[arg(long, help_heading = QUESTION, value_name = "2|3", default_value_t = 2)]
    strength: usize,
    /// smallest (suite) or steepest (coverage curve)
    #[arg(long, help_heading = QUESTION, value_name = "GOAL", default_value = "smallest", value_parser = named::<Goal>)]
    goal: Goal,
    /// End the suite at this coverage
    #[arg(long, help_heading = QUESTION, value_name = "PERCENT", default_value = "100", value_parser = percentage)]
    level: f64,
    /// Cover the most with at most this many products
    #[arg(long, help_heading = QUESTION, value_name = "N")]
    size: Option<usize>,
    /// Find the best coverage for each suite size
    #[arg(long, help_heading = QUESTION)]
    front: bool,
    #[command(flatten)]
    model: Model,
    /// Further files to keep, as `--keep *.config` lists them
    #[arg(requires = "keep")]
    more: Vec<PathBuf>,
    /// Extend this suite with the fewest new products: a table, a FeatureIDE configuration, or a folder or zip of those
    #[arg(long, help_heading = PRODUCTS, value_name = "SUITE")]
    keep: Vec<PathBuf>,
    /// A table of products with weights
    #[arg(long, help_heading = PRODUCTS, value_name = "FILE")]
    priorities: Option<PathBuf>,
    /// Generate weights instead: rank (by dissimilarity) or random
    #[arg(long, help_heading = PRODUCTS, value_name = "HOW", value_parser = named::<Weighting>, conflicts_with = "priorities")]
    weights: Option<Weighting>,
    /// The share of products that get a generated weight
    #[arg(long, help_heading = PRODUCTS, value_name = "PERCENT", default_value = "20", value_parser = percentage, requires = "weights")]
    prioritised: f64,
    #[command(flatten)]
    solving: Solving,
    /// Also write the products as a zip of FeatureIDE configurations
    #[arg(long, help_heading = OUTPUT, value_name = "FILE")]
    configurations: Option<PathBuf>,
}

impl Pairwise {
    pub fn invocation(self, files: &Files) -> Result<Invocation> {
        let mut pairwise = self.model.question(files)?.strength(self.strength);
        if let Some(size) = self.size {
            pairwise = pairwise.size(size);
        }
        if let Some(path) = &self.priorities {
            pairwise = pairwise.priorities(files.read(path)?);
        }
        for file in files.suite(&[self.keep, self.more].concat())? {
            pairwise = pairwise.keep(file);
        }
        let options = &mut pairwise.request.pairwise;
        options.weights = self.weights;
        options.prioritised = self.prioritised;
        options.goal = self.goal;
        options.level = self.level;
        options.front = self.front;
        Ok(Invocation { configurations: self.configurations, ..self.solving.invocation(pairwise.request) })
    }
}

#[derive(Args)]
pub struct Coverage {
    #[command(flatten)]
    model: Model,
    /// Tables with a row for each product, FeatureIDE configurations, or a folder or zip of those
    #[arg(required = true)]
    suite: Vec<PathBuf>,
}

impl Coverage {
    pub fn invocation(self, files: &Files) -> Result<Invocation> {
        let mut pairwise = self.model.question(files)?;
        for file in files.suite(&self.suite)? {
            pairwise = pairwise.keep(file);
        }
        Ok(Invocation { request: Request { task: Task::Coverage, ..pairwise.request }, ..Invocation::default() })
    }
}

#[derive(Args)]
pub struct Inspect {
    #[command(flatten)]
    model: Model,
    /// Give up counting products after this long [default: 10]
    #[arg(long, help_heading = SOLVING, value_name = "SECONDS")]
    time_limit: Option<f64>,
}

impl Inspect {
    pub fn invocation(self, files: &Files) -> Result<Invocation> {
        let mut request = Request { task: Task::Inspect, ..self.model.question(files)?.request };
        request.settings.time_limit = self.time_limit;
        Ok(Invocation { request, ..Invocation::default() })
    }
}
