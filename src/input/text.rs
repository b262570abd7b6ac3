//! Finds a file's encoding and decodes it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, Result, Source, Warnings};

pub fn decode(source: &Source, warnings: &mut Warnings) -> Result<String> {
    let bytes = &source.bytes[..];
    if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Error::input("this is an old or password-protected Excel file; save it as .xlsx or CSV"));
    }
    let text = match Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0))) {
        Some((encoding, mark)) if encoding == UTF_8 => String::from_utf8_lossy(&bytes[mark..]).into_owned(),
        Some((encoding, mark)) => utf16(&bytes[mark..], encoding == UTF_16BE),
        None => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => {
                let name = &source.name;
                warnings.push(format!("{name} is not UTF-8 and was read as Windows-1252. Check its accented letters."));
                WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
            }
        },
    };
    if text.contains('\0') {
        return Err(Error::input("this is not a text file or an .xlsx workbook"));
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

/// Mostly Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 4 > head.len() => Some(UTF_16LE),
        (even, 0) if even * 4 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}
