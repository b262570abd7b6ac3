//! The arguments of `pairwise`, `coverage` and `inspect`.

use std::path::PathBuf;

use clap::Args;

use super::{Invocation, Solving, files, named, request};
use crate::input::Result;
use crate::job::{Request, Task};
use crate::pairwise::{Goal, Options, Scope, Weighting};

#[derive(Args)]
struct Model {
    /// A feature model in SXFM, FeatureIDE XML, UVL or DIMACS
    model: PathBuf,
    /// Whose pairs count: concrete, all or leaves
    #[arg(long, value_name = "WHICH", default_value = "concrete", value_parser = named::<Scope>)]
    features: Scope,
    /// Count only the features named this way
    #[arg(long, value_name = "FEATURE")]
    only: Vec<String>,
    /// Do not count this feature
    #[arg(long, value_name = "FEATURE")]
    ignore: Vec<String>,
    /// Select this feature in every product
    #[arg(long, value_name = "FEATURE")]
    force_on: Vec<String>,
    /// Select this feature in no product
    #[arg(long, value_name = "FEATURE")]
    force_off: Vec<String>,
    /// A file that the UVL model imports, where it is not beside the model
    #[arg(long, value_name = "FILE")]
    import: Vec<PathBuf>,
}

impl Model {
    fn request(self, task: Task) -> Result<Request> {
        let Self { features, only, ignore, force_on, force_off, .. } = self;
        let mut request = Request {
            pairwise: Options { features, only, ignore, force_on, force_off, ..Options::default() },
            ..request(task, &self.model)?
        };
        request.imports = files::given_imports(&self.import)?;
        // A file that was named for the purpose may serve every import of its name.
        request.loose_imports = !self.import.is_empty();
        request.imports.extend(files::imports_beside(&self.model, &request.input));
        Ok(request)
    }
}

#[derive(Args)]
pub struct Pairwise {
    #[command(flatten)]
    model: Model,
    /// A table of products with weights
    #[arg(long, value_name = "FILE")]
    priorities: Option<PathBuf>,
    /// Generate weights instead: rank (by dissimilarity) or random
    #[arg(long, value_name = "HOW", value_parser = named::<Weighting>, conflicts_with = "priorities")]
    weights: Option<Weighting>,
    /// The share of products that get a generated weight
    #[arg(long, value_name = "PERCENT", default_value = "20", value_parser = percentage, requires = "weights")]
    prioritised: f64,
    /// Cover pairs or triples
    #[arg(long, value_name = "2|3", default_value_t = 2)]
    strength: usize,
    /// Extend this suite with the fewest new products: a table, a FeatureIDE configuration, or a folder or zip of those
    #[arg(long, value_name = "SUITE")]
    keep: Vec<PathBuf>,
    /// Further files to keep, as `--keep *.config` lists them
    #[arg(requires = "keep")]
    more: Vec<PathBuf>,
    /// smallest (suite) or steepest (coverage curve)
    #[arg(long, value_name = "GOAL", default_value = "smallest", value_parser = named::<Goal>)]
    goal: Goal,
    /// End the suite at this coverage
    #[arg(long, value_name = "PERCENT", default_value = "100", value_parser = percentage)]
    level: f64,
    /// Find the best coverage for each suite size
    #[arg(long)]
    front: bool,
    /// Cover the most with at most this many products
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// Also write the products as a zip of FeatureIDE configurations
    #[arg(long, value_name = "FILE")]
    configurations: Option<PathBuf>,
    #[command(flatten)]
    solving: Solving,
}

fn percentage(text: &str) -> std::result::Result<f64, std::num::ParseFloatError> {
    text.trim_end_matches('%').parse()
}

impl Pairwise {
    pub fn invocation(self) -> Result<Invocation> {
        let Self { weights, prioritised, strength, goal, level, front, size, .. } = self;
        let mut request = self.model.request(Task::Pairwise)?;
        request.pairwise = Options { weights, prioritised, strength, goal, level, front, size, ..request.pairwise };
        request.priorities = files::read_optional(&self.priorities)?;
        request.set_suite(files::suite(&[self.keep, self.more].concat())?);
        Ok(Invocation { configurations: self.configurations, ..self.solving.invocation(request) })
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
    pub fn invocation(self) -> Result<Invocation> {
        let mut request = self.model.request(Task::Coverage)?;
        request.set_suite(files::suite(&self.suite)?);
        Ok(Invocation { request, ..Invocation::default() })
    }
}

#[derive(Args)]
pub struct Inspect {
    #[command(flatten)]
    model: Model,
    /// Give up counting products after this long [default: 10]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
}

impl Inspect {
    pub fn invocation(self) -> Result<Invocation> {
        let mut request = self.model.request(Task::Inspect)?;
        request.settings.time_limit = self.time_limit;
        Ok(Invocation { request, ..Invocation::default() })
    }
}
