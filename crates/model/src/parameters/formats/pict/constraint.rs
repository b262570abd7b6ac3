//! PICT's constraints. NOT binds tightest, then AND, then OR.

use std::cmp::Ordering;

use input::{Error, NumberedLine, Result, excerpt, limits};

use super::Reader;
use super::tokens::{Kind, Token, number, tokens};
use crate::formula::check_depth;
use crate::parameters::Rule;
use crate::parameters::condition::{Condition, Relation};

/// What a value is compared by.
#[derive(Clone, PartialEq, PartialOrd)]
enum Key {
    Number(f64),
    Text(String),
}

impl Key {
    fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }

    fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }
}

struct Parser<'a, 'b> {
    reader: &'a mut Reader<'b>,
    /// For each parameter, one for each value. They are numbers where all its values are.
    keys: Vec<Vec<Key>>,
    tokens: &'a [Token<'a>],
    place: usize,
    /// The first name in the constraint in hand that is no parameter's.
    unknown: Option<String>,
}

pub(super) fn read_all(reader: &mut Reader, lines: &[NumberedLine]) -> Result<()> {
    let tokens = tokens(lines)?;
    let keys = (0..reader.model.parameters.len()).map(|parameter| keys_of(reader, parameter)).collect();
    let mut parser = Parser { reader, keys, tokens: &tokens, place: 0, unknown: None };
    while let Some(first) = tokens.get(parser.place) {
        let start = parser.place;
        let condition = parser.constraint().map_err(|error| error.on_line(parser.last_line()))?;
        if let Some(name) = parser.unknown.take() {
            parser.reader.skip_or_refuse("constraint", &name, first.line)?;
            continue;
        }
        let words: Vec<&str> = tokens[start..parser.place - 1].iter().map(|token| token.text).collect();
        let text = words.join(" ").replace(" ,", ",");
        parser.reader.model.rules.push(Rule::new(&text, first.line, condition));
        limits::check(parser.reader.model.rules.len(), limits::CONSTRAINTS, "constraints")?;
    }
    Ok(())
}

/// Only a value's first name counts, without the negative prefix.
fn keys_of(reader: &Reader, parameter: usize) -> Vec<Key> {
    let prefix = reader.syntax.negative_prefix.len_utf8();
    let values = reader.model.parameters[parameter].values.iter();
    let names = values.map(|value| if value.is_negative { &value.name()[prefix..] } else { value.name() });
    let numbers: Option<Vec<Key>> = names.clone().map(|name| number(name).map(Key::Number)).collect();
    numbers.unwrap_or_else(|| names.map(|name| Key::Text(reader.syntax.key(name))).collect())
}

/// `*` stands for any letters, and `?` for one.
fn is_like(text: &str, pattern: &str) -> bool {
    let letters: Vec<char> = text.chars().collect();
    // Whether the pattern so far can match each number of the first letters.
    let mut reached = vec![false; letters.len() + 1];
    reached[0] = true;
    for sign in pattern.chars() {
        if sign == '*' {
            let first = reached.iter().position(|&is_reached| is_reached).unwrap_or(reached.len());
            reached[first..].fill(true);
        } else {
            for place in (0..letters.len()).rev() {
                reached[place + 1] = reached[place] && (sign == '?' || sign == letters[place]);
            }
            reached[0] = false;
        }
    }
    reached[letters.len()]
}

impl Parser<'_, '_> {
    fn last_line(&self) -> usize {
        self.tokens[self.place.saturating_sub(1)].line
    }

    fn peek(&self) -> Option<&Kind> {
        self.tokens.get(self.place).map(|token| &token.kind)
    }

    fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.tokens.get(self.place).is_some_and(|token| token.text.eq_ignore_ascii_case(wanted));
        self.place += usize::from(is_there);
        is_there
    }

    fn expected(&self, what: &str) -> Error {
        match self.tokens.get(self.place) {
            Some(token) => Error::at(token.line, format!("expected {what}, but found {}", excerpt(token.text))),
            None => Error::input(format!("expected {what}, but the model ends")),
        }
    }

    fn require(&mut self, wanted: &str, what: &str) -> Result<()> {
        if self.take(wanted) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn constraint(&mut self) -> Result<Condition> {
        let condition = if self.take("if") {
            let premise = self.either(0)?;
            self.require("then", "THEN, AND or OR")?;
            let consequence = premise.clone().implies(self.either(0)?);
            if self.take("else") {
                Condition::All(vec![consequence, (!premise).implies(self.either(0)?)])
            } else {
                consequence
            }
        } else {
            self.either(0)?
        };
        // A semicolon that is missing at the end of a line belongs to that line.
        if !self.take(";") {
            return Err(Error { line: None, ..self.expected("a semicolon to end the constraint") });
        }
        Ok(condition)
    }

    fn either(&mut self, depth: usize) -> Result<Condition> {
        let mut parts = vec![self.both(depth)?];
        while self.take("or") {
            parts.push(self.both(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::Any(parts) })
    }

    fn both(&mut self, depth: usize) -> Result<Condition> {
        let mut parts = vec![self.clause(depth)?];
        while self.take("and") {
            parts.push(self.clause(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::All(parts) })
    }

    fn clause(&mut self, depth: usize) -> Result<Condition> {
        check_depth(depth)?;
        if self.take("not") {
            return Ok(!self.clause(depth + 1)?);
        } else if self.take("(") {
            let inner = self.either(depth + 1)?;
            self.require(")", "a closing parenthesis")?;
            return Ok(inner);
        }
        match self.peek().cloned() {
            Some(Kind::Sign { parameter, is_negative }) => self.sign(&parameter, is_negative),
            Some(Kind::Name(name)) => {
                let parameter = self.parameter(&name);
                if let Some(parameter) = parameter {
                    self.reader.model.count_use(parameter)?;
                }
                self.term(parameter)
            }
            _ => Err(self.expected("a parameter in brackets, such as [Size]")),
        }
    }

    /// Takes the token with the name.
    fn parameter(&mut self, name: &str) -> Option<usize> {
        self.place += 1;
        let parameter = self.reader.find(name);
        if parameter.is_none() {
            self.unknown.get_or_insert_with(|| name.to_owned());
        }
        parameter
    }

    /// Without a name: that some value is negative, or that all are positive.
    fn sign(&mut self, name: &str, is_negative: bool) -> Result<Condition> {
        let parameters: Vec<usize> = if name.is_empty() {
            self.place += 1;
            (0..self.keys.len()).filter(|&parameter| !self.reader.model.parameters[parameter].is_outcome).collect()
        } else {
            self.parameter(name).into_iter().collect()
        };
        for &parameter in &parameters {
            self.reader.model.count_use(parameter)?;
        }
        let model = &self.reader.model;
        let has_negative =
            |parameter: usize| model.among(parameter, |value| model.parameters[parameter].values[value].is_negative);
        let some_negative = Condition::Any(parameters.into_iter().map(has_negative).collect());
        Ok(if is_negative { some_negative } else { !some_negative })
    }

    fn term(&mut self, parameter: Option<usize>) -> Result<Condition> {
        if let Some(&Kind::Relation(relation)) = self.peek() {
            self.place += 1;
            if let Some(Kind::Name(name)) = self.peek().cloned() {
                let other = self.parameter(&name);
                return parameter
                    .zip(other)
                    .map_or(Ok(Condition::constant(true)), |(left, right)| self.related(left, relation, right));
            }
            let is_equality = matches!(relation, Relation::Equal | Relation::Unequal);
            let constant = if is_equality { self.value(parameter)? } else { self.constant(parameter)? };
            return Ok(self.among(parameter, |key| relation.admits(key.order(&constant))));
        }
        let is_negated = self.take("not");
        let condition = if self.take("in") {
            self.require("{", "values in braces, such as {1, 2}")?;
            let mut constants = vec![self.value(parameter)?];
            while self.take(",") {
                constants.push(self.value(parameter)?);
            }
            self.require("}", "a comma or a closing brace")?;
            self.among(parameter, |key| constants.contains(key))
        } else if self.take("like") {
            let Key::Text(pattern) = self.constant(parameter)? else {
                return Err(Error::input("LIKE compares text, not numbers"));
            };
            self.among(parameter, |key| matches!(key, Key::Text(text) if is_like(text, &pattern)))
        } else {
            return Err(self.expected("one of =, <>, <, <=, >, >=, IN and LIKE"));
        };
        Ok(if is_negated { !condition } else { condition })
    }

    /// Warns where the values make no difference.
    fn among(&mut self, parameter: Option<usize>, holds: impl Fn(&Key) -> bool) -> Condition {
        let Some(parameter) = parameter else { return Condition::constant(true) };
        let keys = &self.keys[parameter];
        let fitting = keys.iter().filter(|key| holds(key)).count();
        if fitting == 0 || (fitting == keys.len() && fitting > 1) {
            let start =
                self.tokens[..self.place].iter().rposition(|token| matches!(token.kind, Kind::Name(_))).unwrap_or(0);
            let words: Vec<&str> = self.tokens[start..self.place].iter().take(20).map(|token| token.text).collect();
            let which = if fitting == 0 { "no" } else { "every" };
            self.reader.warnings.push(format!(
                "Line {}: {which} value satisfies {}.",
                self.last_line(),
                words.join(" ")
            ));
        }
        self.reader.model.among(parameter, |value| holds(&keys[value]))
    }

    fn kind_of(&self, parameter: usize) -> String {
        let kind = if self.keys[parameter][0].is_number() { "numbers" } else { "text" };
        format!("{} holds {kind}", self.reader.model.parameters[parameter].name)
    }

    /// A constant that is meant to be one of the parameter's values.
    fn value(&mut self, parameter: Option<usize>) -> Result<Key> {
        let constant = self.constant(parameter)?;
        if let (Some(place), Kind::Text(written)) = (parameter, &self.tokens[self.place - 1].kind)
            && !self.reader.is_lenient
            && !self.keys[place].contains(&constant)
        {
            let parameter = &self.reader.model.parameters[place];
            if let Some(aliased) = parameter.find(written).filter(|&value| parameter.values[value].names.len() > 1) {
                let [alias, name] = [written, parameter.values[aliased].name()].map(excerpt);
                return Err(Error::input(format!(
                    "{alias} is an alias; a rule knows a value by its first name, {name}"
                )));
            }
            parameter.check_spelling(written)?;
            // Anywhere else, no value then satisfies the comparison, which has a warning of its own.
            if ["{", ","].contains(&self.tokens[self.place - 2].text) {
                let warning =
                    format!("Line {}: {} has no value {}.", self.last_line(), parameter.name, excerpt(written));
                self.reader.warnings.push(warning);
            }
        }
        Ok(constant)
    }

    fn constant(&mut self, parameter: Option<usize>) -> Result<Key> {
        let constant = match self.peek() {
            Some(Kind::Number(number)) => Key::Number(*number),
            Some(Kind::Text(text)) => Key::Text(self.reader.syntax.key(text)),
            _ => return Err(self.expected("a number, or text in double quotes")),
        };
        let written = self.tokens[self.place].text;
        self.place += 1;
        match parameter.filter(|&parameter| self.keys[parameter][0].is_number() != constant.is_number()) {
            None => Ok(constant),
            Some(parameter) => {
                let advice =
                    if constant.is_number() { "put it in double quotes" } else { "give a number without quotes" };
                Err(Error::input(format!(
                    "{}, and cannot be compared with {written}; {advice}",
                    self.kind_of(parameter)
                )))
            }
        }
    }

    fn related(&mut self, left: usize, relation: Relation, right: usize) -> Result<Condition> {
        let [lefts, rights] = [&self.keys[left], &self.keys[right]];
        if left == right {
            return Err(Error::input("a parameter cannot be compared with itself"));
        } else if lefts[0].is_number() != rights[0].is_number() {
            return Err(Error::input(format!(
                "{} and {}, so they cannot be compared",
                self.kind_of(left),
                self.kind_of(right)
            )));
        }
        self.reader.model.related(left, right, |first, second| relation.admits(lefts[first].order(&rights[second])))
    }
}
