//! The part of a request's tables that its answer uses, so that a link gives away no more than that.

use input::{Source, TableOptions};
use model::parameters::ReadingOptions;
use release::{ColumnRole, End};
use serde::{Deserialize, Serialize};

use super::{Request, Task};

/// A table as CSV.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cells {
    pub text: String,
    pub header: usize,
    pub decimal: Option<char>,
    pub roles: Vec<String>,
    /// The reading's unit or layout.
    pub variant: String,
    pub urgent: String,
    pub is_converted: bool,
    /// The headers of the columns that are left out, which options may no longer name.
    pub ignored: Vec<String>,
}

/// A parameter model, written anew without the file that it was found in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BareModel {
    pub text: String,
    pub reading: ReadingOptions,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Excerpt {
    pub input: Option<Cells>,
    pub model: Option<BareModel>,
    /// For the customers, the priorities and each file of the suite, in that order: new text, where there is any.
    pub attached: Vec<Option<String>>,
}

pub fn attached(request: &mut Request) -> impl Iterator<Item = &mut Source> {
    [&mut request.customers, &mut request.priorities, &mut request.suite]
        .into_iter()
        .flatten()
        .chain(&mut request.more_suite)
}

impl Excerpt {
    pub fn apply(&self, request: &mut Request) {
        for (source, text) in attached(request).zip(&self.attached) {
            if let Some(text) = text {
                *source = Source::new(&source.name, text);
            }
        }
        if let Some(BareModel { text, reading }) = &self.model {
            request.input = Source::new(&request.input.name, text);
            request.pairwise.reading = reading.clone();
        }
        let Some(Cells { text, header, decimal, roles, variant, urgent, is_converted, ignored }) = &self.input else {
            return;
        };
        request.input = Source::new(&request.input.name, text);
        request.table = TableOptions {
            header: Some(*header),
            decimal: *decimal,
            is_bare: true,
            accepted: true,
            ..TableOptions::default()
        };
        let numbered = (1..).zip(roles).map(|(number, role)| (format!("#{number}"), &**role));
        if request.task == Task::Release {
            request.release.columns.clear();
            request.release.columns.extend(numbered.filter_map(|(key, role)| Some((key, ColumnRole::named(role)?))));
            request.release.unit = Some(variant.clone()).filter(|unit| !unit.is_empty());
            request.release.urgent = (!urgent.is_empty()).then_some(if urgent == "low" { End::Low } else { End::High });
            return;
        }
        request.imports.clear();
        let options = &mut request.identify;
        let results = identify::Role::Results;
        let others = numbered
            .filter_map(|(key, role)| Some((key, identify::Role::named(role).filter(|&role| role != results)?)));
        options.columns.clear();
        options.columns.extend(others.chain([("*".to_owned(), results)]));
        options.items = Some(if variant == "columns" { identify::Layout::Columns } else { identify::Layout::Rows });
        options.has_exact_cells |= is_converted;
        options.force_in.retain(|name| !ignored.contains(name));
        options.force_out.retain(|name| !ignored.contains(name));
        options.class.take_if(|_| variant != "columns");
    }
}
