//! Tells the formats of parameter models apart and reads them.

mod acts;
mod ctwedge;
mod expression;
mod matrix;
pub mod pict;
pub mod suite;
mod table;
pub mod typed;

use input::{Error, Form, Result, Source, Table, Warnings, excerpt, listed};
pub use matrix::matrix_alone;
use pict::Syntax;
use serde::{Deserialize, Serialize};
pub use table::{LAYOUT_QUESTION, Layout, NOTES_QUESTION, Notes, is_plain as is_parameter_table};

use super::ParameterModel;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Pict,
    Acts,
    ActsXml,
    CtWedge,
    Matrix,
    Table,
    Typed,
}

/// What the user says of how a model is written.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadingOptions {
    /// Given where the file is PICT's, whatever it looks like.
    pub pict: Option<Syntax>,
    /// Reads mistakes as PICT does: it skips a rule with an unknown name, and takes any other line for a parameter.
    pub lenient: bool,
    /// Given where it is a table.
    pub layout: Option<Layout>,
    pub notes: Option<Notes>,
    /// The workbook's sheet, or the workflow's job.
    pub part: Option<String>,
}

/// The format of a text that can hardly be a table.
pub fn text_format(name: &str, text: &str) -> Option<Format> {
    if acts::is_acts(text) {
        return Some(Format::Acts);
    } else if acts::xml::is_acts_xml(text) {
        return Some(Format::ActsXml);
    } else if name.to_lowercase().ends_with(".ctw") || ctwedge::is_ctwedge(text) {
        return Some(Format::CtWedge);
    } else if matrix::is_matrix(name, text) {
        return Some(Format::Matrix);
    }
    pict::lines::is_pict(&name.to_lowercase(), text).then_some(Format::Pict)
}

/// For a file that is known to hold parameters.
pub fn format(source: &Source, options: &ReadingOptions) -> Result<Format> {
    if source.form == Form::Typed {
        return Ok(Format::Typed);
    } else if options.pict.is_some() {
        return Ok(Format::Pict);
    } else if options.layout.is_some() || source.has_parts() {
        return Ok(Format::Table);
    }
    let text = source.text(&mut Vec::new())?;
    // PICT's older form has a comma after the name, and spreadsheets are not saved like that.
    let name = source.name.to_lowercase();
    let is_commented = text.starts_with('#') && !name.ends_with(".csv") && !name.ends_with(".tsv");
    let is_table_row = |line: &str| line.starts_with(',') || (line.trim().contains('\t') && !line.contains([',', '#']));
    let is_pict =
        (name.ends_with(".txt") || name.ends_with(".model") || is_commented) && !text.lines().any(is_table_row);
    Ok(text_format(&name, &text).unwrap_or(if is_pict { Format::Pict } else { Format::Table }))
}

pub fn read(source: &Source, options: &ReadingOptions, warnings: &mut Warnings) -> Result<ParameterModel> {
    let model = source.locate(match format(source, options)? {
        Format::Pict => pict::read(&source.text(warnings)?, options, warnings),
        Format::Acts => acts::read(&source.text(warnings)?, options.lenient, warnings),
        Format::ActsXml => acts::xml::read(&source.text(warnings)?, warnings),
        Format::CtWedge => ctwedge::read(&source.text(warnings)?, warnings),
        Format::Matrix => matrix::read(&source.text(warnings)?, options.part.as_deref(), warnings),
        Format::Typed => typed::read(&source.text(warnings)?, warnings),
        Format::Table => {
            let tables = source.tables(warnings)?;
            choose_sheet(&tables, options.part.as_deref()).and_then(|table| table::read(table, options, warnings))
        }
    })?;
    source.locate(if model.parameters.is_empty() {
        Err(Error::at(1, "the model has no parameters"))
    } else {
        Ok(model)
    })
}

fn choose_sheet<'a>(tables: &'a [Table], wanted: Option<&str>) -> Result<&'a Table> {
    let Some(wanted) = wanted else {
        let has_lists = |table: &&Table| table.rows.iter().filter(|row| row.filled() > 1).count() > 1;
        let table = tables.iter().find(|table| table::is_plain(table)).or_else(|| tables.iter().find(has_lists));
        let cause = "this is no model: not SXFM, FeatureIDE XML, UVL, DIMACS, PICT, ACTS, CTWedge, a CI matrix or a table of parameters";
        return table.ok_or_else(|| Error::at(1, cause));
    };
    let by_number = || tables.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    let sheets = || listed(tables.iter().map(|table| &table.sheet));
    (tables.iter().find(|table| table.sheet.eq_ignore_ascii_case(wanted)).or_else(by_number))
        .ok_or_else(|| Error::input(format!("there is no sheet {}; there are {}", excerpt(wanted), sheets())))
}
