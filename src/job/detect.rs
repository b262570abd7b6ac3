//! Tells from a file's content which question it poses.

use input::{ChosenTable, Error, Form, Grid, Merit, Reading, Result, Source, Table, TableInput};
use model::parameters;
use release::Evidence;
use serde::{Deserialize, Serialize};

use super::{Request, Task};

/// What detection made of a request's files, as places among its input and imports, so that their bytes need not travel back.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Roles {
    task: Task,
    input: usize,
    customers: Option<usize>,
    priorities: Option<usize>,
    suite: Vec<usize>,
    imports: Vec<usize>,
}

impl Roles {
    /// The same single file for another workspace.
    pub fn only(task: Task) -> Self {
        Self { task, ..Self::default() }
    }

    /// Turns the request that was sent into the one that is being answered.
    pub fn apply(&self, request: &mut Request) {
        let mut files = std::mem::take(&mut request.imports);
        files.insert(0, request.input.clone());
        let file = |place: &usize| files[*place].clone();
        request.task = self.task;
        request.input = file(&self.input);
        request.customers = self.customers.as_ref().map(file);
        request.priorities = self.priorities.as_ref().map(file);
        request.set_suite(self.suite.iter().map(file).collect());
        request.imports = self.imports.iter().map(file).collect();
    }
}

enum Kind {
    Model,
    /// An NRP file, a Trello board, or a format of genotypes.
    Fixed(Task),
    Configurations,
    /// The names of the markers in a PLINK file.
    Map,
    Tables(Vec<Table>),
}

impl Kind {
    fn of(source: &Source) -> Result<Self> {
        if source.form == Form::Files || pairwise::is_configuration(source) {
            return Ok(Self::Configurations);
        } else if identify::is_map(source) {
            return Ok(Self::Map);
        } else if !source.has_parts() {
            let text = source.text(&mut Vec::new())?;
            if identify::is_genotype_file(&source.name, &text) {
                return Ok(Self::Fixed(Task::Identify));
            } else if release::is_trello(&text) {
                return Ok(Self::Fixed(Task::Release));
            } else if model::is_model(&source.name, &text) || parameters::text_format(&source.name, &text).is_some() {
                return Ok(Self::Model);
            } else if release::is_nrp(&text) && !is_matrix(&text) {
                return Ok(Self::Fixed(Task::Release));
            }
        }
        let tables = source.tables(&mut Vec::new())?;
        if tables.iter().flat_map(|table| &table.rows).all(|row| row.filled() < 2) {
            let cause = "this is not a feature model (SXFM, FeatureIDE, UVL, DIMACS), a parameter model (PICT, ACTS, CTWedge, a CI matrix), an NRP file, or a table with several columns";
            return source.locate(Err(Error::at(tables[0].rows[0].line, cause)));
        }
        Ok(Self::Tables(tables))
    }

    fn any_table(&self, is_it: fn(&Table) -> bool) -> bool {
        matches!(self, Self::Tables(tables) if tables.iter().any(is_it))
    }

    /// `None` where the user must say.
    fn task(&self) -> Option<Task> {
        match self {
            Self::Model => Some(Task::Pairwise),
            Self::Fixed(task) => Some(*task),
            _ if self.any_table(is_backlog) => Some(Task::Release),
            _ if self.any_table(parameters::is_parameter_table) => Some(Task::Pairwise),
            _ if self.any_table(identify::is_plain) => Some(Task::Identify),
            _ => None,
        }
    }
}

/// Lines of equally many numbers, which an NRP file never is.
fn is_matrix(text: &str) -> bool {
    let widths: Vec<usize> =
        text.lines().take(20).map(|line| line.split_whitespace().count()).filter(|&width| width > 0).collect();
    widths.len() > 2 && widths[0] > 2 && widths.iter().all(|&width| width == widths[0])
}

/// A table with a row of costs has tests, whatever they are called.
pub fn is_backlog(table: &Table) -> bool {
    release::evidence(table) >= Evidence::Clear && !identify::has_cost_row(table) && !identify::is_mostly_answers(table)
}

fn names_weight(table: &Table) -> bool {
    table
        .rows
        .iter()
        .take(30)
        .flat_map(|row| row.cells())
        .any(|cell| ["weight", "#Weight"].contains(&cell) || cell.starts_with("$<"))
}

/// One of the files that were dropped together.
struct Dropped<'a> {
    source: &'a Source,
    kind: Kind,
    task: Option<Task>,
    has_customers: bool,
    is_imported: bool,
}

