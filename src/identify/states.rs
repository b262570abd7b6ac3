//! Turns a test's cells into states: which spellings mean the same, which are unknown, and which look mistyped.

use rustc_hash::FxHashMap;

use super::{Column, UNKNOWN};
use crate::input::{Warnings, excerpt, listed, narrow, truth};

/// A value is rare if at most this many items have it.
const RARE: usize = 2;

pub struct StateReader {
    missing: String,
    strays: Vec<String>,
    merged: Vec<String>,
    /// Values that often mean unknown, met while another marker or none was set.
    suspects: Vec<&'static str>,
}

struct Spelling<'a> {
    text: &'a str,
    count: usize,
    first_item: usize,
}

fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// Numbers by their value, and words without their case. Short codes keep it: `Aa` and `AA` are different genotypes.
fn meaning(text: &str) -> String {
    let narrowed: String = text.chars().map(narrow).collect();
    let text = narrowed.strip_suffix('.').filter(|word| word.ends_with(char::is_alphabetic)).unwrap_or(&narrowed);
    let plain = text.len() < 16 && text.bytes().all(|byte| byte.is_ascii_digit() || b"-.,".contains(&byte));
    let padded = text.len() > 1 && text.starts_with('0') && text.as_bytes()[1].is_ascii_digit();
    let tail = || text.chars().skip(1);
    let is_word = text.chars().count() > 2 && !(tail().any(char::is_uppercase) && text.chars().any(char::is_lowercase));
    match number(text).filter(|_| plain && !padded) {
        Some(number) => (number + 0.0).to_string(),
        None if is_word => text.to_lowercase(),
        None => text.to_owned(),
    }
}

/// Whether one letter was added, dropped, changed or swapped with the next.
fn one_slip_apart(a: &str, b: &str) -> bool {
    let (a, b): (Vec<char>, Vec<char>) = (a.chars().collect(), b.chars().collect());
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        ([x, y], [p, q]) => x == q && y == p,
        (a, b) => a.len() <= 1 && b.len() <= 1 && !a.iter().chain(b).any(|c| c.is_ascii_digit()),
    }
}

impl StateReader {
    pub fn new(missing: &str) -> Self {
        Self {
            missing: meaning(missing.trim()).to_lowercase(),
            strays: Vec::new(),
            merged: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// `locate` names an item's cell, for warnings.
    pub fn column<'a>(&mut self, cells: impl Iterator<Item = &'a str>, locate: &dyn Fn(usize) -> String) -> Column {
        let (mut spellings, mut places) = (Vec::<Spelling>::new(), FxHashMap::default());
        let spell = |(item, text): (usize, &'a str)| {
            let place = *places.entry(text).or_insert_with(|| {
                spellings.push(Spelling { text, count: 0, first_item: item });
                spellings.len() - 1
            });
            spellings[place].count += 1;
            place as u16
        };
        let mut cells: Vec<u16> = cells.enumerate().map(spell).collect();

        let is_known =
            |spelling: &&Spelling| !["", "?", &self.missing].contains(&&*meaning(spelling.text).to_lowercase());
        // X, Y and N are also codes of their own, so they merge with other words for yes and no only by case.
        let is_answer = |text: &str| truth(text).is_some() && !text.eq_ignore_ascii_case("x");
        let answers = spellings.iter().filter(is_known).all(|spelling| is_answer(spelling.text));
        let meaning_here =
            |spelling: &Spelling| if answers { format!("{:?}", truth(spelling.text)) } else { meaning(spelling.text) };
        let meanings: Vec<Option<String>> =
            spellings.iter().map(|spelling| is_known(&spelling).then(|| meaning_here(spelling))).collect();
        let mut order: Vec<usize> = (0..spellings.len()).filter(|&place| meanings[place].is_some()).collect();
        order.sort_by(|&a, &b| {
            let value = |place: usize| number(spellings[place].text).filter(|_| !answers).unwrap_or(f64::INFINITY);
            value(a).total_cmp(&value(b)).then_with(|| meanings[a].cmp(&meanings[b]))
        });
        let (mut state_of, mut states) = (vec![UNKNOWN; spellings.len()], Vec::new());
        for same in order.chunk_by(|&a, &b| meanings[a] == meanings[b]) {
            same.iter().for_each(|&place| state_of[place] = states.len() as u16);
            let first = &spellings[same[0]];
            if let Some(other) = same.get(1).filter(|_| !answers && number(first.text).is_none()) {
                self.merged.push(format!("{} and {}", excerpt(first.text), excerpt(spellings[*other].text)));
            }
            states.push(Spelling { count: same.iter().map(|&place| spellings[place].count).sum(), ..*first });
        }
        self.look_for_strays(&states, locate);
        cells.iter_mut().for_each(|cell| *cell = state_of[*cell as usize]);
        Column { states: states.iter().map(|state| state.text.to_owned()).collect(), cells }
    }

    fn look_for_strays(&mut self, states: &[Spelling], locate: &dyn Fn(usize) -> String) {
        for marker in ["-1", "NA", "N/A", "NaN", "ND", "null", "unknown", "+/-"] {
            if !self.suspects.contains(&marker) && states.iter().any(|state| state.text.eq_ignore_ascii_case(marker)) {
                self.suspects.push(marker);
            }
        }
        // An accent can be part of its letter or follow it; the two look alike and compare as different.
        let has_loose_accent = |state: &&Spelling| state.text.contains(|c| ('\u{300}'..='\u{36f}').contains(&c));
        if states.iter().any(|state| !state.text.is_ascii() && !has_loose_accent(&state)) {
            let loose = states.iter().filter(has_loose_accent);
            self.strays.extend(loose.map(|state| format!("{} ({})", excerpt(state.text), locate(state.first_item))));
        }
        let (rare, usual): (Vec<&Spelling>, Vec<&Spelling>) = states.iter().partition(|state| state.count <= RARE);
        if usual.is_empty() || usual.len() > 30 || rare.len() > 3 {
            return;
        }
        let numeric = usual.iter().all(|state| number(state.text).is_some());
        let answers = usual.len() > 1 && usual.iter().all(|state| truth(state.text).is_some()) && !numeric;
        let binary = usual.iter().map(|state| state.text).eq(["0", "1"]);
        for state in rare {
            let near = |other: &&Spelling| other.text.len() > 3 && one_slip_apart(state.text, other.text);
            let doubled = binary && ["00", "01", "10", "11"].contains(&state.text);
            if (numeric && number(state.text).is_none()) || doubled || answers || (!numeric && usual.iter().any(near)) {
                self.strays.push(format!("{} ({})", excerpt(state.text), locate(state.first_item)));
            }
        }
    }

    pub fn report(mut self, warnings: &mut Warnings) {
        if !self.strays.is_empty() {
            warnings.push(format!(
                "These values look like typing errors, but count as states of their own: {}.",
                listed(self.strays)
            ));
        }
        self.merged.sort_unstable();
        self.merged.dedup();
        if !self.merged.is_empty() {
            warnings.push(format!(
                "Values that differ only in letter case or a full stop count as one state: {}.",
                listed(self.merged)
            ));
        }
        if !self.suspects.is_empty() {
            warnings.push(format!(
                "{} counts as a result. If it means unknown, set it as the marker of unknown cells.",
                listed(self.suspects)
            ));
        }
    }
}
