//! A file as the user gave it.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Result, Table, Warnings, limits, text, workbook};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub name: String,
    pub bytes: Arc<[u8]>,
}

impl Source {
    pub fn new(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        Self { name: name.to_owned(), bytes: bytes.as_ref().into() }
    }

    pub fn is_workbook(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    /// The decoded text, with `\n` for every line end.
    pub fn text(&self, warnings: &mut Warnings) -> Result<String> {
        self.locate(limits::check_file_size(self.bytes.len()).and_then(|()| text::decode(self, warnings)))
    }

    pub fn table(&self, warnings: &mut Warnings) -> Result<Table> {
        self.locate(if self.is_workbook() {
            limits::check_file_size(self.bytes.len()).and_then(|()| workbook::read(&self.bytes, warnings))
        } else {
            Table::parse(&self.text(warnings)?)
        })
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
}

impl Serialize for Source {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let text = std::str::from_utf8(&self.bytes).ok().map(str::to_owned);
        let base64 = text.is_none().then(|| BASE64_STANDARD.encode(&self.bytes));
        Saved { name: self.name.clone(), text, base64 }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Source {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let saved = Saved::deserialize(deserializer)?;
        let bytes = match saved.base64 {
            Some(encoded) => BASE64_STANDARD.decode(encoded).map_err(de::Error::custom)?,
            None => saved.text.unwrap_or_default().into_bytes(),
        };
        Ok(Self::new(&saved.name, bytes))
    }
}