impl<'a> Dropped<'a> {
    /// `imported` has the paths that any of the files import.
    fn of(source: &'a Source, imported: &[String]) -> Result<Self> {
        let kind = Kind::of(source)?;
        let name = model::file_name(&source.name);
        Ok(Self {
            source,
            task: kind.task(),
            has_customers: kind.any_table(release::is_customer_table),
            is_imported: imported.iter().any(|path| model::file_name(path).eq_ignore_ascii_case(name)),
            kind,
        })
    }

    /// The least is the main file.
    fn rank(&self) -> impl Ord + use<> {
        let is_attached = self.has_customers || self.is_imported || matches!(self.kind, Kind::Map);
        (self.task != Some(Task::Pairwise), is_attached, self.task != Some(Task::Release))
    }

    fn check_can_be_main(&self) -> Result<()> {
        let cause = match self.kind {
            Kind::Configurations if self.source.form == Form::Files => {
                "this is an archive; unpack it, or open it with its model if it holds configurations"
            }
            Kind::Configurations => "this is a configuration; open its model first, or both files together",
            Kind::Map => "this is PLINK's list of markers; open it together with its .ped",
            _ if self.has_customers && self.task != Some(Task::Release) => {
                "this is a table of customers; open their backlog first, or both files together"
            }
            _ => return Ok(()),
        };
        self.source.locate(Err(Error::input(cause)))
    }
}

/// Settles the task. Files that were dropped together arrive as the input and its imports, and get their roles here.
pub fn resolve(request: &Request, show: &dyn Fn(Reading)) -> Result<Roles> {
    let sources: Vec<&Source> = [&request.input].into_iter().chain(&request.imports).collect();
    let importers = if sources.len() > 1 { &sources[..] } else { &[] };
    let imported: Vec<String> =
        importers.iter().flat_map(|file| model::imports_of(&String::from_utf8_lossy(&file.bytes))).collect();
    let mut files = sources.iter().map(|source| Dropped::of(source, &imported)).collect::<Result<Vec<_>>>()?;
    let main = (0..files.len()).min_by_key(|&place| files[place].rank()).unwrap_or(0);
    files[main].check_can_be_main()?;
    let task = match files[main].task {
        Some(Task::Pairwise) => Task::Pairwise,
        _ if (0..files.len()).any(|place| place != main && files[place].has_customers) => Task::Release,
        Some(task) => task,
        None if files.len() > 1 => Task::Identify,
        None => return request.input.locate(Err(ask(request, files.swap_remove(main).kind, show))),
    };
    assign_roles(&files, main, task)
}

fn assign_roles(files: &[Dropped], main: usize, task: Task) -> Result<Roles> {
    let mut roles = Roles { task, input: main, ..Roles::default() };
    for (place, file) in files.iter().enumerate().filter(|&(place, _)| place != main) {
        match (task, &file.kind) {
            (Task::Pairwise, Kind::Model) if file.is_imported => roles.imports.push(place),
            (Task::Identify, Kind::Map) => roles.imports.push(place),
            (Task::Pairwise, kind) if kind.any_table(names_weight) => roles.priorities = Some(place),
            (Task::Pairwise, Kind::Tables(_) | Kind::Configurations) => roles.suite.push(place),
            (Task::Release, _) if file.has_customers => roles.customers = Some(place),
            _ => {
                let cause = format!("this does not go with {}; open one problem at a time", files[main].source.name);
                return file.source.locate(Err(Error::input(cause)));
            }
        }
    }
    Ok(roles)
}

/// Shows the table without roles, and returns the question of what it is.
fn ask(request: &Request, kind: Kind, show: &dyn Fn(Reading)) -> Error {
    const QUESTION: &str =
        "it is not clear whether this is a backlog to plan, parameters to combine, or items with their test results";
    let Kind::Tables(tables) = kind else { return Error::unsure(QUESTION) };
    let input = TableInput { source: &request.input, options: &request.table, wants_used_cells: false, show };
    let merit = |table: &Table| Merit { likeness: table.rows.len(), size: 0, is_named: false };
    let shown = input.choose(tables, &merit).and_then(|ChosenTable { table, mut reading }| {
        let grid = Grid::new(&table, request.table.header, || Some(table.first_full_row()))?;
        grid.describe(&vec!["ignored"; grid.width()], &request.table, &mut reading);
        show(Reading { doubts: Vec::new(), ..reading });
        Ok(())
    });
    shown.err().unwrap_or_else(|| Error::unsure(QUESTION))
}
