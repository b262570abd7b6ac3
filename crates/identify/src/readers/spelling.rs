//! What one cell says: nothing, one state, or one of several.

use input::cells::{self, narrow, truth};
use input::{Grid, folded};
use rustc_hash::FxHashSet;

use super::signs::WORDS;

/// Missing calls, and results that were not taken.
const MISSING: &[&str] = &[
    "na",
    "n/a",
    "n.a.",
    "nan",
    "nd",
    "n.d.",
    "null",
    "unknown",
    "not tested",
    "missing",
    ".",
    "./.",
    ".|.",
    "---",
    "??",
    "?/?",
    "nocall",
    "no call",
    "nt",
    "uncallable",
    "undetermined",
    "not determined",
    "no result",
    "-999",
    "-99",
];
/// Results that differ within an item, in tables of + and -.
const VARIABLE: &[&str] = &["v", "d", "var", "variable", "+/-", "-/+", "±", "+/−", "+-"];
const IUPAC: [(&str, &str); 6] = [("R", "A/G"), ("Y", "C/T"), ("S", "C/G"), ("W", "A/T"), ("K", "G/T"), ("M", "A/C")];

const SAMPLED_ROWS: usize = 60;
const SAMPLED_COLUMNS: usize = 80;

/// What the table as a whole shows about its notation.
#[derive(Clone, Copy, Default)]
pub struct Dialect {
    pub nucleotides: bool,
    /// A cell such as `0/1` is a pair of alleles, not a choice.
    pub genotypes: bool,
    /// Mostly yes and no.
    pub answers: bool,
    /// Counts of an allele, with -1 or -9 for no call.
    pub dosages: bool,
    /// Shares of positive results.
    pub percentages: bool,
    /// No number is above 1.
    pub are_shares: bool,
}

fn alleles(cell: &str) -> Option<Vec<&str>> {
    let parts: Vec<&str> = cell.split(['/', '|', ':']).collect();
    (parts.len() > 1 && parts.iter().all(|part| !part.is_empty() && !part.contains(' '))).then_some(parts)
}

fn are_bases(cell: &str) -> bool {
    let bases = cell.bytes().filter(|byte| !b"/|:".contains(byte));
    (1..=2).contains(&bases.clone().count()) && bases.clone().all(|base| b"ACGT".contains(&base))
}

fn is_call(cell: &str) -> bool {
    are_bases(cell) || ["NN", "N", "-", "./."].contains(&cell) || IUPAC.iter().any(|code| code.0 == cell)
}

fn is_homozygous(cell: &str) -> bool {
    alleles(cell).is_some_and(|parts| parts.iter().all(|part| *part == parts[0]))
}

fn percent(cell: &str, are_shares: bool) -> Option<f64> {
    let number = cells::number(cell.trim_end_matches('%'))?;
    Some(if are_shares && !cell.ends_with('%') { 100.0 * number } else { number })
        .filter(|percent| (0.0..=100.0).contains(percent))
}

impl Dialect {
    pub fn of(grid: &Grid) -> Self {
        let sample = Sample::of(grid);
        let are_shares = sample.count(|cell| cells::number(cell).is_some_and(|number| number > 1.0)) == 0;
        Self {
            nucleotides: sample.has_nucleotides(),
            genotypes: sample.count(is_homozygous) > 0
                && sample.is_mostly(|cell| alleles(cell).is_some() && !cells::is_date(cell)),
            answers: sample.is_mostly(|cell| truth(cell).is_some() || VARIABLE.contains(&&*cell.to_lowercase())),
            dosages: sample.has_dosages(),
            percentages: sample.has_percentages(are_shares),
            are_shares,
        }
    }
}

/// Filled cells from all over a table.
struct Sample<'a>(Vec<&'a str>);

