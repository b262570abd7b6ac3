//! Some programs point to a workbook's sheets by paths with `./` or `../`, which calamine does not resolve.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Archive, damaged, entry_bytes};
use crate::Result;

/// A copy of the archive without such paths. `None` where it has none.
pub(super) fn with_plain_targets(archive: &mut Archive, names: &[String]) -> Result<Option<Vec<u8>>> {
    let Some(place) = names.iter().position(|name| name.to_ascii_lowercase().ends_with("workbook.xml.rels")) else {
        return Ok(None);
    };
    let written = String::from_utf8_lossy(&entry_bytes(archive, place)?).into_owned();
    let plain = written.replace("=\"./", "=\"").replace("=\"../xl/", "=\"").replace("/./", "/");
    if plain == written {
        return Ok(None);
    }
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for index in (0..names.len()).filter(|&index| index != place) {
        copy.raw_copy_file(archive.by_index_raw(index).map_err(damaged)?).map_err(damaged)?;
    }
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    copy.start_file(&names[place], stored).map_err(damaged)?;
    copy.write_all(plain.as_bytes()).map_err(damaged)?;
    Ok(Some(copy.finish().map_err(damaged)?.into_inner()))
}
