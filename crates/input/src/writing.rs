//! Rows of cells as delimited text.

use std::borrow::Cow;

use csv::WriterBuilder;

use crate::formulas;

/// The rows may differ in length.
pub fn write_rows(
    format: &mut WriterBuilder,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
) -> String {
    const IN_MEMORY: &str = "writing text to memory cannot fail";
    let mut writer = format.flexible(true).from_writer(Vec::new());
    for row in rows {
        for cell in row {
            writer.write_field(cell.as_ref()).expect(IN_MEMORY);
        }
        writer.write_record(None::<&str>).expect(IN_MEMORY);
    }
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
}

/// Our readers take the guard off a formula, so a cell that seems to have one needs a second.
pub(crate) fn to_read_back(cell: &str) -> Cow<'_, str> {
    if cell.contains('\'') { formulas::guarded(cell).into() } else { cell.into() }
}
