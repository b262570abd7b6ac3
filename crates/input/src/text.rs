//! Finds a file's encoding and decodes it.

use super::{Error, Result, Warnings};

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

pub fn decode(name: &str, bytes: &[u8], warnings: &mut Warnings) -> Result<String> {
    let text = match (utf16_is_big_endian(bytes), std::str::from_utf8(bytes)) {
        (Some(big_endian), _) => utf16(bytes, big_endian),
        (None, Ok(text)) => text.to_owned(),
        (None, Err(_)) => {
            warnings.push(format!("{name} is not UTF-8 and was read as Windows-1252. Check its accented letters."));
            bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).iter().map(|&byte| windows_1252(byte)).collect()
        }
    };
    if text.contains('\0') {
        return Err(Error::input("this is not a text file or a workbook"));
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

fn utf16(bytes: &[u8], big_endian: bool) -> String {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Latin-1 but for 32 codes. A decoding crate would add all other encodings' tables to the page.
fn windows_1252(byte: u8) -> char {
    const OWN: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    (0x80..0xa0).contains(&byte).then(|| OWN.chars().nth(usize::from(byte - 0x80))).flatten().unwrap_or(byte.into())
}

/// `None` for other encodings. Without a mark, mostly Latin text in UTF-16 has a zero in every other byte.
fn utf16_is_big_endian(bytes: &[u8]) -> Option<bool> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (head, zeros(0), zeros(1)) {
        ([0xff, 0xfe, ..], ..) => Some(false),
        ([0xfe, 0xff, ..], ..) => Some(true),
        (_, even, odd) if even.max(odd) * 4 > head.len() && even.min(odd) * 20 < head.len() => Some(even > odd),
        _ => None,
    }
}
