//! A table of text, written as CSV or TSV for spreadsheets, as Markdown or LaTeX, or for a terminal.

use csv::{QuoteStyle, Terminator, WriterBuilder};
use input::{formulas, write_rows};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// The header first.
    pub rows: Vec<Vec<String>>,
}

fn is_number(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit() || b"-.e".contains(&byte)) && cell.parse::<f64>().is_ok()
}

/// A negative number or a lone sign needs no guard, unless it starts a line that may be read as one cell.
fn guarded(cell: &str, starts_line: bool) -> String {
    let harmless = !starts_line && (matches!(cell, "+" | "-") || is_number(cell));
    if harmless { cell.to_owned() } else { formulas::guarded(cell) }
}

impl Sheet {
    pub fn new<T: Into<String>>(header: impl IntoIterator<Item = T>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()] }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    /// With a byte-order mark, without which Excel does not read UTF-8.
    pub fn to_csv(&self) -> String {
        let mut format = WriterBuilder::new();
        // Some spreadsheets also split at a semicolon or a tab. The writer quotes any cell with its comment sign.
        format.terminator(Terminator::CRLF).comment(Some(b';'));
        if self.rows.iter().flatten().any(|cell| cell.contains('\t')) {
            format.quote_style(QuoteStyle::NonNumeric);
        }
        format!("\u{feff}{}", self.write(&mut format))
    }

    /// Without a mark, which scripts would take for a part of the first name.
    pub fn to_tsv(&self) -> String {
        self.write(WriterBuilder::new().delimiter(b'\t'))
    }

    fn write(&self, format: &mut WriterBuilder) -> String {
        let rows = self.rows.iter().map(|row| row.iter().enumerate().map(|(column, cell)| guarded(cell, column == 0)));
        write_rows(format, rows)
    }

    pub fn to_markdown(&self) -> String {
        let escape = |c: char| match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => format!("\\{c}"),
            _ if c.is_control() => " ".to_owned(),
            _ => c.to_string(),
        };
        let line = |row: &Vec<String>| {
            let cells: Vec<String> = row.iter().map(|cell| cell.chars().map(escape).collect()).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let body: String = self.rows[1..].iter().map(line).collect();
        format!("{}|{}\n{body}", line(&self.rows[0]), "---|".repeat(self.rows[0].len()))
    }

    pub fn to_latex(&self) -> String {
        let escape = |c: char| match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
            '\\' => "\\textbackslash{}".to_owned(),
            '~' | '^' => format!("\\{c}{{}}"),
            '[' | ']' => format!("{{{c}}}"),
            '<' | '>' | '|' => format!("${c}$"),
            _ => c.to_string(),
        };
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| cell.chars().map(escape).collect::<String>()).collect::<Vec<_>>().join(" & ")
                + " \\\\\n"
        };
        let columns = "r".repeat(self.rows[0].len().saturating_sub(1));
        let body = self.rows[1..].iter().map(line).collect::<String>();
        format!(
            "\\begin{{tabular}}{{l{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}\n",
            line(&self.rows[0])
        )
    }

    /// In aligned columns.
    pub fn to_text(&self) -> String {
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60);
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{:width$}  ", cell.replace(char::is_control, " ")));
            cells.collect::<String>().trim_end().to_owned() + "\n"
        };
        self.rows.iter().map(line).collect()
    }
}
