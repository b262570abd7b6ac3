//! Puts a test's numbers into classes.

use input::{Error, Result, cells, excerpt, header_key};

/// A number at or below `low` is under the cut and one at or above `high` is over it. Between them it could be either.
#[derive(Clone, Copy)]
struct Cut {
    low: f64,
    high: f64,
}

#[derive(Clone, Default)]
pub struct Cuts(Vec<Cut>);

impl Cuts {
    /// Reads `50`, `10,50,90` or `15-85`. With `none`, numbers stay as they are.
    fn parse(text: &str) -> Result<Self> {
        let mut cuts: Vec<Cut> = Vec::new();
        for part in text.split([',', ' ']).filter(|part| !part.is_empty() && *part != "none") {
            let dash = part.char_indices().skip(1).find(|&(_, c)| c == '-').map(|(place, _)| place);
            let (low, high) = dash.map_or((part, part), |dash| (&part[..dash], &part[dash + 1..]));
            match (amount(low), amount(high)) {
                (Some(low), Some(high)) if low <= high && cuts.last().is_none_or(|last| last.high < low) => {
                    cuts.push(Cut { low, high })
                }
                _ => {
                    return Err(Error::input(format!(
                        "the cuts {} must be rising numbers or ranges, such as 10,50 or 15-85",
                        excerpt(text)
                    )));
                }
            }
        }
        Ok(Self(cuts))
    }

    /// For each test: its own `NAME=CUTS`, or else the last entry without a name.
    pub fn for_tests(entries: &[String], tests: &[String]) -> Result<Vec<Self>> {
        let common = entries.iter().rfind(|entry| !entry.contains('=')).map(|entry| Self::parse(entry)).transpose()?;
        let mut cuts = vec![common.unwrap_or_default(); tests.len()];
        for (name, text) in entries.iter().filter_map(|entry| entry.rsplit_once('=')) {
            let test = tests.iter().position(|test| header_key(test) == header_key(name));
            cuts[test.ok_or_else(|| Error::input(format!("the table has no test {}", excerpt(name))))?] =
                Self::parse(text)?;
        }
        Ok(cuts)
    }

    fn name(&self, class: usize) -> String {
        let under =
            |cut: &Cut| if cut.low < cut.high { format!("up to {}", cut.low) } else { format!("under {}", cut.low) };
        match (class.checked_sub(1).map(|cut| self.0[cut].high), self.0.get(class)) {
            (Some(from), Some(cut)) => format!("{from} and {}", under(cut)),
            (Some(from), None) => format!("{from} and more"),
            (None, cut) => cut.map(under).unwrap_or_default(),
        }
    }

    /// The classes that a cell may be in. `None` where it is no number, or there are no cuts.
    pub fn classes(&self, cell: &str) -> Option<Vec<String>> {
        let number = amount(cell).filter(|_| !self.0.is_empty())?;
        let class = self.0.iter().filter(|cut| number >= cut.high).count();
        let is_between = self.0.get(class).is_some_and(|cut| number > cut.low);
        Some((class..=class + usize::from(is_between)).map(|class| self.name(class)).collect())
    }
}

fn amount(text: &str) -> Option<f64> {
    cells::number(text.trim_end_matches(['%', ' ']))
}
