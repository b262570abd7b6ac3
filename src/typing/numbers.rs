//! Numbers in the page's fields. All are read one way: `1,000` is a thousand, and `7,5` is seven and a half.

use input::{Error, NumberStyle, Result, excerpt};

pub fn number(text: &str) -> Result<f64> {
    Ok(NumberStyle::TYPED.read(text.trim_end_matches('%'))?.to_f64())
}

/// An amount such as `1,000h` without its commas, which a list keeps for itself. `None` where it is no number.
fn without_commas(amount: &str) -> Option<String> {
    let (digits, unit) = amount.split_at(amount.find(|c: char| c.is_alphabetic() || c == '%').unwrap_or(amount.len()));
    Some(format!("{}{unit}", number(digits).ok()?)).filter(|plain| !plain.contains(','))
}

/// The amounts for so many `releases`, with commas only between them.
pub fn amounts(text: &str, releases: usize) -> Result<String> {
    let text = text.replace(", ", ";");
    let mut amounts = Vec::new();
    for part in text.split(';').map(str::trim) {
        let pieces: Vec<&str> = part.split(',').collect();
        let could_be_list = part == text && pieces.len() == releases && !part.contains(",0");
        match without_commas(part).filter(|_| pieces.len() > 1) {
            Some(amount) if could_be_list => {
                let list = pieces.join(", ");
                return Err(Error::input(format!(
                    "{} could be one amount or several; write {amount} for all releases, or {list} for each",
                    excerpt(part)
                )));
            }
            Some(amount) => amounts.push(amount),
            None => amounts.extend(pieces.into_iter().map(str::to_owned)),
        }
    }
    Ok(amounts.join(", "))
}
