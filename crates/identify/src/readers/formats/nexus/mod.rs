//! The first matrix of discrete characters in a NEXUS file (Maddison, Swofford and Maddison, 1997).

mod tokens;

use csv::StringRecord;
use input::{Error, Result, Warnings, excerpt, limits};
use rustc_hash::FxHashMap;
use tokens::Token;

use super::Rows;

/// What each letter for several bases stands for.
const AMBIGUOUS_BASES: [&str; 11] = ["RAG", "YCT", "SCG", "WAT", "KGT", "MAC", "BCGT", "DAGT", "HACT", "VACG", "NACGT"];

pub fn is_nexus(text: &str) -> bool {
    text.trim_start().get(..6).is_some_and(|start| start.eq_ignore_ascii_case("#NEXUS"))
}

#[derive(Default)]
struct Character {
    name: String,
    /// In the order of the symbols.
    states: Vec<String>,
}

struct Block {
    characters: Vec<Character>,
    datatype: String,
    symbols: String,
    /// The marks of missing and of inapplicable characters.
    unknown: [char; 2],
    same_as_first: Option<char>,
    is_interleaved: bool,
    respects_case: bool,
}

struct Taxon {
    name: String,
    line: usize,
    /// The symbols that each character may have.
    cells: Vec<Box<str>>,
}

pub(super) fn read(text: &str, rows: &mut Rows, warnings: &mut Warnings) -> Result<()> {
    let mut block = None;
    let mut others = 0;
    for command in tokens::commands(text)? {
        let keyword = &command[0];
        let rest = &command[1..];
        if keyword.is("begin") {
            block = rest.first().is_some_and(|name| name.is("data") || name.is("characters")).then(Block::new);
        }
        let Some(block) = &mut block else { continue };
        if !keyword.is("matrix") {
            block.hear(keyword, rest).map_err(|error| error.on_line(keyword.line))?;
        } else if block.datatype == "CONTINUOUS" || !rows.rows.is_empty() {
            others += 1;
        } else {
            block.write(&block.taxa(rest).map_err(|error| error.on_line(keyword.line))?, keyword.line, rows)?;
        }
    }
    if rows.rows.is_empty() {
        return Err(Error::input("the file has no DATA or CHARACTERS block with a matrix of discrete characters"));
    } else if others > 0 {
        warnings.push("The file has several matrices; only the first of discrete characters was read.".to_owned());
    }
    Ok(())
}

/// The value after `name =`, without the quotes around it.
fn setting(tokens: &[Token], name: &str) -> Option<String> {
    let place = tokens.windows(2).position(|pair| pair[0].is(name) && pair[1].is("="))?;
    match &tokens[place + 2..] {
        [quote, rest @ ..] if quote.is("\"") => {
            Some(rest.iter().take_while(|token| !token.is("\"")).map(|token| &*token.text).collect())
        }
        rest => rest.first().map(|token| token.text.clone()),
    }
}

impl Block {
    fn new() -> Self {
        let datatype = "STANDARD".to_owned();
        let symbols = "0123456789".to_owned();
        Self {
            characters: Vec::new(),
            datatype,
            symbols,
            unknown: ['?', '-'],
            same_as_first: None,
            is_interleaved: false,
            respects_case: false,
        }
    }

    fn hear(&mut self, keyword: &Token, rest: &[Token]) -> Result<()> {
        if keyword.is("dimensions") {
            let count = setting(rest, "nchar")
                .and_then(|count| count.parse().ok())
                .ok_or_else(|| Error::input("DIMENSIONS needs NCHAR and a number"))?;
            limits::check(count, limits::COLUMNS, "characters")?;
            self.characters.resize_with(count, Character::default);
        } else if keyword.is("format") {
            self.format(rest)?;
        } else if keyword.is("charlabels") {
            // Some programs number them as in CHARSTATELABELS.
            if rest.iter().any(|token| token.is(",")) {
                self.label(rest, true);
                return Ok(());
            }
            for (character, label) in self.characters.iter_mut().zip(rest) {
                character.name = label.name();
            }
        } else if keyword.is("charstatelabels") || keyword.is("statelabels") {
            self.label(rest, keyword.is("charstatelabels"));
        }
        Ok(())
    }

    fn format(&mut self, settings: &[Token]) -> Result<()> {
        let is_on = |name: &str| {
            settings.iter().any(|token| token.is(name))
                && !setting(settings, name).is_some_and(|value| value.eq_ignore_ascii_case("no"))
        };
        let mark = |name: &str| setting(settings, name).and_then(|value| value.chars().next());
        self.datatype = setting(settings, "datatype").unwrap_or_default().to_uppercase();
        if let Some(name) =
            ["transpose", "tokens", "nolabels"].into_iter().find(|name| is_on(name) && self.datatype != "CONTINUOUS")
        {
            return Err(Error::input(format!(
                "a matrix with {} cannot be read; export it without",
                name.to_uppercase()
            )));
        }
        self.symbols = setting(settings, "symbols")
            .filter(|symbols| !symbols.contains('~'))
            .unwrap_or(std::mem::take(&mut self.symbols));
        self.unknown = [mark("missing").unwrap_or('?'), mark("gap").unwrap_or('-')];
        self.same_as_first = mark("matchchar");
        self.is_interleaved = is_on("interleave");
        self.respects_case = is_on("respectcase");
        Ok(())
    }

