//! Reads the cells of a column of amounts: numbers, written durations, and words on a scale.

use input::cells::{self, UNCALCULATED, UNCALCULATED_ADVICE};
use input::{Decimal, Error, NumberStyle, Result, Row, TimeUnit, excerpt, seconds_in};

use super::sheet::{Sheet, WORDS};
use super::words::Scale;
use crate::{ColumnRole, Options};

#[derive(Clone, Copy, PartialEq)]
pub enum Written {
    Nothing,
    Number(Decimal),
    Percent(Decimal),
    Seconds(Decimal),
    /// Anything else, for a scale to explain.
    Word,
}

/// Of a range or a rough figure, the upper end: a plan should not count on luck.
fn upper_end(cell: &str) -> &str {
    let cell = cell.trim_start_matches(['~', '≈', '≤', '<', ' ']);
    match cell.split_once(['-', '–']).or_else(|| cell.split_once(" to ")) {
        Some((low, high)) if is_range(cell) && !low.is_empty() => high.trim(),
        _ => cell,
    }
}

pub fn is_range(cell: &str) -> bool {
    let starts_with_digit = |text: &str| text.trim().starts_with(|c: char| c.is_ascii_digit());
    let ends = cell.split_once(['-', '–']).or_else(|| cell.split_once(" to "));
    ends.is_some_and(|(low, high)| {
        starts_with_digit(low) && starts_with_digit(high) && !low.ends_with(['e', 'E']) && !high.contains('-')
    })
}

/// The number of a rating such as `3 - Massive`, or of a label such as `size: 3`.
pub fn without_label(cell: &str) -> &str {
    let is_number = |text: &str| cells::number(text).is_some();
    let names_estimate = |label: &str| {
        let word = label.trim_matches(|c: char| !c.is_alphabetic());
        WORDS.has("points", word) || WORDS.has("estimate", word)
    };
    match (cell.split_once(" - ").or_else(|| cell.split_once(" = ")), cell.rsplit_once([' ', ':', '/'])) {
        (Some((number, label)), _) if is_number(number) && label.starts_with(char::is_alphabetic) => number,
        (_, Some((label, number))) if is_number(number) && names_estimate(label) => number,
        _ => cell,
    }
}

/// Writes `1 1/2 days` as `1.5 days`.
fn without_fraction(cell: &str) -> Option<String> {
    for (fraction, decimals) in [("1/2", "5"), ("½", "5"), ("1/4", "25"), ("¼", "25"), ("3/4", "75"), ("¾", "75")] {
        let Some((whole, unit)) = cell.split_once(fraction) else { continue };
        let stands_alone = whole.is_empty() || whole.ends_with(' ') || !fraction.is_ascii();
        let has_unit_only = unit.is_empty() || TimeUnit::named(unit).is_some() && !unit.contains('/');
        if stands_alone && has_unit_only && whole.trim().bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(format!("0{}.{decimals}{unit}", whole.trim()));
        }
    }
    None
}

/// Fails for what is meant as a number but cannot be read as one.
pub fn written(cell: &str, style: NumberStyle) -> Result<Written> {
    let decimal = without_fraction(cell);
    let cell = decimal.as_deref().unwrap_or_else(|| without_label(cell));
    let refusal = match style.read(cell) {
        Ok(number) => return Ok(Written::Number(number)),
        Err(refusal) => refusal,
    };
    if cell == UNCALCULATED {
        return Err(Error::input(UNCALCULATED_ADVICE));
    } else if cells::is_placeholder(cell) || cells::is_error(cell) {
        return Ok(Written::Nothing);
    } else if cells::is_date(cell) && seconds_in(cell, style).is_none() {
        return Err(Error::input(format!("{} is a date; the spreadsheet may have made it of a number", excerpt(cell))));
    }
    let text = upper_end(cell);
    if let Some(seconds) = seconds_in(text, style) {
        return Ok(Written::Seconds(seconds));
    }
    let (digits, suffix) =
        text.split_at(text.find(|c: char| c.is_alphabetic() || "%(".contains(c)).unwrap_or(text.len()));
    match (style.read(digits), suffix) {
        (Ok(number), "%") => Ok(Written::Percent(number)),
        (Ok(number), "k" | "K") => Ok(Written::Number(number.times(Decimal::whole(1000))?)),
        (Ok(number), _) if suffix.is_empty() || suffix.starts_with('(') || WORDS.has("points", suffix) => {
            Ok(Written::Number(number))
        }
        _ if cell.contains(char::is_alphabetic) || !cell.contains(|c: char| c.is_ascii_digit()) => Ok(Written::Word),
        _ => Err(refusal),
    }
}

