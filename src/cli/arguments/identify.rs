//! The arguments of `identify` and `generate identify`.

use std::path::PathBuf;

use clap::Args;

use super::{Invocation, Solving, TableArguments, column, named, request};
use crate::identify::{Layout, Options, Role, generate};
use crate::input::Result;
use crate::job::{Request, Task};

#[derive(Args)]
pub struct Identify {
    /// A table of items by tests, with an optional row named "cost"; or a VCF, HapMap, Genepop or NEXUS file
    table: PathBuf,
    /// Tell the classes in this column apart, rather than the rows
    #[arg(long, value_name = "NAME|NUMBER")]
    class: Option<String>,
    /// Ignore costs: find the fewest tests
    #[arg(long)]
    unweighted: bool,
    /// Separate each pair by this many tests, where so many exist; 3 corrects one wrong reading
    #[arg(long, value_name = "K", default_value_t = 1)]
    redundancy: usize,
    /// Use this test
    #[arg(long, value_name = "TEST")]
    force_in: Vec<String>,
    /// Do not use this test
    #[arg(long, value_name = "TEST")]
    force_out: Vec<String>,
    /// Also find up to this many other panels of the same cost
    #[arg(long, value_name = "N", default_value_t = 0)]
    alternatives: usize,
    /// Show the identification key (not in JSON)
    #[arg(long)]
    key: bool,
    #[command(flatten)]
    reading: TableArguments,
    /// Where the items are [default: guessed, usually rows]
    #[arg(long, value_name = "rows|columns", value_parser = named::<Layout>)]
    items: Option<Layout>,
    /// Say what a column holds, by its header or number: test, item, name, class, cost or ignored
    #[arg(long, value_name = "HEADER=ROLE", value_parser = column::<Role>)]
    column: Vec<(String, Role)>,
    /// Marks an unknown cell, besides an empty one, "?" and the usual ones such as NA and NN
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    missing: Vec<String>,
    /// Is a result of its own, though it usually means unknown or several states; * for all such
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    known: Vec<String>,
    /// Put numbers into classes: 10,50 cuts there, and in 15-85 a number could be either. Write TEST=CUTS for one test
    #[arg(long, value_name = "CUTS", allow_hyphen_values = true)]
    cuts: Vec<String>,
    #[command(flatten)]
    solving: Solving,
}

impl Identify {
    pub fn invocation(self) -> Result<Invocation> {
        let Self { items, unweighted, redundancy, force_in, force_out, alternatives, .. } = self;
        let identify = Options {
            items,
            missing: String::new(),
            unknown: self.missing,
            known: self.known,
            columns: self.column.into_iter().collect(),
            class: self.class,
            cuts: self.cuts,
            unweighted,
            redundancy,
            force_in,
            force_out,
            alternatives,
        };
        Ok(Invocation {
            key: self.key,
            ..self.solving.invocation(Request {
                identify,
                table: self.reading.options(),
                ..request(Task::Identify, &self.table)?
            })
        })
    }
}

#[derive(Args)]
pub struct Generate {
    #[arg(long, value_name = "N", default_value_t = 49)]
    items: usize,
    #[arg(long, value_name = "N", default_value_t = 50)]
    tests: usize,
    /// The chance that a test is positive for an item
    #[arg(long, value_name = "P", default_value_t = 0.25)]
    density: f64,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

impl Generate {
    pub fn text(self) -> Result<String> {
        generate::table(self.items, self.tests, self.density, self.seed)
    }
}
