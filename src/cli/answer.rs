//! Carries out an invocation: the search, the questions about it, and the files to write.

use super::invocation::{Invocation, Output};
use super::{files, reading, text};
use crate::job::{self, Answer, Subject};
use crate::library::{Outcome, Result};
use crate::pairwise;
use crate::share::configurations::featureide_archive;
use crate::share::{Project, View};

pub struct Answered {
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    pub outcome: Outcome,
    /// In the form that was asked for.
    pub text: String,
}

pub fn answer(invocation: &Invocation) -> Result<Answered> {
    let Invocation { request, search, key, .. } = invocation;
    let outcome = search.run(request, invocation.stored.clone()).map_err(reading::explained)?;
    let Outcome { subject, report } = &outcome;
    let findings = invocation.questions.answer(request, search, &outcome)?;
    if let Some(path) = &invocation.save {
        files::write(
            path,
            &Project::new(request.clone(), Some(report), View::default()).without_contact_details().to_file(),
        )?;
    }
    if let Some(path) = &invocation.configurations
        && let Subject::Model(outline) = &**subject
        && let Answer::Pairwise(pairwise::Answer::Suite(suite)) = &report.answer
    {
        files::write(path, &featureide_archive(outline, &suite.products)?)?;
    }
    let text = match invocation.output {
        Output::Json => {
            let mut result = job::to_json(subject, report);
            for finding in findings {
                result[finding.field] = finding.json;
            }
            format!("{result}\n")
        }
        Output::Csv => text::main_sheet(subject, report, *key).to_csv(),
        Output::Latex => text::main_sheet(subject, report, *key).to_latex(),
        Output::Text => {
            let mut text = text::report(&outcome, *key);
            for finding in findings {
                text += &format!("\n{}", finding.text);
            }
            text::printable(&text)
        }
    };
    Ok(Answered { outcome, text })
}
