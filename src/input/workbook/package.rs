//! A workbook's container: a zip archive of XML parts.

use std::fmt::Display;
use std::io::{Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use zip::ZipArchive;

use crate::input::{Error, Result, limits};

pub fn unreadable(cause: impl Display) -> Error {
    Error::input(format!("this is not a readable .xlsx workbook ({cause})"))
}

/// Tags come without their namespace prefix.
pub enum Piece<'a> {
    Open(&'a str, Attributes<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    /// Empty where the attribute is absent.
    pub fn get(&self, name: &str) -> String {
        let mut attributes = self.0.attributes();
        let found = attributes.with_checks(false).flatten().find(|attribute| local(attribute.key.as_ref()) == name);
        found.and_then(|found| Some(escape::unescape(&found.value).ok()?.into_owned())).unwrap_or_default()
    }
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// Bytes that may still be unpacked.
    room: u64,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        Ok(Self { archive, room: limits::UNPACKED_BYTES as u64 })
    }

    /// Empty where the part is absent.
    fn text(&mut self, path: &str) -> Result<String> {
        let too_large = || {
            Error::input(format!("the workbook unpacks to more than the limit of {} MB", limits::UNPACKED_BYTES >> 20))
        };
        let Some(index) = self.archive.index_for_name(path) else { return Ok(String::new()) };
        let (part, mut bytes) = (self.archive.by_index(index).map_err(unreadable)?, Vec::new());
        if part.size() > self.room {
            return Err(too_large());
        }
        // The stated size may be false.
        let size = part.take(self.room + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        self.room = self.room.checked_sub(size as u64).ok_or_else(too_large)?;
        String::from_utf8(bytes).map_err(unreadable)
    }

    pub fn walk(&mut self, path: &str, visit: &mut dyn FnMut(Piece) -> Result<()>) -> Result<()> {
        let text = self.text(path)?;
        let mut reader = Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        loop {
            match reader.read_event().map_err(unreadable)? {
                Event::Start(element) => visit(Piece::Open(local(element.name().as_ref()), Attributes(&element)))?,
                Event::End(element) => visit(Piece::Close(local(element.name().as_ref())))?,
                Event::Text(part) => visit(Piece::Text(&part))?,
                Event::CData(part) => visit(Piece::Text(&part))?,
                Event::GeneralRef(name) => {
                    visit(Piece::Text(&escape::unescape(&format!("&{};", &*name)).map_err(unreadable)?))?;
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}
