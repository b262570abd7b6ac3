//! What typing in the page does to a request: the cells of a sheet, of a file's table or of a PICT model's grid, and numbers in fields.

pub mod grid;
pub mod mending;
pub mod numbers;
mod renames;
mod sheet;

pub use sheet::TypedSheet;

/// One step in a table that is typed in. Rows and columns count from 0.
pub enum Change {
    /// New text for one cell, or for a block whose first cell it is.
    Cells {
        row: usize,
        column: usize,
        block: Vec<Vec<String>>,
    },
    InsertRow(usize),
    RemoveRow(usize),
}

impl Change {
    pub fn cell(row: usize, column: usize, text: &str) -> Self {
        Self::Cells { row, column, block: vec![vec![on_one_line(text)]] }
    }

    /// `text` is as a spreadsheet puts it on the clipboard.
    pub fn pasted(row: usize, column: usize, text: &str) -> Self {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(b'\t').has_headers(false).flexible(true).from_reader(text.as_bytes());
        let block = reader.records().flatten().map(|cells| cells.iter().map(on_one_line).collect()).collect();
        Self::Cells { row, column, block }
    }
}

fn on_one_line(text: &str) -> String {
    text.trim().replace(char::is_control, " ")
}

#[cfg(test)]
mod tests;
