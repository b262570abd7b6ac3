//! Turns a test's cells into states: which spellings mean the same, and which are unknown.

use input::CellText;
use input::cells::{self, UNCALCULATED, UNCALCULATED_ADVICE};
use input::{Error, Result, Warnings, Word, excerpt, limits, listed, truth};
use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;

use super::cuts::Cuts;
use super::spelling::{Dialect, Notation, Sense, meaning};
use super::state::State;
use super::strays;
use crate::{Column, Mixture, Options, UNKNOWN};

/// Measurements with more different numbers than this hardly repeat exactly.
const MANY_NUMBERS: usize = 12;
const MOST_MARKERS: usize = 40;

pub struct StateReader<'a> {
    dialect: Dialect,
    /// The meanings of the cells that the user calls unknown.
    unknown: Vec<String>,
    known: &'a [String],
    /// The cells that count as unknown, or would but for the user.
    pub markers: Vec<Word>,
    assumed: Vec<String>,
    strays: Vec<String>,
    merged: Vec<String>,
    mixed: Vec<String>,
    measured: Vec<String>,
    has_minus_one: bool,
}

struct Spelling<'a> {
    text: &'a str,
    count: usize,
    first_item: usize,
    /// The states that it may stand for; none where it is unknown.
    choices: Vec<String>,
}

/// Names a test, and finds an item's name and line, for warnings.
pub struct Locator<'a> {
    pub test: &'a str,
    pub item: &'a dyn Fn(usize) -> CellText<'a>,
}

impl<'a> StateReader<'a> {
    pub fn new(dialect: Dialect, options: &'a Options) -> Self {
        let unknown = options
            .unknown
            .iter()
            .chain([&options.missing])
            .map(|marker| meaning(marker.trim()).to_lowercase())
            .collect();
        let empty = Vec::new;
        Self {
            dialect,
            unknown,
            known: &options.known,
            markers: Vec::new(),
            assumed: empty(),
            strays: empty(),
            merged: empty(),
            mixed: empty(),
            measured: empty(),
            has_minus_one: false,
        }
    }

    fn note_marker(&mut self, spelling: &Spelling, meaning: &str) {
        match self.markers.iter().position(|word| word.text == spelling.text) {
            Some(place) => self.markers[place].count += spelling.count,
            None if self.markers.len() < MOST_MARKERS => {
                self.markers.push(Word {
                    text: spelling.text.to_owned(),
                    meaning: meaning.to_owned(),
                    count: spelling.count,
                });
            }
            None => {}
        }
    }

    fn choices(&mut self, spelling: &Spelling, notation: &Notation, cuts: &Cuts) -> Vec<String> {
        let text = spelling.text;
        if ["", "?", "？"].contains(&text) {
            return Vec::new();
        } else if self.unknown.iter().any(|marker| !marker.is_empty() && *marker == meaning(text).to_lowercase()) {
            self.note_marker(spelling, "unknown");
            return Vec::new();
        }
        let is_literal = self.known.iter().any(|known| known == "*" || known.eq_ignore_ascii_case(text));
        let sense = notation.sense(text);
        if let Some(classes) = cuts.classes(text).filter(|_| is_literal || !matches!(sense, Sense::Unknown)) {
            return classes;
        }
        match sense {
            Sense::One(state) => vec![state],
            _ if is_literal => {
                self.note_marker(spelling, "result");
                vec![text.to_owned()]
            }
            Sense::Unknown => {
                self.note_marker(spelling, "unknown");
                add_once(&mut self.assumed, text);
                Vec::new()
            }
            Sense::Several(states) => {
                add_once(&mut self.mixed, &excerpt(text));
                states
            }
        }
    }

    pub fn column(&mut self, cells: &[&str], cuts: &Cuts, locator: &Locator) -> Result<Column> {
        let mut spellings = Vec::<Spelling>::new();
        let mut places = FxHashMap::default();
        let mut codes = Vec::with_capacity(cells.len());
        for (item, &text) in cells.iter().enumerate() {
            let place = *places.entry(text).or_insert(spellings.len());
            if place == spellings.len() {
                spellings.push(Spelling { text, count: 0, first_item: item, choices: Vec::new() });
            }
            spellings[place].count += 1;
            codes.push(place as u16);
        }
        if let Some(&place) = places.get(UNCALCULATED) {
            let line = (locator.item)(spellings[place].first_item).line;
            return Err(Error::at(line, format!("under {}, {UNCALCULATED_ADVICE}", excerpt(locator.test))));
        }
        let texts: Vec<&str> = spellings.iter().map(|spelling| spelling.text).collect();
        let notation = Notation::new(self.dialect, &texts);
        for spelling in &mut spellings {
            spelling.choices = self.choices(spelling, &notation, cuts);
        }
        let mut column = self.encode(&spellings, locator)?;
        for code in &mut codes {
            *code = column.cells[usize::from(*code)];
        }
        column.cells = codes;
        Ok(column)
    }

