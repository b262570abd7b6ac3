//! Chooses the separator by which a text is the best-formed table.

/// Stands for runs of spaces and tabs.
pub const SPACES: u8 = b' ';

const SAMPLE_BYTES: usize = 1 << 20;
const SAMPLE_RECORDS: usize = 200;
/// The lines among which a header is expected.
const FIRST_LINES: usize = 10;

/// How the first records look under one separator.
struct Trial {
    separator: u8,
    /// The commonest number of cells, of those above 1.
    width: usize,
    /// The share of records that have that many cells and no misplaced quote.
    regular: f64,
    /// The share of records with more than one cell.
    split: f64,
}

pub fn choose(text: &str) -> u8 {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    // Of equals the last wins, because commas and bars occur inside cells more often than the others.
    let mut trials = Vec::from([b'|', b',', b';', b'\t'].map(|separator| Trial::of(head, separator, separator)));
    if trials[1..].iter().all(|trial| trial.split < 0.6) {
        let spaced = Trial::of(&with_tabs(head), b'\t', SPACES);
        if spaced.regular >= 0.6 && trials[0].split < 1.0 {
            trials.insert(0, spaced);
        }
    }
    let lines: Vec<&str> = head.lines().filter(|line| !line.trim().is_empty()).take(FIRST_LINES).collect();
    let merit = |trial: &Trial| {
        // A line that only another separator splits into a whole row is likely that one's header.
        let is_foreign = |line: &&str| !trial.splits(line) && trials.iter().any(|other| other.fits(line));
        let merit = (trial.regular + trial.split / 4.0) * (1.0 + (trial.width.max(1) as f64).log2());
        if lines.iter().any(is_foreign) { merit / 2.0 } else { merit }
    };
    let best = trials.iter().filter(|trial| trial.width > 1).max_by(|a, b| merit(a).total_cmp(&merit(b)));
    best.map_or(b',', |trial| trial.separator)
}

impl Trial {
    fn of(text: &str, splitter: u8, separator: u8) -> Self {
        let records = records(text, splitter);
        let widths =
            || records.iter().filter(|record| record.cells > 1 && !record.misquoted).map(|record| record.cells);
        let agreeing = |width: usize| (widths().filter(|&other| other == width).count(), width);
        let (count, width) = widths().map(agreeing).max().unwrap_or_default();
        let split = records.iter().filter(|record| record.cells > 1).count();
        let share = |count: usize| count as f64 / records.len().max(1) as f64;
        Self { separator, width, regular: share(count), split: share(split) }
    }

    fn cells_in(&self, line: &str) -> usize {
        match self.separator {
            SPACES => line.split_whitespace().count(),
            separator => line.split(char::from(separator)).count(),
        }
    }

    fn splits(&self, line: &str) -> bool {
        self.cells_in(line) > 1
    }

    fn fits(&self, line: &str) -> bool {
        self.width > 1 && self.regular > 0.5 && self.cells_in(line) == self.width
    }
}

#[derive(Clone, Copy)]
struct Record {
    cells: usize,
    /// Text follows a closing quote, which a wrong separator brings about.
    misquoted: bool,
}

fn records(text: &str, separator: u8) -> Vec<Record> {
    const EMPTY: Record = Record { cells: 1, misquoted: false };
    let mut records = Vec::new();
    let mut record = EMPTY;
    let mut quoted = false;
    let mut may_open = true;
    let mut just_closed = false;
    let mut has_text = false;
    for byte in text.bytes().chain([b'\n']) {
        if quoted {
            quoted = byte != b'"';
            just_closed = !quoted;
        } else if byte == b'"' && (may_open || just_closed) {
            quoted = true;
            may_open = false;
            has_text = true;
        } else if byte == b'\n' {
            if has_text {
                records.push(record);
            }
            if records.len() == SAMPLE_RECORDS {
                break;
            }
            record = EMPTY;
            may_open = true;
            just_closed = false;
            has_text = false;
        } else {
            may_open = byte == separator;
            record.cells += usize::from(may_open);
            record.misquoted |= just_closed && !may_open && byte != b' ';
            just_closed = false;
            has_text |= !may_open && byte != b' ';
        }
    }
    records
}

/// Replaces each run of spaces between cells by a tab.
pub fn with_tabs(text: &str) -> String {
    let mut tabbed = String::with_capacity(text.len());
    for line in text.lines() {
        let mut quoted = false;
        let mut in_gap = false;
        for c in line.trim().chars() {
            let is_gap = c.is_whitespace() && !quoted;
            if !is_gap {
                if in_gap {
                    tabbed.push('\t');
                }
                tabbed.push(c);
            }
            in_gap = is_gap;
            quoted ^= c == '"';
        }
        tabbed.push('\n');
    }
    tabbed
}
