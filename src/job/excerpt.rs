//! The part of a request's tables that its answer uses, so that a link gives away no more than that.

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};

use super::loaded::Loaded;
use super::{Request, Task};
use crate::input::{Error, Form, Reading, Result, Source, TableOptions, UsedCells};
use crate::release::ColumnRole;
use crate::search::Control;
use crate::{identify, pairwise, release};

/// A table as CSV.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Cells {
    text: String,
    header: usize,
    decimal: Option<char>,
    roles: Vec<String>,
    /// The reading's unit or layout.
    variant: String,
    /// The headers of the columns that are left out, which options may no longer name.
    ignored: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Excerpt {
    input: Option<Cells>,
    /// For the customers, the priorities and each file of the suite, in that order: new text, where there is any.
    attached: Vec<Option<String>>,
}

fn attached(request: &mut Request) -> impl Iterator<Item = &mut Source> {
    [&mut request.customers, &mut request.priorities, &mut request.suite]
        .into_iter()
        .flatten()
        .chain(&mut request.more_suite)
}

impl Excerpt {
    /// Fails unless the excerpt poses the very same problem.
    pub fn of(request: &Request) -> Result<Self> {
        let (mut request, never) = (request.unpacked()?, AtomicBool::new(false));
        let (control, reading) = (Control::new(&never, 1, 1), RefCell::new(Reading::default()));
        let loaded = Loaded::read(&request, control, true, &|shown| _ = reading.replace(shown), &mut Vec::new())?;
        let Reading { used, has_spare, header, variant, sheet, .. } = reading.into_inner();
        let mut excerpt = Self::default();
        if let Some(UsedCells { csv: text, roles }) = used.filter(|_| has_spare) {
            let has_header = header > 0 || request.task == Task::Identify;
            let decimal = request.table.decimal.or((!sheet.is_empty()).then_some('.'));
            let named = request.identify.force_in.iter().chain(&request.identify.force_out);
            let is_ignored = |name: &&String| matches!(&loaded, Loaded::Identify(problem) if !problem.listing.tests.iter().any(|test| test.eq_ignore_ascii_case(name)));
            let ignored = named.filter(is_ignored).cloned().collect();
            let roles = roles.into_iter().map(str::to_owned).collect();
            excerpt.input = Some(Cells { text, header: 2 * usize::from(has_header), decimal, roles, variant, ignored });
        }
        let (weighted, is_read) = (request.priorities.is_some(), request.task != Task::Inspect);
        for (place, source) in attached(&mut request).enumerate() {
            excerpt.attached.push(match &loaded {
                Loaded::Release(_) => Some(release::used_customer_cells(
                    &source.table_where(&release::is_customer_table, &mut Vec::new())?,
                )?),
                Loaded::Pairwise(problem)
                    if is_read && source.form != Form::Files && !pairwise::is_configuration(source) =>
                {
                    Some(pairwise::used_product_cells(source, &problem.model, weighted && place == 0)?)
                }
                _ => None,
            });
        }
        excerpt.apply(&mut request);
        if !is_same(loaded, Loaded::read(&request, control, false, &|_| {}, &mut Vec::new())?) {
            return Err(Error::internal("the cells that are used do not pose the same problem alone"));
        }
        Ok(excerpt)
    }

    pub fn apply(&self, request: &mut Request) {
        for (source, text) in attached(request).zip(&self.attached) {
            if let Some(text) = text {
                *source = Source::new(&source.name, text);
            }
        }
        let Some(Cells { text, header, decimal, roles, variant, ignored }) = &self.input else { return };
        request.input = Source::new(&request.input.name, text);
        request.table =
            TableOptions { header: Some(*header), decimal: *decimal, accepted: true, ..TableOptions::default() };
        let numbered = (1..).zip(roles).map(|(number, role)| (format!("#{number}"), &**role));
        if request.task == Task::Release {
            request.release.columns =
                numbered.filter_map(|(key, role)| Some((key, ColumnRole::named(role)?))).collect();
            request.release.unit = Some(variant.clone()).filter(|unit| !unit.is_empty());
            return;
        }
        let (options, results) = (&mut request.identify, identify::Role::Results);
        let others = numbered
            .filter_map(|(key, role)| Some((key, identify::Role::named(role).filter(|&role| role != results)?)));
        options.columns = others.chain([("*".to_owned(), results)]).collect();
        options.items = Some(if variant == "rows" { identify::Layout::Rows } else { identify::Layout::Columns });
        options.force_in.retain(|name| !ignored.contains(name));
        options.force_out.retain(|name| !ignored.contains(name));
        options.class.take_if(|_| variant == "rows");
    }
}

fn is_same(first: Loaded, second: Loaded) -> bool {
    match (first, second) {
        (Loaded::Release(a), Loaded::Release(b)) => release::Problem { summary: b.summary.clone(), ..a } == b,
        (Loaded::Identify(mut a), Loaded::Identify(b)) => {
            (a.listing.summary, a.listing.ignored) = (b.listing.summary.clone(), b.listing.ignored.clone());
            a == b
        }
        (Loaded::Pairwise(a), Loaded::Pairwise(b)) => (a.priorities, a.kept, a.open) == (b.priorities, b.kept, b.open),
        _ => false,
    }
}
