//! Keeps a spreadsheet from running users' text as a formula, and takes that guard off again.
//!
//! A spreadsheet that expects another separator than ours does not see a cell's quotes, so a new cell may start after
//! any semicolon, tab or line break in the text. Each such piece that looks like a formula gets an apostrophe.

use super::narrow;

const BREAKS: [char; 9] = [';', '\t', '\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Apostrophes are passed over too, so that one of the user's own gets a second and survives.
fn looks_like_formula(piece: &str) -> bool {
    let is_padding = |c: char| c.is_whitespace() || c.is_control() || "\"'\u{200b}\u{feff}".contains(c);
    piece.trim_start_matches(is_padding).starts_with(|c| "=+-@".contains(narrow(c)))
}

pub fn guarded(text: &str) -> String {
    let mut guarded = String::with_capacity(text.len());
    for piece in text.split_inclusive(BREAKS) {
        if looks_like_formula(piece) {
            guarded.push('\'');
        }
        guarded.push_str(piece);
    }
    guarded
}

pub fn unguarded(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive(BREAKS) {
        let (margin, rest) = piece.split_at(piece.len() - piece.trim_start().len());
        plain.push_str(margin);
        plain.push_str(rest.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(rest));
    }
    plain
}