    /// A column with one cell for each spelling.
    fn encode(&mut self, spellings: &[Spelling], locator: &Locator) -> Result<Column> {
        // X, Y and N are also codes of their own, so they merge with other words for yes and no only by case.
        let is_answer = |text: &String| truth(text).is_some() && !text.eq_ignore_ascii_case("x");
        let answers = spellings.iter().flat_map(|spelling| &spelling.choices).all(is_answer);
        let key_of = |text: &str| match truth(text).filter(|_| answers) {
            Some(answer) => answer.to_string(),
            None if text.contains('/') => text.to_owned(),
            None => meaning(text),
        };
        let mut states = Vec::<State>::new();
        let mut places = FxHashMap::<String, usize>::default();
        for spelling in spellings {
            for choice in &spelling.choices {
                let key = key_of(choice);
                let place = *places.entry(key.clone()).or_insert(states.len());
                // A genotype is shown as the file first spells it.
                let text = if spelling.choices.len() == 1 && choice.contains('/') { spelling.text } else { choice };
                if place == states.len() {
                    states.push(State { text: text.to_owned(), count: 0, first_item: spelling.first_item, key });
                } else if !answers
                    && cells::number(choice).is_none()
                    && !choice.contains('/')
                    && states[place].text != text
                {
                    add_once(&mut self.merged, &format!("{} and {}", excerpt(&states[place].text), excerpt(text)));
                }
                states[place].count += spelling.count;
            }
        }
        limits::check(states.len() + spellings.len(), usize::from(UNKNOWN), "different results of one test")?;
        states.sort_by(|a, b| a.key.cmp(&b.key));
        if !answers {
            states.sort_by_cached_key(|state| OrderedFloat(cells::number(&state.text).unwrap_or(f64::INFINITY)));
        }
        for (place, state) in states.iter().enumerate() {
            places.insert(state.key.clone(), place);
        }
        self.inspect(&states, locator);

        let mut column = Column::default();
        for spelling in spellings {
            let mut members: Vec<u16> = spelling.choices.iter().map(|choice| places[&key_of(choice)] as u16).collect();
            members.sort_unstable();
            members.dedup();
            let code = match members[..] {
                [state] => state,
                // It could be anything, and so differs from nothing.
                _ if members.is_empty() || members.len() == states.len() => UNKNOWN,
                _ => {
                    column.mixtures.push(Mixture { text: spelling.text.to_owned(), states: members });
                    (states.len() + column.mixtures.len() - 1) as u16
                }
            };
            column.cells.push(code);
        }
        column.states = states.into_iter().map(|state| state.text).collect();
        Ok(column)
    }

    fn inspect(&mut self, states: &[State], locator: &Locator) {
        for state in strays::among(states) {
            let CellText { text: item, line } = (locator.item)(state.first_item);
            self.strays.push(format!("{} (line {line}, {} of {item})", excerpt(&state.text), locator.test));
        }
        self.has_minus_one |= states.iter().any(|state| state.text == "-1");
        let is_fraction = |state: &State| cells::number(&state.text).is_some_and(|number| number.fract() != 0.0);
        if states.len() > MANY_NUMBERS && states.iter().any(is_fraction) {
            self.measured.push(locator.test.to_owned());
        }
    }

    pub fn report(&self, warnings: &mut Warnings) {
        for (names, start) in [
            (&self.assumed, "These cells count as unknown, until you say that they are results"),
            (&self.mixed, "These cells have several possible states, and differ only from states that they lack"),
            (&self.strays, "These values look like typing errors, but count as states of their own"),
            (&self.merged, "Values that differ only in letter case or a full stop count as one state"),
            (
                &self.measured,
                "Any two different numbers tell items apart, however close. Set cuts to put these into classes",
            ),
        ] {
            if !names.is_empty() {
                warnings.push(format!("{start}: {}.", listed(names)));
            }
        }
        if self.has_minus_one && self.known.is_empty() {
            warnings
                .push("-1 counts as a result. If it means unknown, set it as a marker of unknown cells.".to_owned());
        }
    }
}

fn add_once(names: &mut Vec<String>, name: &str) {
    if names.len() < MOST_MARKERS && !names.iter().any(|other| other == name) {
        names.push(name.to_owned());
    }
}