impl<'a> Sample<'a> {
    fn of(grid: &'a Grid) -> Self {
        // From the right, since names and notes stand on the left.
        let first = grid.width().saturating_sub(SAMPLED_COLUMNS).max(1);
        let first = if grid.names.get(1) == Some(&"alleles") { first.max(11) } else { first };
        let is_note = |name: &str| ["names", "notes", "genotype notes"].iter().any(|section| WORDS.has(section, name));
        let columns: Vec<usize> = (first..grid.width()).filter(|&column| !is_note(grid.names[column])).collect();
        let rows = grid.rows.iter().step_by(grid.rows.len().div_ceil(SAMPLED_ROWS).max(1));
        let all = rows.flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        Self(all.filter(|cell| !cells::is_placeholder(cell) || *cell == "-").collect())
    }

    fn count(&self, suits: impl Fn(&str) -> bool) -> usize {
        self.0.iter().filter(|cell| suits(cell)).count()
    }

    fn is_mostly(&self, suits: impl Fn(&str) -> bool) -> bool {
        2 * self.count(suits) > self.0.len()
    }

    fn is_nearly_all(&self, suits: impl Fn(&str) -> bool) -> bool {
        10 * self.count(suits) >= 9 * self.0.len()
    }

    fn has_nucleotides(&self) -> bool {
        let bases = "ACGT".chars().filter(|&base| self.0.iter().any(|cell| are_bases(cell) && cell.contains(base)));
        self.is_mostly(is_call)
            && 4 * self.count(are_bases) > self.0.len()
            && bases.count() > 2
            && !self.0.contains(&"B")
    }

    fn has_dosages(&self) -> bool {
        self.is_nearly_all(|cell| ["0", "1", "2", "-1", "-9"].contains(&cell))
            && self.0.contains(&"2")
            && !self.0.contains(&"-2")
            && !self.0.contains(&"3")
    }

    /// Of several levels, most of them near 0 or near 100.
    fn has_percentages(&self, are_shares: bool) -> bool {
        let levels: FxHashSet<&&str> = self.0.iter().filter(|cell| percent(cell, are_shares).is_some()).collect();
        let low = self.count(|cell| percent(cell, are_shares).is_some_and(|number| number <= 10.0));
        let high = self.count(|cell| percent(cell, are_shares).is_some_and(|number| number >= 90.0));
        self.is_nearly_all(|cell| percent(cell, are_shares).is_some())
            && levels.len() > 3
            && 2 * (low + high) > self.0.len()
            && 8 * low.min(high) > self.0.len()
    }
}

pub enum Sense {
    /// By a usual marker, which the user may not have meant.
    Unknown,
    One(String),
    Several(Vec<String>),
}

/// One test's spellings, which explain one another.
pub struct Notation<'a> {
    dialect: Dialect,
    spellings: &'a [&'a str],
    is_genotype: bool,
    has_letter_pairs: bool,
    is_answer: bool,
}

/// More spellings than this are not searched for one another.
const MOST_COMPARED: usize = 200;

