//! Splits UVL into logical lines of tokens. A line goes on while a bracket is open.

use input::{Error, Result, limits};

/// Features, groups and imports have a line each.
const MOST_OTHER_LINES: usize = 4 * limits::FEATURES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    /// In double quotes.
    Name(&'a str),
    /// In single quotes.
    Text(&'a str),
    Symbol(&'a str),
}

impl<'a> Token<'a> {
    pub fn text(self) -> &'a str {
        let (Self::Word(text) | Self::Name(text) | Self::Text(text) | Self::Symbol(text)) = self;
        text
    }

    pub fn is_keyword(self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    /// How the token changes the number of open brackets.
    pub fn nesting(self) -> isize {
        match self {
            Self::Symbol("(" | "[" | "{") => 1,
            Self::Symbol(")" | "]" | "}") => -1,
            _ => 0,
        }
    }
}

pub struct Line<'a> {
    pub number: usize,
    pub indent: usize,
    /// Never empty.
    pub tokens: Vec<Token<'a>>,
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || "_#§%?\\;$@".contains(c)
}

/// How a tab adds to a line's indentation.
#[derive(Clone, Copy)]
pub enum Tabs {
    /// To the next multiple of eight, as in the reference lexer.
    Reference,
    /// As many editors show them.
    FourSpaces,
}

/// `counted` is the number of tokens so far, in all files of the model.
pub fn lines<'a>(text: &'a str, tabs: Tabs, counted: &mut usize) -> Result<Vec<Line<'a>>> {
    let mut lines: Vec<Line> = Vec::new();
    let mut rest = text;
    let mut number = 1;
    let mut indent = 0;
    let mut fresh = true;
    let mut open = 0;
    while let Some(first) = rest.chars().next() {
        let until = |end: &str, from: usize, what: &str| {
            let found = rest[from..].find(end).filter(|&at| end == "*/" || !rest[from..from + at].contains('\n'));
            found.map(|at| from + at + end.len()).ok_or_else(|| Error::at(number, format!("this {what} never ends")))
        };
        let (length, token) = match first {
            _ if first.is_whitespace() => (first.len_utf8(), None),
            '/' if rest.starts_with("//") => (rest.find('\n').unwrap_or(rest.len()), None),
            '/' if rest.starts_with("/*") => (until("*/", 2, "comment")?, None),
            '"' => until("\"", 1, "quoted name").map(|end| (end, Some(Token::Name(&rest[1..end - 1]))))?,
            '\'' => until("'", 1, "string").map(|end| (end, Some(Token::Text(&rest[1..end - 1]))))?,
            _ if is_word_part(first) => {
                let end = rest.find(|c| !is_word_part(c) && c != '\'').unwrap_or(rest.len());
                (end, Some(Token::Word(&rest[..end])))
            }
            _ => {
                let long =
                    ["<=>", "=>", "==", "!=", "<=", ">=", ".."].into_iter().find(|symbol| rest.starts_with(symbol));
                let end = long.map_or(first.len_utf8(), str::len);
                (end, Some(Token::Symbol(&rest[..end])))
            }
        };
        if token.is_some() {
            *counted += 1;
            limits::check(*counted, limits::UVL_TOKENS, "words and signs")
                .and_then(|()| {
                    limits::check(lines.len().saturating_sub(MOST_OTHER_LINES), limits::CONSTRAINTS, "constraints")
                })
                .map_err(|error| error.on_line(number))?;
        }
        match (token, lines.last_mut()) {
            (Some(token), Some(line)) if !fresh => line.tokens.push(token),
            (Some(token), _) => lines.push(Line { number, indent, tokens: vec![token] }),
            (None, _) if first == '\n' => (indent, fresh) = (0, open <= 0),
            (None, _) if first == '\t' => indent += if matches!(tabs, Tabs::Reference) { 8 - indent % 8 } else { 4 },
            (None, _) if first.is_whitespace() => indent += 1,
            (None, _) => {}
        }
        fresh &= token.is_none();
        open = (open + token.map_or(0, Token::nesting)).max(0);
        number += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    match lines.last() {
        Some(line) if open > 0 => Err(Error::at(line.number, "a bracket opens here and never closes")),
        _ => Ok(lines),
    }
}

/// Takes a dotted name off the front of `tokens`.
pub fn reference(tokens: &mut &[Token]) -> Option<String> {
    let mut name = String::new();
    loop {
        let [Token::Word(part) | Token::Name(part), rest @ ..] = *tokens else { return None };
        name.push_str(part);
        *tokens = rest;
        let [Token::Symbol("."), rest @ ..] = *tokens else { return Some(name) };
        name.push('.');
        *tokens = rest;
    }
}
