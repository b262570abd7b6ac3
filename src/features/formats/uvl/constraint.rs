//! UVL's Boolean constraints. From tightest to loosest: `!`, `&`, `|`, `=>`, `<=>`; all group to the left.

use super::beyond_boolean;
use super::tokens::{Token, reference};
use crate::features::Formula;
use crate::features::formula::check_depth;
use crate::input::{Error, Result, excerpt};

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
    let (formula, _) = parser.binary(0, 0)?;
    parser
        .tokens
        .first()
        .map_or(Ok(formula), |token| Err(Error::input(format!("expected an operator, not {}", excerpt(token.text())))))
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

    /// Returns a formula and its height. `nesting` counts the brackets and negations around it.
    fn binary(&mut self, level: usize, nesting: usize) -> Result<(Formula, usize)> {
        let Some(&symbol) = OPERATORS.get(level) else { return self.atom(nesting) };
        let (mut formula, mut height) = self.binary(level + 1, nesting)?;
        while self.take(symbol) {
            let (right, right_height) = self.binary(level + 1, nesting)?;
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
        Ok((formula, height))
    }

    fn atom(&mut self, nesting: usize) -> Result<(Formula, usize)> {
        check_depth(nesting)?;
        if self.take("!") {
            return self.atom(nesting + 1).map(|(inner, height)| (Formula::Not(Box::new(inner)), height + 1));
        } else if self.take("(") {
            let inner = self.binary(0, nesting + 1)?;
            return if self.take(")") { Ok(inner) } else { Err(self.expected("an operator or )")) };
        }
        let name = reference(&mut self.tokens).ok_or_else(|| self.expected("a feature"))?;
        let unknown = || Error::input(format!("the constraint names {}, which is not a feature", excerpt(&name)));
        Ok((Formula::Var((self.find)(&name).ok_or_else(unknown)?), 0))
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.tokens.first().map_or("the end of the line".to_owned(), |token| excerpt(token.text()));
        Error::input(format!("expected {what}, not {found}"))
    }
}