impl<'a> Notation<'a> {
    pub fn new(dialect: Dialect, spellings: &'a [&'a str]) -> Self {
        let spellings = &spellings[..spellings.len().min(MOST_COMPARED)];
        let known = || spellings.iter().copied().filter(|cell| !cell.is_empty() && *cell != "?" && !is_missing(cell));
        let is_homozygous = |cell: &str| alleles(cell).is_some_and(|parts| parts.iter().all(|part| *part == parts[0]));
        let is_coded = |cell: &str| alleles(cell).is_some_and(|parts| parts.iter().all(|part| part.len() < 4));
        let is_variable = |cell: &str| VARIABLE.contains(&&*cell.to_lowercase());
        let is_sign = |cell: &str| {
            truth(without_footnote(cell).trim_matches(['(', ')', '[', ']'])).is_some() || cell.eq_ignore_ascii_case("w")
        };
        Self {
            dialect,
            spellings,
            is_genotype: dialect.genotypes
                || dialect.nucleotides
                || known().any(is_homozygous)
                || known().all(|cell| is_coded(cell) && !is_variable(cell)),
            has_letter_pairs: dialect.nucleotides
                || known().all(|cell| are_bases(cell) || ["AB", "BA", "BB", "NN", "--"].contains(&cell))
                    && known().any(|cell| cell.len() == 2 && cell.as_bytes()[0] == cell.as_bytes()[1]),
            is_answer: known().all(|cell| is_sign(cell) || is_variable(cell))
                && (dialect.answers || known().any(|cell| ["+", "-"].contains(&cell) || cell.len() > 2)),
        }
    }

    fn has(&self, spelling: &str) -> bool {
        self.spellings.iter().any(|other| other.eq_ignore_ascii_case(spelling))
    }

    fn is_unknown(&self, cell: &str) -> bool {
        match cell {
            // The MN blood group has all three; ++, + and -- grade a reaction.
            "NN" | "N/N" => !self.has("MN") && !self.has("M/N"),
            "--" | "-/-" => !["++", "+-", "+/+", "+/-"].iter().any(|grade| self.has(grade)),
            "N" | "-" | "00" => self.dialect.nucleotides && !self.has("+"),
            "0/0" => {
                self.dialect.nucleotides
                    || self.spellings.iter().any(|other| {
                        other.len() > 4
                            && other.starts_with(|c: char| c.is_ascii_digit())
                            && other.contains('/')
                            && other.split('/').all(|size| size.len() > 1)
                    })
            }
            "-1" | "-9" => {
                self.dialect.dosages
                    || (cell == "-9" && self.spellings.iter().all(|other| *other == cell || !other.starts_with('-')))
            }
            _ if self.is_answer && !self.is_genotype && VARIABLE.contains(&&*cell.to_lowercase()) => true,
            _ => is_missing(cell) || cells::is_error(cell) || folded(cell) == "variable",
        }
    }

    pub fn sense(&self, cell: &str) -> Sense {
        if self.is_unknown(cell) {
            return Sense::Unknown;
        }
        if let Some(mut alleles) = self.alleles_of(cell) {
            if alleles
                .iter()
                .any(|allele| [".", "?", "NA", "-9"].contains(allele) || (self.dialect.nucleotides && *allele == "N"))
            {
                return Sense::Unknown;
            }
            alleles.sort_unstable();
            return Sense::One(alleles.join("/"));
        }
        match self.choices(cell).or_else(|| self.overlapping_range(cell)) {
            Some(choices) if choices.len() > 1 => Sense::Several(choices),
            Some(mut choices) => Sense::One(choices.pop().unwrap_or_default()),
            None => Sense::One(without_footnote(cell).to_owned()),
        }
    }

    fn alleles_of<'c>(&self, cell: &'c str) -> Option<Vec<&'c str>> {
        if cell.starts_with(['{', '(']) {
            return None;
        }
        let cell = IUPAC.iter().find(|code| self.dialect.nucleotides && code.0 == cell).map_or(cell, |code| code.1);
        match cell.as_bytes() {
            [base] if self.dialect.nucleotides && b"ACGT".contains(base) => Some(vec![cell, cell]),
            [a, b]
                if a.is_ascii_alphabetic()
                    && b.is_ascii_alphabetic()
                    && (self.has_letter_pairs || a.eq_ignore_ascii_case(b) && a != b) =>
            {
                Some(vec![&cell[..1], &cell[1..]])
            }
            // Among pairs of fragment lengths, a single one is a homozygote.
            _ if is_length(cell)
                && self.spellings.iter().any(|other| alleles(other).is_some_and(|pair| is_length(pair[0]))) =>
            {
                Some(vec![cell, cell])
            }
            _ => alleles(cell).filter(|_| self.is_genotype),
        }
    }

    /// The counts in `4-5`, where another cell lies within. Ranges that only meet are classes.
    fn overlapping_range(&self, cell: &str) -> Option<Vec<String>> {
        let CountRange { low, high } = count_range(cell)?;
        let overlaps = |other: &&str| match (other.parse::<u32>(), count_range(other)) {
            (Ok(count), _) => (low..=high).contains(&count),
            (_, Some(CountRange { low: from, high: to })) => *other != cell && from < high && low < to,
            _ => false,
        };
        self.spellings.iter().any(overlaps).then(|| (low..=high).map(|count| count.to_string()).collect())
    }

    /// The states of `{01}`, `(a, b)`, `0/1` or `red or blue`.
    fn choices(&self, cell: &str) -> Option<Vec<String>> {
        let pieces = |text: &str, marks: &[char]| -> Vec<String> {
            text.replace(" or ", ";")
                .split(marks)
                .map(|piece| piece.trim().to_owned())
                .filter(|piece| !piece.is_empty())
                .collect()
        };
        if let Some(inner) = cell.strip_prefix(['{', '(', '[']).and_then(|rest| rest.strip_suffix(['}', ')', ']'])) {
            let are_symbols = inner.bytes().all(|byte| byte.is_ascii_alphanumeric())
                && self.spellings.iter().all(|other| {
                    other.len() < 2
                        || other.starts_with(['{', '(', '['])
                        || other.contains(['/', '|', ':', '&'])
                        || other.contains(" or ")
                        || is_missing(other)
                });
            let choices = match inner {
                _ if are_symbols && (inner.len() < 4 || !inner.contains(char::is_lowercase)) => {
                    inner.chars().map(String::from).collect()
                }
                _ if inner.contains(';') => inner.split(';').map(|piece| piece.trim().to_owned()).collect(),
                _ if inner.contains([',', '/', '&', '|']) || inner.contains(" or ") => {
                    pieces(inner, &[';', ',', '/', '&', '|'])
                }
                _ if inner.split(' ').all(|piece| piece.len() < 3) => pieces(inner, &[' ']),
                _ => vec![inner.to_owned()],
            };
            return Some(choices).filter(|choices| !choices.is_empty());
        }
        if cells::number(cell).is_some() || !(cell.contains([';', ',', '/', '&', '|']) || cell.contains(" or ")) {
            return None;
        }
        let choices = pieces(cell, &[';', ',', '/', '&', '|']);
        (choices.len() > 1 && choices.iter().any(|choice| self.has(choice))).then_some(choices)
    }
}

