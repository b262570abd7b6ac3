//! Cuts a request's tables down to the cells that its answer uses.

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;

use input::{Error, Form, Reading, Result, UsedCells};
use model::parameters::{Format, Layout, Notes, ReadingOptions, matrix_alone};
use pairwise::{Instance, Listing, Model};
use search::Control;

use super::excerpt::{BareModel, Cells, Excerpt, attached};
use super::problem::Problem;
use super::unpacking::unpacked;
use super::{Request, Task};

impl Excerpt {
    /// Fails unless the excerpt poses the very same problem.
    pub fn of(request: &Request) -> Result<Self> {
        let mut request = unpacked(request)?;
        let never = AtomicBool::new(false);
        let control = Control::new(&never, 1, 1);
        let reading = RefCell::new(Reading::default());
        let problem = Problem::read(&request, control, true, &|shown| _ = reading.replace(shown), &mut Vec::new())?;
        let Reading { used, has_spare, header, variant, urgent, is_converted, .. } = reading.into_inner();
        let mut excerpt = Self::default();
        if let Some(UsedCells { csv: text, decimal, roles }) = used.filter(|_| has_spare) {
            let has_header = header > 0 || request.task == Task::Identify;
            let named = request.identify.force_in.iter().chain(&request.identify.force_out);
            let is_ignored = |name: &&String| matches!(&problem, Problem::Identify(problem) if !problem.listing.tests.iter().any(|test| test.eq_ignore_ascii_case(name)));
            let ignored = named.filter(is_ignored).cloned().collect();
            let roles = roles.into_iter().map(str::to_owned).collect();
            let header = 2 * usize::from(has_header);
            excerpt.input = Some(Cells { text, header, decimal, roles, variant, urgent, is_converted, ignored });
        }
        if let Problem::Pairwise(Instance { model: Model::Parameters(parameters), .. }) = &problem {
            excerpt.model = bare_model(&request, &parameters.listing)?;
        }
        let weighted = request.priorities.is_some();
        let is_read = request.task != Task::Inspect;
        for (place, source) in attached(&mut request).enumerate() {
            excerpt.attached.push(match &problem {
                Problem::Release(_) => Some(release::used_customer_cells(
                    &source.table_where(&release::is_customer_table, &mut Vec::new())?,
                )?),
                Problem::Pairwise(Instance { model: Model::Features(features), .. })
                    if is_read && source.form != Form::Files && !pairwise::is_configuration(source) =>
                {
                    Some(pairwise::used_product_cells(source, &features.model, weighted && place == 0)?)
                }
                Problem::Pairwise(instance) if weighted && place == 0 => instance.table_of_priorities().map(as_csv),
                Problem::Pairwise(Instance { model: Model::Parameters(parameters), .. }) if is_read => {
                    Some(as_csv(parameters.used_cells(source)?))
                }
                _ => None,
            });
        }
        excerpt.apply(&mut request);
        if !is_same(problem, Problem::read(&request, control, false, &|_| {}, &mut Vec::new())?) {
            return Err(Error::internal("the cells that are used do not pose the same problem alone"));
        }
        Ok(excerpt)
    }
}

fn as_csv(rows: Vec<Vec<String>>) -> String {
    input::write_rows(&mut csv::WriterBuilder::new(), rows)
}

/// `None` where the file holds nothing but the model.
fn bare_model(request: &Request, listing: &Listing) -> Result<Option<BareModel>> {
    let own = &request.pairwise.reading;
    Ok(match listing.format {
        Format::Matrix => {
            let text = matrix_alone(&request.input.text(&mut Vec::new())?, own.part.as_deref())?;
            Some(BareModel { text, reading: own.clone() })
        }
        Format::Table => {
            let parameters = || listing.parameters.iter();
            let mut rows = vec![parameters().map(|parameter| parameter.name.clone()).collect()];
            for row in 0..parameters().map(|parameter| parameter.values.len()).max().unwrap_or(0) {
                rows.push(
                    parameters().map(|own| own.values.get(row).map_or("", |value| value.name()).to_owned()).collect(),
                );
            }
            let (layout, notes) = (Some(Layout::Columns), Some(Notes::Parameter));
            Some(BareModel {
                text: as_csv(rows),
                reading: ReadingOptions { layout, notes, ..ReadingOptions::default() },
            })
        }
        _ => None,
    })
}

/// Without the rows that a link leaves out, and the names of those that it only counts.
fn as_far_as_shared(mut problem: release::Problem) -> release::Problem {
    use release::Reason::{Done, Dropped, NoWork, Repeat, Unwanted};
    problem.set_aside.retain(|row| row.reason != NoWork);
    for row in problem.set_aside.iter_mut().filter(|row| [Done, Dropped, Unwanted, Repeat].contains(&row.reason)) {
        (row.id, row.title) = Default::default();
    }
    release::Problem { summary: String::new(), ..problem }
}

fn is_same(first: Problem, second: Problem) -> bool {
    match (first, second) {
        (Problem::Release(a), Problem::Release(b)) => as_far_as_shared(a) == as_far_as_shared(b),
        (Problem::Identify(mut a), Problem::Identify(b)) => {
            a.listing.summary = b.listing.summary.clone();
            a.listing.ignored = b.listing.ignored.clone();
            a.listing.has_genotypes = b.listing.has_genotypes;
            a == b
        }
        (Problem::Pairwise(a), Problem::Pairwise(b)) => a.is_same(&b),
        _ => false,
    }
}