pub fn usual_word(role: ColumnRole, word: &str) -> Option<&'static str> {
    let section = match role {
        ColumnRole::Cost | ColumnRole::Resource => "cost",
        ColumnRole::Impact | ColumnRole::Confidence => role.name(),
        _ => "priority",
    };
    // A remark may follow, as in `M (about a week)`. A sentence that starts with "High" is no rating.
    let head = word.split(['(', ':']).next().unwrap_or(word).split(" - ").next().unwrap_or(word);
    let entry = WORDS.find(section, word).or_else(|| WORDS.find(section, head));
    let as_size = || WORDS.find("cost", word).filter(|_| section == "priority");
    entry.or_else(as_size).map(|entry| entry.meaning).filter(|meaning| cells::number(meaning).is_some())
}

/// The whole number and the unit of a cell such as `7 PT`.
pub fn with_unit(cell: &str) -> Option<(u32, &str)> {
    let (number, unit) = cell.split_once(' ')?;
    Some((number.parse().ok()?, unit.trim_end_matches('.')))
        .filter(|_| unit.starts_with(char::is_alphabetic) && !unit.contains(' '))
}

/// Whether a cell could be a cost, perhaps in a unit that we do not know.
pub fn is_like_cost(cell: &str) -> bool {
    is_amount(ColumnRole::Cost, cell) || with_unit(cell).is_some()
}

pub fn is_duration(cell: &str) -> bool {
    matches!(written(cell, NumberStyle::TYPED), Ok(Written::Seconds(_)))
}

/// Whether a cell would be understood in a column of this role.
pub fn is_amount(role: ColumnRole, cell: &str) -> bool {
    match written(cell, NumberStyle::TYPED) {
        Ok(Written::Word) => usual_word(role, cell).is_some(),
        Ok(_) => true,
        Err(_) => cell == UNCALCULATED || cells::number(cell).is_some(),
    }
}

/// The columns of one role, with the scale of their words.
pub struct Amounts {
    pub role: ColumnRole,
    pub scale: Scale,
    /// What written durations are counted in.
    pub time: TimeUnit,
}

impl Amounts {
    pub fn of<'a>(sheet: &Sheet<'a>, role: ColumnRole, rows: &[&'a Row], options: &Options) -> Self {
        let is_word = |cell: &&str| {
            !cell.bytes().all(|byte| byte.is_ascii_digit()) && written(cell, sheet.style) == Ok(Written::Word)
        };
        let mut scale = Scale::of(&mut rows.iter().flat_map(|row| sheet.texts(row, role)).filter(is_word));
        // Among sizes, L is large; among ratings it is low.
        let has_sizes = scale.words.iter().any(|word| ["S", "XS", "XL"].contains(&&*word.text));
        let has_high = role == ColumnRole::Cost && !has_sizes && scale.words.iter().any(|word| word.text == "H");
        scale.assume(&|word| match WORDS.find("cost initials", word) {
            Some(entry) if has_high => Some(entry.meaning),
            _ => usual_word(if has_sizes { ColumnRole::Cost } else { role }, word),
        });
        // A unit that we do not know is harmless where every amount has it.
        let cells = rows.iter().flat_map(|row| sheet.texts(row, role)).filter(|cell| !cells::is_placeholder(cell));
        let mut units = cells.map(|cell| with_unit(cell).map(|(_, unit)| unit));
        if let Some(Some(first)) = units.next()
            && units.all(|unit| unit == Some(first))
        {
            for word in &mut scale.words {
                word.meaning = with_unit(&word.text).map_or(String::new(), |(number, _)| number.to_string());
            }
        }
        scale.correct(role, options);
        Self { role, scale, time: TimeUnit::HOURS }
    }

    pub fn cell(&self, sheet: &Sheet, row: &Row, column: usize) -> Result<Option<Decimal>> {
        let cell = row.cell(column);
        if cell.is_empty() {
            return Ok(None);
        }
        let is_cost = matches!(self.role, ColumnRole::Cost | ColumnRole::Resource);
        let read = || match written(cell, sheet.style)? {
            Written::Nothing => Ok(None),
            Written::Number(number) => Ok(Some(number)),
            Written::Percent(number) => number.over(100).map(Some),
            Written::Seconds(seconds) if is_cost => self.time.count(seconds).map(Some),
            _ => match self.scale.meaning(cell) {
                Some(meaning) => NumberStyle::TYPED.read(meaning).map(Some),
                None => Err(Error::input(format!(
                    "{} is not a number; mend the cell, or give the word a number",
                    excerpt(cell)
                ))),
            },
        };
        read().map_err(|error| sheet.fault(row, column, &error.cause))
    }

    /// The row's first amount.
    pub fn first(&self, sheet: &Sheet, row: &Row) -> Result<Option<Decimal>> {
        for &column in sheet.columns(self.role) {
            if let Some(amount) = self.cell(sheet, row, column)? {
                return Ok(Some(amount));
            }
        }
        Ok(None)
    }

    pub fn all(&self, sheet: &Sheet, row: &Row) -> Result<Vec<Option<Decimal>>> {
        sheet.columns(self.role).iter().map(|&column| self.cell(sheet, row, column)).collect()
    }
}