/// Smaller numbers are counts or codes.
const SHORTEST_FRAGMENT: u32 = 50;

fn is_length(cell: &str) -> bool {
    cell.parse().is_ok_and(|length: u32| length >= SHORTEST_FRAGMENT)
}

struct CountRange {
    low: u32,
    high: u32,
}

fn count_range(cell: &str) -> Option<CountRange> {
    let (low, high) = cell.split_once(['-', '–'])?;
    let low = low.trim().parse().ok()?;
    let high = high.trim().parse().ok()?;
    (low < high && high < SHORTEST_FRAGMENT).then_some(CountRange { low, high })
}

/// The sign of `+*` or `-a`.
fn without_footnote(cell: &str) -> &str {
    let sign = cell.trim_end_matches(['*', '†', '‡', '§', 'a', 'b', 'c', 'ᵃ', 'ᵇ', 'ᶜ', '¹', '²', '³']);
    if ["+", "-", "−", "–"].contains(&sign) { sign } else { cell }
}

fn is_missing(cell: &str) -> bool {
    cell.len() <= 14 && MISSING.iter().any(|marker| cell.eq_ignore_ascii_case(marker))
}

/// Numbers by their value, and words without their case. Short codes keep it: `Aa` and `AA` are different genotypes.
pub fn meaning(text: &str) -> String {
    let narrowed: String = text.chars().map(narrow).collect();
    let text = narrowed.strip_suffix('.').filter(|word| word.ends_with(char::is_alphabetic)).unwrap_or(&narrowed);
    let plain = text.len() < 16 && text.bytes().all(|byte| byte.is_ascii_digit() || b"-.,".contains(&byte));
    let padded = text.len() > 1 && text.starts_with('0') && text.as_bytes()[1].is_ascii_digit();
    let tail = || text.chars().skip(1);
    let is_word = text.chars().count() > 2 && !(tail().any(char::is_uppercase) && text.chars().any(char::is_lowercase));
    match cells::number(text).filter(|_| plain && !padded) {
        Some(number) => (number + 0.0).to_string(),
        None if is_word => text.to_lowercase(),
        None => text.to_owned(),
    }
}
