//! What a table holds.

use crate::share::Sheet;

#[derive(Clone, PartialEq)]
pub enum Cell {
    Text(String),
    Number(String),
    /// A short sign for yes or no.
    Mark {
        sign: &'static str,
        is_yes: bool,
    },
    Button {
        text: String,
        is_selected: bool,
    },
    Input(String),
    Choice {
        options: &'static [&'static str],
        chosen: usize,
    },
}

impl Cell {
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) | Self::Number(text) | Self::Button { text, .. } | Self::Input(text) => text,
            Self::Mark { sign, .. } => sign,
            Self::Choice { options, chosen } => options[*chosen],
        }
    }

    pub fn is_selected(&self) -> bool {
        matches!(self, Self::Button { is_selected: true, .. })
    }

    /// Free, or forced one way or the other: the three `options` in that order.
    pub fn force(options: &'static [&'static str], is_in: bool, is_out: bool) -> Self {
        let chosen = if is_in {
            1
        } else if is_out {
            2
        } else {
            0
        };
        Self::Choice { options, chosen }
    }
}

type Act = Box<dyn Fn(usize, usize, String) + Send + Sync>;

/// One consistent state of a table.
pub struct Rows {
    pub header: Vec<String>,
    pub count: usize,
    pub row: Box<dyn Fn(usize) -> Vec<Cell> + Send + Sync>,
    /// Hears the row, column and new text of a cell that the user pressed or changed.
    pub act: Act,
    /// `None` to export the cells as they are shown.
    pub export: Option<Box<dyn Fn() -> Sheet + Send + Sync>>,
}

impl Rows {
    pub fn of_sheet(sheet: Sheet) -> Self {
        let cell = |(column, text): (usize, &String)| {
            let is_number = column > 0 && text.trim_end_matches('%').parse::<f64>().is_ok();
            if is_number { Cell::Number(text.clone()) } else { Cell::Text(text.clone()) }
        };
        Self {
            header: sheet.rows[0].clone(),
            count: sheet.rows.len() - 1,
            row: Box::new(move |row| sheet.rows[row + 1].iter().enumerate().map(cell).collect()),
            act: Box::new(|_, _, _| {}),
            export: None,
        }
    }

    pub fn to_sheet(&self) -> Sheet {
        if let Some(export) = &self.export {
            return export();
        }
        let mut sheet = Sheet::new(&self.header);
        for row in 0..self.count {
            let cells = (self.row)(row);
            sheet.push(cells.iter().map(|cell| match cell {
                Cell::Mark { sign, .. } => sign.trim_start_matches("✓ ").to_owned(),
                _ => cell.text().to_owned(),
            }));
        }
        sheet
    }
}
