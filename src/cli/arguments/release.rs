//! The arguments of `release` and `generate release`.

use std::path::PathBuf;

use clap::Args;

use super::{Invocation, Solving, TableArguments, assignment, column, files, named, request};
use crate::cli::questions::Questions;
use crate::input::Result;
use crate::job::{Request, Task};
use crate::release::generate::Recipe;
use crate::release::{ColumnRole, Edit, Formulation, Options};

#[derive(Args)]
pub struct Release {
    /// An NRP file or a backlog table
    file: PathBuf,
    /// A table of customers, each of whom counts only when fully served
    #[arg(long, value_name = "FILE")]
    customers: Option<PathBuf>,
    /// An amount in the costs' unit, a share of the cost of all requirements, or a time
    #[arg(long, value_name = "400|30%|8h", default_value = "30%", allow_negative_numbers = true)]
    budget: String,
    /// Find the best plan for every budget
    #[arg(long)]
    front: bool,
    /// general, basic-stakeholder or basic-requirement
    #[arg(long, value_name = "NAME", default_value = "general", value_parser = named::<Formulation>)]
    formulation: Formulation,
    /// Limit the resource in the column "cost: NAME"
    #[arg(long, value_name = "NAME=AMOUNT", value_parser = assignment)]
    limit: Vec<(String, String)>,
    /// Change a requirement's cost, or add a requirement
    #[arg(long, value_name = "ID=COST", value_parser = assignment)]
    set_cost: Vec<(String, String)>,
    /// Change a requirement's value
    #[arg(long, value_name = "ID=VALUE", value_parser = assignment)]
    set_value: Vec<(String, String)>,
    /// Replace a requirement's prerequisites
    #[arg(long, value_name = "ID=IDS", value_parser = assignment)]
    set_requires: Vec<(String, String)>,
    /// Change a customer's value
    #[arg(long, value_name = "ID=VALUE", value_parser = assignment)]
    set_customer_value: Vec<(String, String)>,
    /// Build this requirement
    #[arg(long, value_name = "ID")]
    pin_in: Vec<String>,
    /// Do not build this requirement
    #[arg(long, value_name = "ID")]
    pin_out: Vec<String>,
    /// Serve this customer
    #[arg(long, value_name = "ID")]
    serve: Vec<String>,
    #[command(flatten)]
    table: TableArguments,
    /// Say what a column holds, by its header or number: id, title, cost, value, priority, status, parent, requires, ignored, …
    #[arg(long, value_name = "HEADER=ROLE", value_parser = column::<ColumnRole>)]
    column: Vec<(String, ColumnRole)>,
    /// Say what a word stands for: a number, or open, done or dropped. Write ROLE:WORD for one role's columns
    #[arg(long, value_name = "WORD=MEANING", value_parser = assignment)]
    word: Vec<(String, String)>,
    /// Give a priority a value, and take the values from the priorities
    #[arg(long, value_name = "PRIORITY=VALUE", value_parser = assignment)]
    priority: Vec<(String, String)>,
    /// The unit of the costs, such as points, hours or days
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
    /// The cost of the rows that have no estimate
    #[arg(long, value_name = "COST")]
    default_cost: Option<String>,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    solving: Solving,
}

impl Release {
    pub fn invocation(self) -> Result<Invocation> {
        let edit = |id| Edit { id, ..Edit::default() };
        let edits = (self.set_cost.into_iter().map(|(id, cost)| Edit { cost: Some(cost), ..edit(id) }))
            .chain(self.set_value.into_iter().map(|(id, value)| Edit { value: Some(value), ..edit(id) }))
            .chain(self.set_requires.into_iter().map(|(id, needs)| Edit { needs: Some(needs), ..edit(id) }))
            .chain(self.set_customer_value.into_iter().map(|(id, value)| Edit {
                value: Some(value),
                customer: true,
                ..edit(id)
            }));
        let release = Options {
            budget: self.budget,
            front: self.front,
            formulation: self.formulation,
            limits: self.limit.into_iter().collect(),
            columns: self.column.into_iter().collect(),
            priority_values: self.priority.into_iter().collect(),
            words: self.word.into_iter().collect(),
            unit: self.unit,
            default_cost: self.default_cost,
            default_value: None,
            edits: edits.collect(),
            pin_in: self.pin_in,
            pin_out: self.pin_out,
            serve: self.serve,
        };
        let request = Request {
            release,
            table: self.table.options(),
            customers: files::read_optional(&self.customers)?,
            ..request(Task::Release, &self.file)?
        };
        Ok(Invocation { questions: self.questions, ..self.solving.invocation(request) })
    }
}

#[derive(Args)]
pub struct Generate {
    /// nrp1 to nrp5, or levels as REQUIREMENTS:LOW-HIGH:DEPENDANTS, such as 20:1-5:8,40:2-8:0
    #[arg(default_value = "nrp1")]
    shape: String,
    /// Multiply the numbers of requirements and customers
    #[arg(long, value_name = "N", default_value_t = 1)]
    scale: u32,
    #[arg(long, value_name = "N")]
    customers: Option<u32>,
    /// The most requests of one customer
    #[arg(long, value_name = "N")]
    requests: Option<u32>,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

impl Generate {
    pub fn text(self) -> Result<String> {
        let mut recipe = Recipe::new(&self.shape, self.scale)?;
        recipe.customers = self.customers.unwrap_or(recipe.customers);
        recipe.most_requests = self.requests.unwrap_or(recipe.most_requests);
        recipe.generate(self.seed)
    }
}
