//! Exact decimal numbers, and the scaled integers that solvers work on.

use serde::{Deserialize, Serialize};

use super::{Error, Result, limits, with_commas};

/// `digits / 10^places`, never negative and without trailing zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    digits: i128,
    places: u32,
}

impl Decimal {
    pub const ZERO: Self = Self { digits: 0, places: 0 };
    pub const ONE: Self = Self { digits: 1, places: 0 };

    pub fn new(mut digits: i128, mut places: u32) -> Self {
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        Self { digits, places }
    }

    pub fn whole(number: u64) -> Self {
        Self::new(number.into(), 0)
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    pub fn times(self, other: Self) -> Result<Self> {
        let digits = self.digits.checked_mul(other.digits).ok_or_else(too_large)?;
        Ok(Self::new(digits, self.places + other.places))
    }

    pub fn plus(self, other: Self) -> Result<Self> {
        let places = self.places.max(other.places);
        let sum = self.shifted(places).zip(other.shifted(places)).and_then(|(a, b)| a.checked_add(b));
        Ok(Self::new(sum.ok_or_else(too_large)?, places))
    }

    /// Rounded down to six places, so that what fits a budget before the division still does after it.
    pub fn over(self, divisor: u64) -> Result<Self> {
        let places = self.places.max(6);
        Ok(Self::new(self.shifted(places).ok_or_else(too_large)? / i128::from(divisor), places))
    }

    /// Half up.
    pub fn rounded(self, places: u32) -> Self {
        match self.shifted(places + 1).filter(|_| self.places > places) {
            Some(digits) => Self::new((digits + 5) / 10, places),
            None => self,
        }
    }

    /// This many percent of `total`, rounded half up.
    pub fn percent_of(self, total: i64) -> i64 {
        let whole = 100 * 10i128.pow(self.places);
        (self.digits.saturating_mul(total.into()).saturating_add(whole / 2) / whole).min(limits::TOTAL.into()) as i64
    }

    pub fn to_f64(self) -> f64 {
        self.digits as f64 / 10f64.powi(self.places as i32)
    }

    /// The number in units of `10^-places`, rounded down.
    fn shifted(self, places: u32) -> Option<i128> {
        match places.checked_sub(self.places) {
            Some(more) => self.digits.checked_mul(10i128.checked_pow(more)?),
            None => Some(self.digits / 10i128.checked_pow(self.places - places)?),
        }
    }
}

fn too_large() -> Error {
    Error::input("the numbers are too large to add up exactly")
}

/// The number of decimal places that a family of integers stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scale(pub u32);

/// Numbers as integers of one scale.
pub struct Scaled {
    pub scale: Scale,
    pub units: Vec<i64>,
}

impl Scale {
    /// The smallest scale at which all of `numbers` are integers.
    pub fn fit(numbers: &[Decimal], what: &str) -> Result<Scaled> {
        let scale = Self(numbers.iter().map(|number| number.places).max().unwrap_or(0));
        let total = numbers.iter().try_fold(0i128, |sum, number| sum.checked_add(number.shifted(scale.0)?));
        if total.is_none_or(|total| total > limits::TOTAL.into()) {
            return Err(Error::input(format!(
                "the {what} add up to more than 15 digits, counting their {} decimal places; round them or use a \
                 larger unit",
                scale.0
            )));
        }
        Ok(Scaled { scale, units: numbers.iter().map(|&number| scale.floor(number)).collect() })
    }

    pub fn floor(self, number: Decimal) -> i64 {
        number.shifted(self.0).map_or(limits::TOTAL, |units| units.min(limits::TOTAL.into()) as i64)
    }

    pub fn to_f64(self, units: i64) -> f64 {
        units as f64 / 10f64.powi(self.0 as i32)
    }

    pub fn text(self, units: i64) -> String {
        let Decimal { digits, places } = Decimal::new(units.unsigned_abs().into(), self.0);
        let mut text = format!("{:0>width$}", digits as u64, width = places as usize + 1);
        if places > 0 {
            text.insert(text.len() - places as usize, '.');
        }
        if units < 0 { format!("-{text}") } else { text }
    }

    /// Like `text`, with commas between thousands.
    pub fn grouped(self, units: i64) -> String {
        with_commas(self.text(units))
    }
}
