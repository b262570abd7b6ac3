//! Working time as people write it: `1w 2d`, `4 hours`, `1:30`. A day has 8 hours, a week 40 and a month 160.

use std::sync::LazyLock;

use super::{Decimal, NumberStyle, Result, Vocabulary};

static WORDS: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::parse(include_str!("duration.txt")));

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeUnit {
    pub name: &'static str,
    pub seconds: u64,
}

impl TimeUnit {
    pub const SECONDS: Self = Self { name: "seconds", seconds: 1 };
    pub const MINUTES: Self = Self { name: "minutes", seconds: 60 };
    pub const HOURS: Self = Self { name: "hours", seconds: 3600 };
    pub const ALL: [Self; 6] = [
        Self::SECONDS,
        Self::MINUTES,
        Self::HOURS,
        Self { name: "days", seconds: 8 * 3600 },
        Self { name: "weeks", seconds: 40 * 3600 },
        Self { name: "months", seconds: 160 * 3600 },
    ];

    pub fn named(word: &str) -> Option<Self> {
        let name = WORDS.find("units", word)?.meaning;
        Self::ALL.into_iter().find(|unit| unit.name == name)
    }

    pub fn count(self, seconds: Decimal) -> Result<Decimal> {
        seconds.over(self.seconds)
    }
}

/// `None` for any other text, a bare number included.
pub fn seconds_in(text: &str, style: NumberStyle) -> Option<Decimal> {
    if text.len() > 60 || !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let mut total = Decimal::ZERO;
    let mut add = |amount: &str, unit: TimeUnit| {
        total = total.plus(style.read(amount).ok()?.times(Decimal::whole(unit.seconds)).ok()?).ok()?;
        Some(())
    };
    if text.contains(':') {
        let mut units = [TimeUnit::HOURS, TimeUnit::MINUTES, TimeUnit::SECONDS].into_iter();
        for amount in text.split(':') {
            add(amount, units.next()?)?;
        }
        return Some(total);
    }
    let mut rest = text;
    let mut last = None;
    while !rest.is_empty() {
        let (amount, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) = after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        // As in 1h30.
        let is_minutes = word.is_empty() && last == Some(TimeUnit::HOURS);
        let unit = if is_minutes { TimeUnit::MINUTES } else { TimeUnit::named(word)? };
        // Units fall, so that a range such as 2h-4h is not added up.
        if last.is_some_and(|last: TimeUnit| last.seconds <= unit.seconds)
            || word.contains(['-', '–']) && !after.is_empty()
        {
            return None;
        }
        add(amount.trim(), unit)?;
        rest = after;
        last = Some(unit);
    }
    Some(total)
}
