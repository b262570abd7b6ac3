//! A file as the user gave it, or as it was unpacked.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_STANDARD};
use encoding_rs::Encoding;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Error, Result, Row, Table, Warnings, limits, text};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    #[default]
    Given,
    /// What a gzip file held.
    Inflated,
    /// A workbook's sheets, as parts in CSV.
    Sheets,
    /// An archive's files, as parts.
    Files,
    /// Cells that were typed into the page, with tabs and line ends between them. No other sign has a meaning.
    Typed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub name: String,
    pub bytes: Arc<[u8]>,
    pub form: Form,
    /// Of text in it that is not UTF-8. `None` has it guessed.
    pub encoding: Option<&'static Encoding>,
}

/// Ends each part's name and each part's text. No text that we read contains it.
pub(super) const PART_END: char = '\0';

impl Source {
    pub fn new(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        Self { name: name.to_owned(), bytes: bytes.as_ref().into(), form: Form::Given, encoding: None }
    }

    pub fn has_parts(&self) -> bool {
        matches!(self.form, Form::Sheets | Form::Files)
    }

    /// Whether its cells are given, and need not be found in a text.
    pub fn has_cells(&self) -> bool {
        self.has_parts() || self.form == Form::Typed
    }

    /// The sheets or files inside.
    pub fn parts(&self) -> Vec<Self> {
        let mut pieces = self.bytes.split(|&byte| byte == PART_END as u8);
        let mut parts = Vec::new();
        while let (Some(name), Some(text)) = (pieces.next(), pieces.next()) {
            parts.push(Self { form: Form::Inflated, ..Self::new(&String::from_utf8_lossy(name), text) });
        }
        parts
    }

    /// The decoded text, with `\n` for every line end.
    pub fn text(&self, warnings: &mut Warnings) -> Result<String> {
        let readable = match self.form {
            Form::Given | Form::Typed => limits::check_file_size(self.bytes.len()),
            Form::Inflated => Ok(()),
            Form::Sheets => Err(Error::input("this is a workbook, where a text file is needed")),
            Form::Files => Err(Error::input("this is an archive; unpack it, and open the file that you mean")),
        };
        self.locate(readable.and_then(|()| text::decode(&self.name, &self.bytes, self.encoding, warnings)))
    }

    /// A workbook's sheets that are not empty, or the tables of a text. There is at least one.
    pub fn tables(&self, warnings: &mut Warnings) -> Result<Vec<Table>> {
        if self.form == Form::Typed {
            return self.typed_table(warnings).map(|table| vec![table]);
        } else if self.form != Form::Sheets {
            return self.locate(Table::all_in(&self.name, &self.text(warnings)?));
        }
        let mut tables = Vec::new();
        for part in self.parts() {
            tables.extend(self.locate(Table::of_sheet(&part.name, &String::from_utf8_lossy(&part.bytes)))?);
        }
        self.locate(if tables.is_empty() {
            Err(Error::input("every sheet of the workbook is empty"))
        } else {
            Ok(tables)
        })
    }

    fn typed_table(&self, warnings: &mut Warnings) -> Result<Table> {
        let text = self.text(warnings)?;
        let rows = text.lines().zip(1..).map(|(cells, line)| Row::new(line, cells.split('\t').collect()));
        let rows: Vec<Row> = rows.filter(|row| row.filled() > 0).collect();
        self.locate(if rows.is_empty() {
            Err(Error::input("the sheet is empty"))
        } else {
            Ok(Table { decimal: Some('.'), ..Table::of_rows(rows) })
        })
    }

    /// The first table that `is_wanted`, or else the first.
    pub fn table_where(&self, is_wanted: &dyn Fn(&Table) -> bool, warnings: &mut Warnings) -> Result<Table> {
        let mut tables = self.tables(warnings)?;
        let place = if tables.len() > 1 { tables.iter().position(is_wanted) } else { None };
        Ok(tables.swap_remove(place.unwrap_or(0)))
    }

    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.in_file(&self.name))
    }
}

/// Text stays text when saved, so that project files are readable and links compress well.
#[derive(Serialize, Deserialize)]
struct Saved {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    base64: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    form: Option<Form>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    encoding: Option<&'static Encoding>,
}

impl Serialize for Source {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let text = std::str::from_utf8(&self.bytes).ok().map(str::to_owned);
        let base64 = text.is_none().then(|| BASE64_STANDARD.encode(&self.bytes));
        let form = Some(self.form).filter(|&form| form != Form::Given);
        Saved { name: self.name.clone(), text, base64, form, encoding: self.encoding }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Source {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let saved = Saved::deserialize(deserializer)?;
        let bytes = match saved.base64 {
            Some(encoded) => BASE64_STANDARD.decode(encoded).map_err(de::Error::custom)?,
            None => saved.text.unwrap_or_default().into_bytes(),
        };
        Ok(Self { form: saved.form.unwrap_or_default(), encoding: saved.encoding, ..Self::new(&saved.name, bytes) })
    }
}
