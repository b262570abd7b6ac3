//! What the text of one cell looks like.

/// What a workbook's formula reads as where the file holds no result for it.
pub const UNCALCULATED: &str = "#FORMULA!";

pub const UNCALCULATED_ADVICE: &str =
    "the cell holds a formula without a stored result; open the workbook in a spreadsheet and save it again";

/// A header in lower case with single spaces between its words, for matching.
pub fn header_key(header: &str) -> String {
    let words = header.split(|c: char| c.is_whitespace() || c == '_' || c == '-').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").to_lowercase().chars().map(narrow).collect()
}

/// East Asian keyboards type full-width forms of the ASCII characters.
pub fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
}

/// Whether a row with this name is a spreadsheet's sum rather than data.
pub fn is_total(name: &str) -> bool {
    ["total", "totals", "sum", "grand total"].contains(&header_key(name).trim_end_matches(':'))
}

/// The many ways to write yes and no in a cell.
pub fn truth(cell: &str) -> Option<bool> {
    const YES: &[&str] = &[
        "1",
        "+",
        "x",
        "y",
        "yes",
        "true",
        "on",
        "pos",
        "positive",
        "✓",
        "✔",
        "✔\u{fe0f}",
        "✅",
        "☑",
        "[x]",
        "wahr",
        "vrai",
        "verdadero",
        "verdadeiro",
        "ja",
        "oui",
        "sí",
        "sim",
    ];
    const NO: &[&str] = &[
        "0", "-", "−", "–", "n", "no", "false", "off", "neg", "negative", "✗", "❌", "☐", "⬜", "falsch", "faux",
        "falso", "nein", "non", "não", "[ ]",
    ];
    if cell.len() > 1 && cell.starts_with(['0', '1']) && !cell.as_bytes()[1].is_ascii_digit() {
        return cell
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|number| [0.0, 1.0].contains(number))
            .map(|number: f64| number == 1.0);
    }
    let among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(cell));
    if among(YES) { Some(true) } else { among(NO).then_some(false) }
}

/// A spreadsheet's error value, such as `#DIV/0!` or `#N/A`, in any language.
pub fn is_error(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else { return false };
    let is_shouted = name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    is_shouted && (name.ends_with(['!', '?']) || ["N/A", "NV", "N/D"].contains(&name))
}

/// What people type where they have nothing to say.
pub fn is_placeholder(cell: &str) -> bool {
    const PLACEHOLDERS: &[&str] = &[
        "", "?", "??", "???", "-", "--", "–", "—", "/", "∞", "n/a", "n.a.", "na", "nan", "tbd", "tba", "tbc", "tbe",
        "none", "null", "unknown", "aucun", "aucune", "ninguna", "ninguno", "nenhum", "nenhuma", "keine", "nessuna",
    ];
    cell.len() < 8 && PLACEHOLDERS.iter().any(|placeholder| cell.eq_ignore_ascii_case(placeholder))
}

/// Loosely: any decimal mark, and no check of the groups of digits.
pub fn number(cell: &str) -> Option<f64> {
    if !cell.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    cell.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A tracker's key, such as `SHOP-12`.
pub fn is_key(cell: &str) -> bool {
    let Some((project, number)) = cell.rsplit_once('-') else { return false };
    let is_project = project.starts_with(|c: char| c.is_ascii_uppercase())
        && project.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_');
    is_project && !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
}

/// A short name of letters and digits, such as `US3` or `1.R`.
pub fn is_code(cell: &str) -> bool {
    cell.len() < 12 && !cell.contains(' ') && cell.contains(char::is_alphabetic) && cell.contains(char::is_numeric)
}

/// Three numbers, or two and the name of a month, in any order.
pub fn is_date(cell: &str) -> bool {
    let numbers = || cell.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let names = || cell.split(|c: char| !c.is_alphabetic()).filter(|letters| letters.len() > 2).count();
    if !(6..=80).contains(&cell.len()) || numbers().take(3).any(|digits| digits.len() > 4 || digits.len() == 3) {
        return false;
    }
    let has_year = numbers().any(|digits| digits.len() == 4);
    match numbers().count() {
        0 | 1 => false,
        2 => names() == 1 && (has_year || cell.contains(['/', '-'])),
        _ => has_year || (cell.contains(['/', '-', '.']) && !cell.contains('+') && names() <= 1),
    }
}

pub fn word_count(cell: &str) -> usize {
    cell.split_whitespace().count()
}

/// Whether the cells are 1, 2, 3 and so on.
pub fn count_from_one(cells: &[&str]) -> bool {
    (1..).zip(cells).all(|(place, cell)| number(cell) == Some(f64::from(place)))
}

/// A spreadsheet shows 15 digits of a fraction. A difference loses more, which leaves a run of zeros or nines.
pub fn without_noise(number: f64) -> f64 {
    let rounded = |digits: usize| format!("{number:.*e}", digits - 1).parse().unwrap_or(number);
    match number.fract() {
        0.0 => number,
        _ if number.abs() < 1e6 && rounded(12) == rounded(8) => rounded(8),
        _ => rounded(15),
    }
}
