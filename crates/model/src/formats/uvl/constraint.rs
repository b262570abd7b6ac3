//! UVL's Boolean constraints. From tightest to loosest: `!`, `&`, `|`, `=>`, `<=>`; all group to the left.

use input::{Error, Result, excerpt};

use super::beyond_boolean;
use super::tokens::{Token, reference};
use crate::Formula;
use crate::formula::check_depth;

const OPERATORS: [&str; 4] = ["<=>", "=>", "|", "&"];

pub fn parse(tokens: &[Token], find: &dyn Fn(&str) -> Option<usize>) -> Result<Formula> {
    for (place, &token) in tokens.iter().enumerate() {
        match (token, tokens.get(place + 1)) {
            (Token::Word(name @ ("sum" | "avg" | "len" | "floor" | "ceil")), Some(Token::Symbol("("))) => {
                return Err(beyond_boolean(&format!("the function {name}()")));
            }
            (Token::Symbol(sign @ ("==" | "!=" | "<" | ">" | "<=" | ">=")), _) => {
                return Err(beyond_boolean(&format!("the arithmetic comparison {sign}")));
            }
            _ => {}
        }
    }
    let mut parser = Parser { tokens, find };
    let formula = parser.binary(0, 0)?.formula;
    parser
        .tokens
        .first()
        .map_or(Ok(formula), |token| Err(Error::input(format!("expected an operator, not {}", excerpt(token.text())))))
}

struct Parsed {
    formula: Formula,
    height: usize,
}

struct Parser<'a> {
    tokens: &'a [Token<'a>],
    find: &'a dyn Fn(&str) -> Option<usize>,
}

impl Parser<'_> {
    fn take(&mut self, symbol: &str) -> bool {
        let found = self.tokens.first() == Some(&Token::Symbol(symbol));
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    /// `nesting` counts the brackets and negations around the formula.
    fn binary(&mut self, level: usize, nesting: usize) -> Result<Parsed> {
        let Some(&symbol) = OPERATORS.get(level) else { return self.atom(nesting) };
        let Parsed { mut formula, mut height } = self.binary(level + 1, nesting)?;
        while self.take(symbol) {
            let Parsed { formula: right, height: right_height } = self.binary(level + 1, nesting)?;
            height = height.max(right_height + 1);
            match (symbol, &mut formula) {
                ("|", Formula::Or(parts)) | ("&", Formula::And(parts)) => parts.push(right),
                _ => {
                    height += 1;
                    formula = match symbol {
                        "|" => Formula::Or(vec![formula, right]),
                        "&" => Formula::And(vec![formula, right]),
                        "=>" => Formula::Implies(Box::new([formula, right])),
                        _ => Formula::Iff(Box::new([formula, right])),
                    };
                }
            }
            check_depth(height)?;
        }
        Ok(Parsed { formula, height })
    }

    fn atom(&mut self, nesting: usize) -> Result<Parsed> {
        check_depth(nesting)?;
        if self.take("!") {
            let inner = self.atom(nesting + 1)?;
            return Ok(Parsed { formula: Formula::Not(Box::new(inner.formula)), height: inner.height + 1 });
        } else if self.take("(") {
            let inner = self.binary(0, nesting + 1)?;
            return if self.take(")") { Ok(inner) } else { Err(self.expected("an operator or )")) };
        }
        let name = reference(&mut self.tokens).ok_or_else(|| self.expected("a feature"))?;
        let unknown = || Error::input(format!("the constraint names {}, which is not a feature", excerpt(&name)));
        Ok(Parsed { formula: Formula::Var((self.find)(&name).ok_or_else(unknown)?), height: 0 })
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.tokens.first().map_or("the end of the line".to_owned(), |token| excerpt(token.text()));
        Error::input(format!("expected {what}, not {found}"))
    }
}