    /// Reads entries such as `3 wings / absent present,`.
    fn label(&mut self, entries: &[Token], has_names: bool) {
        for entry in entries.split(|token| token.is(",")) {
            let number = entry.first().and_then(|number| number.text.trim_end_matches('.').parse::<usize>().ok());
            let Some(character) = number.and_then(|number| self.characters.get_mut(number.checked_sub(1)?)) else {
                continue;
            };
            let slash = if has_names { entry.iter().position(|token| token.is("/")).unwrap_or(entry.len()) } else { 0 };
            if has_names {
                character.name = entry[1..slash].iter().map(Token::name).collect::<Vec<_>>().join(" ");
            }
            character.states = entry.iter().skip(slash + 1).map(Token::name).collect();
        }
    }

    fn taxa(&self, mut tokens: &[Token]) -> Result<Vec<Taxon>> {
        let width = self.characters.len();
        if width == 0 {
            return Err(Error::input("the matrix needs DIMENSIONS with NCHAR before it"));
        }
        let mut taxa = Vec::<Taxon>::new();
        let mut places = FxHashMap::default();
        while let [name, rest @ ..] = tokens {
            let key = name.name().to_lowercase();
            let place = if self.is_interleaved { *places.entry(key).or_insert(taxa.len()) } else { taxa.len() };
            if place == taxa.len() {
                limits::check((place + 1).saturating_mul(width), limits::CELLS, "cells")?;
                taxa.push(Taxon { name: name.text.clone(), line: name.line, cells: Vec::new() });
            }
            let cells = &mut taxa[place].cells;
            tokens = rest;
            while let [token, rest @ ..] = tokens
                && cells.len() <= width
                && if self.is_interleaved { token.line == name.line } else { cells.len() < width }
            {
                tokens = rest;
                if token.is("(") || token.is("{") {
                    let end = rest.iter().position(|token| token.is(")") || token.is("}"));
                    let end = end.ok_or_else(|| Error::at(token.line, "a bracket opens here and never closes"))?;
                    cells.push(
                        rest[..end]
                            .iter()
                            .filter(|token| !token.is(",") && !token.is("/"))
                            .map(|token| &*token.text)
                            .collect::<String>()
                            .into(),
                    );
                    tokens = &rest[end + 1..];
                } else {
                    cells.extend(token.text.chars().take(width + 1).map(|symbol| symbol.to_string().into()));
                }
            }
        }
        match taxa.iter().find(|taxon| taxon.cells.len() != width) {
            Some(taxon) => Err(Error::at(
                taxon.line,
                format!("{} does not have the {width} characters that NCHAR says", excerpt(&taxon.name)),
            )),
            None => Ok(taxa),
        }
    }

    fn write(&self, taxa: &[Taxon], line: usize, rows: &mut Rows) -> Result<()> {
        let mut header = StringRecord::from(vec!["taxon"]);
        for (number, character) in (1..).zip(&self.characters) {
            header.push_field(&if character.name.trim().is_empty() {
                format!("character {number}")
            } else {
                character.name.clone()
            });
        }
        rows.push(line, header)?;
        for taxon in taxa {
            let mut cells = StringRecord::from(vec![&*taxon.name]);
            for (place, symbols) in taxon.cells.iter().enumerate() {
                let is_repeated = self.same_as_first.is_some_and(|mark| symbols.contains(mark));
                cells.push_field(
                    &self.spell(&self.characters[place], if is_repeated { &taxa[0].cells[place] } else { symbols }),
                );
            }
            rows.push(taxon.line, cells)?;
        }
        Ok(())
    }

    fn spell(&self, character: &Character, symbols: &str) -> String {
        let mut symbols = if self.respects_case { symbols.to_owned() } else { symbols.to_uppercase() };
        if ["DNA", "RNA", "NUCLEOTIDE"].contains(&&*self.datatype) {
            let bases = |symbol: char| {
                AMBIGUOUS_BASES
                    .iter()
                    .find(|code| code.starts_with(symbol))
                    .map_or(symbol.to_string(), |code| code[1..].to_owned())
            };
            symbols = symbols.replace('U', "T").replace('X', "?").chars().map(bases).collect();
        }
        let is_unknown =
            |symbol: char| symbol == '?' || self.unknown.iter().any(|mark| mark.eq_ignore_ascii_case(&symbol));
        if symbols.is_empty() || symbols.contains(is_unknown) || (self.datatype == "PROTEIN" && symbols == "X") {
            return "?".to_owned();
        }
        let state = |symbol: char| {
            let label = self
                .symbols
                .chars()
                .position(|known| known.eq_ignore_ascii_case(&symbol))
                .and_then(|place| character.states.get(place));
            match label.map(|label| label.trim()).filter(|label| !label.is_empty()) {
                Some(label) => format!("{symbol}: {}", label.chars().take(80).collect::<String>().replace(';', ",")),
                None => symbol.to_string(),
            }
        };
        let states: Vec<String> = symbols.chars().take(64).map(state).collect();
        if states.len() == 1 { states.concat() } else { format!("{{{}}}", states.join("; ")) }
    }
}
