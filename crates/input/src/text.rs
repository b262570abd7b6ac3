//! A file's text and its lines.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Error, Result, Warnings};

/// The detector takes seconds for a large file, so it gets this much from the first letter that is not ASCII.
const SAMPLE_BYTES: usize = 256 << 10;

#[derive(Clone, Copy)]
pub struct NumberedLine<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

/// The lines that are not blank, trimmed.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = NumberedLine<'_>> {
    let lines = (1..).zip(text.lines()).map(|(number, line)| NumberedLine { number, text: line.trim() });
    lines.filter(|line| !line.text.is_empty())
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE_BYTES);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// A byte-order mark goes before the `encoding`, which is guessed where it is not given.
pub fn decode(
    name: &str,
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    warnings: &mut Warnings,
) -> Result<String> {
    let encoding =
        if str::from_utf8(bytes).is_ok() { UTF_8 } else { encoding.unwrap_or_else(|| guess_encoding(bytes)) };
    let (text, encoding, is_malformed) = encoding.decode(bytes);
    if text.contains('\0') {
        return Err(Error::input(
            "this is not a text file or a workbook, or it is UTF-16 without a byte-order mark; save text as UTF-8",
        ));
    }
    if is_malformed {
        warnings.push(format!("{name} has bytes that are not {}. Check its letters.", encoding.name()));
    } else if ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        warnings.push(format!(
            "{name} is not UTF-8 and was read as {}. Check its letters, or save it as UTF-8.",
            encoding.name()
        ));
    }
    // Ctrl-Z ends some DOS files; a mark is repeated by tools that add their own.
    let text = text.trim_end_matches('\u{1a}').trim_start_matches('\u{feff}');
    if text.trim().is_empty() {
        return Err(Error::input("the file is empty"));
    }
    Ok(if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    })
}
