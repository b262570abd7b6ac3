//! The cost of each row, all in one named unit.

use input::{Decimal, Doubt, Result, Row, TimeUnit, Warnings, cells, excerpt, folded, listed};

use super::amounts::{self, Amounts, Written};
use super::headers::{self, HEADERS};
use super::sheet::Sheet;
use crate::ColumnRole::Cost;
use crate::Options;

/// Trackers count in seconds or minutes without saying so. Their estimates are then round, and at least this large.
const LEAST_SECONDS: f64 = 900.0;
const LEAST_MINUTES: f64 = 60.0;

/// The unit of a column's bare numbers, or nothing where it is not known.
pub fn unit_of(sheet: &Sheet, column: usize) -> &'static str {
    let name = sheet.grid.names[column];
    let named = headers::unit(name);
    if !named.is_empty() || !sheet.is_export || sheet.hints[column].rank_as(Cost).is_none_or(|rank| rank == 0) {
        return named;
    }
    let numbers: Vec<f64> = sheet.grid.sample(column).into_iter().filter_map(cells::number).collect();
    let are_steps = |step: f64, least: f64| {
        numbers.iter().all(|number| number % step == 0.0) && numbers.iter().any(|&number| number >= least)
    };
    let counts_hours =
        sheet.grid.names.iter().any(|name| HEADERS.find("tracker", name).is_some_and(|entry| entry.meaning == "hours"));
    if counts_hours {
        if is_time_estimate(sheet, column) { TimeUnit::HOURS.name } else { "" }
    } else if are_steps(60.0, LEAST_SECONDS) && is_time_estimate(sheet, column) && !folded(name).ends_with("estimation")
    {
        TimeUnit::SECONDS.name
    } else if are_steps(5.0, LEAST_MINUTES) && folded(name).ends_with("estimation") {
        TimeUnit::MINUTES.name
    } else {
        ""
    }
}

pub fn is_time_estimate(sheet: &Sheet, column: usize) -> bool {
    let first = HEADERS.find("cost", "original estimate").map_or(0, |entry| entry.rank);
    sheet.hints[column].rank_as(Cost).is_some_and(|rank| (first..headers::LOOSE).contains(&rank))
}

/// A tracker writes 0 for a time that nobody has estimated.
pub fn zero_is_nothing(sheet: &Sheet, column: usize) -> bool {
    sheet.is_export && is_time_estimate(sheet, column)
}

pub struct Costs {
    pub amounts: Amounts,
    pub unit: String,
    pub doubt: Option<Doubt>,
    zero_is_nothing: bool,
}

impl Costs {
    /// `rows` are the open ones.
    pub fn of<'a>(sheet: &Sheet<'a>, rows: &[&'a Row], options: &Options, warnings: &mut Warnings) -> Self {
        let mut amounts = Amounts::of(sheet, Cost, rows, options);
        let mut number = None;
        let mut duration = None;
        let mut ranges = Vec::new();
        for cell in rows.iter().flat_map(|row| sheet.texts(row, Cost)) {
            match amounts::written(cell, sheet.style) {
                Ok(Written::Number(amount)) if !amount.is_zero() => number = number.or(Some(cell)),
                Ok(Written::Seconds(_)) => duration = duration.or(Some(cell)),
                _ => {}
            }
            if amounts::is_range(cell) && !ranges.contains(&cell) && ranges.len() < 12 {
                ranges.push(cell);
            }
        }
        let size = amounts.scale.words.iter().find(|word| !word.meaning.is_empty()).map(|word| word.text.clone());
        let mut named: Vec<&str> =
            sheet.columns(Cost).iter().map(|&column| unit_of(sheet, column)).filter(|unit| !unit.is_empty()).collect();
        named.dedup();
        let unit = match (&options.unit, named.first()) {
            (Some(chosen), _) => TimeUnit::named(chosen).map_or(&**chosen, |unit| unit.name),
            (None, Some(_)) if duration.is_some() && number.is_none() && TimeUnit::named(named[0]).is_none() => {
                TimeUnit::HOURS.name
            }
            (None, Some(named)) => named,
            (None, None) if duration.is_some() && number.is_none() => TimeUnit::HOURS.name,
            (None, None) if size.is_some() => "points",
            (None, None) if !sheet.has(Cost) => "rows",
            (None, None) => "",
        };
        let time = TimeUnit::named(unit);
        amounts.time = time.unwrap_or(TimeUnit::HOURS);
        let is_chosen = |word: &&str| amounts.scale.is_chosen(word);
        let other = number.filter(|_| time.is_none()).or(size.as_deref().filter(|size| !is_chosen(size)));
        let doubt = match (duration, other) {
            _ if named.len() > 1 && options.unit.is_none() => Some(Doubt {
                question: format!("the cost columns are in different units: {}", listed(&named)),
                flags: format!("--column {:?}", format!("{}=ignored", sheet.grid.key(sheet.columns(Cost)[1]))),
            }),
            (Some(duration), Some(other)) => Some(Doubt {
                question: format!(
                    "the costs mix times such as {} with {}, whose unit is not known",
                    excerpt(duration),
                    excerpt(other)
                ),
                flags: if number == Some(other) {
                    "--unit hours".to_owned()
                } else {
                    format!("--word {:?}", format!("{other}=HOURS"))
                },
            }),
            _ => None,
        };
        amounts.scale.warn_of_assumptions("Sizes count as numbers", warnings);
        if !ranges.is_empty() {
            warnings.push(format!("A range of costs counts as its upper end: {}.", listed(ranges)));
        }
        let zero_is_nothing = sheet.columns(Cost).iter().any(|&column| zero_is_nothing(sheet, column));
        Self { amounts, unit: unit.to_owned(), doubt, zero_is_nothing }
    }

    pub fn cost(&self, sheet: &Sheet, row: &Row) -> Result<Option<Decimal>> {
        Ok(self.amounts.first(sheet, row)?.filter(|cost| !(self.zero_is_nothing && cost.is_zero())))
    }
}
