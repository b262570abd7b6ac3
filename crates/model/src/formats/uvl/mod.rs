//! The Universal Variability Language at its Boolean level, with attributes, group cardinalities and imports.

mod constraint;
mod imports;
mod tokens;

use imports::Finder;
pub use imports::missing_import;
pub use imports::{Imports, file_name, path_from};
use input::{Error, Result, Warnings, excerpt, limits, listed};
use rustc_hash::FxHashMap;
use tokens::{Line, Tabs, Token, reference};

use crate::{Model, Relation};

const IMPORT_DEPTH: usize = 16;

fn beyond_boolean(construct: &str) -> Error {
    Error::input(format!("{construct} is beyond UVL's Boolean level, which is all that can be read"))
}

/// The lines under a top-level keyword.
fn section<'a>(lines: &'a [Line<'a>], keyword: &str) -> &'a [Line<'a>] {
    let margin = lines.first().map_or(0, |line| line.indent);
    let is_heading =
        |line: &Line| line.indent <= margin && SECTIONS.iter().any(|section| line.tokens[0].is_keyword(section));
    let start = lines
        .iter()
        .position(|line| is_heading(line) && line.tokens[0].is_keyword(keyword))
        .map_or(lines.len(), |at| at + 1);
    &lines[start..start + lines[start..].iter().position(is_heading).unwrap_or(lines.len() - start)]
}

const SECTIONS: [&str; 5] = ["namespace", "include", "imports", "features", "constraints"];

struct Import {
    alias: String,
    path: String,
    line: usize,
}

fn imports(lines: &[Line]) -> Result<Vec<Import>> {
    let import = |line: &Line| {
        let mut tokens = &line.tokens[..];
        let path = reference(&mut tokens)?;
        let alias = match tokens {
            [] => path.clone(),
            [keyword, rest @ ..] => reference(&mut &*rest).filter(|_| keyword.is_keyword("as"))?,
        };
        Some(Import { alias, path: format!("{}.uvl", path.replace('.', "/")), line: line.number })
    };
    let malformed = |line: &Line| Error::at(line.number, "an import must look like: folder.Model as name");
    section(lines, "imports").iter().map(|line| import(line).ok_or_else(|| malformed(line))).collect()
}

/// The relative paths of the files that a model imports.
pub fn imports_of(text: &str) -> Vec<String> {
    let may_import = text.as_bytes().windows("imports".len()).any(|word| word.eq_ignore_ascii_case(b"imports"));
    let found =
        tokens::lines(if may_import { text } else { "" }, Tabs::Reference, &mut 0).and_then(|lines| imports(&lines));
    found.unwrap_or_default().into_iter().map(|import| import.path).collect()
}

/// Where a feature line attaches.
#[derive(Clone, Copy)]
enum Slot {
    Child(Option<usize>, Relation),
    Member(usize),
}

#[derive(Clone, Copy)]
enum Open {
    Feature(usize),
    Group(Slot),
}

struct Builder<'a> {
    model: Model,
    names: FxHashMap<String, usize>,
    finder: Finder<'a>,
    warnings: &'a mut Warnings,
    bytes_read: usize,
    tokens_read: usize,
    tabs: Tabs,
    /// The features that have a number or a text for a value.
    typed: Vec<usize>,
}

/// One file, whose features are named `prefix` + their own name.
struct Scope<'a> {
    path: &'a str,
    prefix: &'a str,
    depth: usize,
    /// By alias.
    imports: FxHashMap<String, Import>,
    constraints: Vec<Unparsed<'a>>,
}

/// A constraint that waits until all features are known.
struct Unparsed<'a> {
    line: usize,
    tokens: &'a [Token<'a>],
}

pub fn read(path: &str, text: &str, imports: Imports, warnings: &mut Warnings) -> Result<Model> {
    let mut notes = Warnings::new();
    let error = match read_with(Tabs::Reference, path, text, imports, &mut notes) {
        Ok(model) => {
            warnings.append(&mut notes);
            return Ok(model);
        }
        Err(error) => error,
    };
    let mixes_indents = text.contains("\n ") && text.contains('\t');
    if mixes_indents && let Ok(model) = read_with(Tabs::FourSpaces, path, text, imports, warnings) {
        warnings.push(
            "The model is indented with tabs and spaces, and is valid only with four spaces to a tab.".to_owned(),
        );
        return Ok(model);
    }
    Err(error)
}

fn read_with<'a>(
    tabs: Tabs,
    path: &str,
    text: &str,
    imports: Imports<'a>,
    warnings: &'a mut Warnings,
) -> Result<Model> {
    let mut builder = Builder {
        model: Model::default(),
        names: FxHashMap::default(),
        finder: Finder::new(imports),
        warnings,
        bytes_read: 0,
        tokens_read: 0,
        tabs,
        typed: Vec::new(),
    };
    builder.file(path, text, "", Slot::Child(None, Relation::Mandatory), 0)?;
    // A constraint that compares one of them has been refused by now.
    if !builder.typed.is_empty() {
        let names = listed(builder.typed.iter().map(|&feature| builder.model.name(feature)));
        builder.warnings.push(format!(
            "These features have a number or a text for a value, and count only as selected or not: {names}."
        ));
    }
    Ok(builder.model)
}

impl Builder<'_> {
    /// Returns the file's root feature.
    fn file(&mut self, path: &str, text: &str, prefix: &str, slot: Slot, depth: usize) -> Result<usize> {
        self.bytes_read += text.len();
        limits::check_file_size(self.bytes_read)?;
        let lines = tokens::lines(text, self.tabs, &mut self.tokens_read)?;
        let sectioned: usize = SECTIONS.iter().map(|keyword| section(&lines, keyword).len()).sum();
        let is_heading = |line: &&Line| {
            line.indent <= lines[0].indent && SECTIONS.iter().any(|section| line.tokens[0].is_keyword(section))
        };
        if sectioned + lines.iter().filter(is_heading).count() != lines.len()
            || !section(&lines, "namespace").is_empty()
        {
            let stray = section(&lines, "namespace").first().or(lines.first().filter(|first| !is_heading(first)));
            let stray = stray.or(lines.iter().rfind(is_heading)).map_or(1, |line| line.number);
            return Err(Error::at(
                stray,
                "expected each of namespace, include, imports, features and constraints at most once",
            ));
        }
        let imports = imports(&lines)?.into_iter().map(|import| (import.alias.clone(), import)).collect();
        let mut scope = Scope { path, prefix, depth, imports, constraints: Vec::new() };
        let root = self.tree(section(&lines, "features"), slot, &mut scope)?;
        scope.constraints.extend(
            section(&lines, "constraints").iter().map(|line| Unparsed { line: line.number, tokens: &line.tokens }),
        );
        for Unparsed { line, tokens } in scope.constraints {
            let formula = constraint::parse(tokens, &|name| self.names.get(&format!("{prefix}{name}")).copied());
            self.model.constrain(line, formula.map_err(|error| error.on_line(line))?)?;
        }
        Ok(root)
    }

    fn tree<'a>(&mut self, lines: &'a [Line<'a>], root_slot: Slot, scope: &mut Scope<'a>) -> Result<usize> {
        let mut path: Vec<(usize, Open)> = Vec::new();
        let mut root = None;
        for line in lines {
            while path.last().is_some_and(|open| open.0 >= line.indent) {
                path.pop();
            }
            let opened = match path.last().map(|open| open.1) {
                Some(Open::Feature(parent)) => self.group(&line.tokens, parent).map(Open::Group),
                Some(Open::Group(slot)) => self.feature(line, slot, scope).map(Open::Feature),
                None if root.is_some() => {
                    Err(Error::input("the model has a second root; indent this line under the first"))
                }
                None => self.feature(line, root_slot, scope).map(|feature| Open::Feature(*root.insert(feature))),
            };
            path.push((line.indent, opened.map_err(|error| error.on_line(line.number))?));
        }
        root.ok_or_else(|| Error::at(1, "a UVL model needs a features section with a root feature"))
    }

    fn group(&mut self, tokens: &[Token], parent: usize) -> Result<Slot> {
        use Token::{Symbol, Word};
        let cardinality = match *tokens {
            [word] if word.is_keyword("mandatory") => return Ok(Slot::Child(Some(parent), Relation::Mandatory)),
            [word] if word.is_keyword("optional") => return Ok(Slot::Child(Some(parent), Relation::Optional)),
            [word] if word.is_keyword("or") => Some((1, None)),
            [word] if word.is_keyword("alternative") => Some((1, Some(1))),
            [Symbol("["), Word(count), Symbol("]")] => count.parse().ok().map(|count| (count, Some(count))),
            [Symbol("["), Word(low), Symbol(".."), Symbol("*"), Symbol("]")] => low.parse().ok().map(|low| (low, None)),
            [Symbol("["), Word(low), Symbol(".."), Word(high), Symbol("]")] => {
                low.parse().ok().zip(high.parse().ok().map(Some))
            }
            _ => None,
        };
        let (low, high) = cardinality.ok_or_else(|| {
            let name = self.model.name(parent);
            let found = excerpt(tokens[0].text());
            Error::input(format!("under {name}, expected mandatory, optional, or, alternative or [1..2], not {found}"))
        })?;
        self.model.add_group(parent, low, high).map(Slot::Member)
    }

    fn feature<'a>(&mut self, line: &'a Line<'a>, slot: Slot, scope: &mut Scope<'a>) -> Result<usize> {
        let (mut tokens, is_typed) = match line.tokens[..] {
            [Token::Word(kind @ ("Boolean" | "Integer" | "Real" | "String")), Token::Word(_) | Token::Name(_), ..] => {
                (&line.tokens[1..], kind != "Boolean")
            }
            _ => (&line.tokens[..], false),
        };
        let name = reference(&mut tokens)
            .ok_or_else(|| Error::input(format!("expected a feature, not {}", excerpt(line.tokens[0].text()))))?;
        let attributes = match tokens {
            [] => &[][..],
            [Token::Symbol("{"), inner @ .., Token::Symbol("}")] => inner,
            [word, ..] if word.is_keyword("cardinality") => {
                return Err(beyond_boolean(&format!("the feature cardinality of {name}")));
            }
            [other, ..] => {
                return Err(Error::input(format!(
                    "{} follows {name}; put a name with spaces or signs in double quotes",
                    excerpt(other.text())
                )));
            }
        };
        let full_name = format!("{}{name}", scope.prefix);
        let feature = match name.rsplit_once('.').and_then(|(alias, _)| scope.imports.get(alias)) {
            Some(import) => self.import(&full_name, import, slot, scope)?,
            None => match slot {
                Slot::Child(parent, relation) => self.model.add(&full_name, parent, relation)?,
                Slot::Member(group) => self.model.add_member(&full_name, group)?,
            },
        };
        if is_typed {
            self.typed.push(feature);
        }
        if *self.names.entry(full_name).or_insert(feature) != feature {
            self.warnings
                .push(format!("Line {}: the name {name} is used again; constraints mean its first use.", line.number));
        }
        for attribute in comma_separated(attributes) {
            match attribute {
                [key, value @ ..] if key.is_keyword("abstract") => {
                    self.model.features[feature].is_abstract =
                        value.first().is_none_or(|value| value.is_keyword("true"));
                }
                [Token::Word("constraint"), formula @ ..] => {
                    scope.constraints.push(Unparsed { line: line.number, tokens: formula })
                }
                [Token::Word("constraints"), Token::Symbol("["), list @ .., Token::Symbol("]")] => {
                    scope
                        .constraints
                        .extend(comma_separated(list).map(|tokens| Unparsed { line: line.number, tokens }));
                }
                _ => {}
            }
        }
        Ok(feature)
    }

    fn import(&mut self, root_name: &str, import: &Import, slot: Slot, importer: &Scope) -> Result<usize> {
        let written = &import.path;
        let line = import.line;
        let prefix = &format!("{}{}.", importer.prefix, import.alias);
        let path = path_from(importer.path, written);
        let file = self.finder.find(&path, written, self.warnings).map_err(|error| error.on_line(line))?;
        if importer.depth == IMPORT_DEPTH {
            return Err(Error::at(
                line,
                format!("imports nest more than {IMPORT_DEPTH} deep; {path} may import itself"),
            ));
        }
        let text = file.text(self.warnings)?;
        let root = file.locate(self.file(&path, &text, prefix, slot, importer.depth + 1))?;
        if self.model.name(root) != root_name {
            return Err(Error::input(format!(
                "{root_name} is not the root of {path}, which is {}",
                self.model.name(root)
            )));
        }
        Ok(root)
    }
}

/// Splits at the commas outside brackets.
fn comma_separated<'a>(tokens: &'a [Token<'a>]) -> impl Iterator<Item = &'a [Token<'a>]> {
    let mut open = 0;
    let parts = tokens.split(move |token| {
        open += token.nesting();
        open == 0 && *token == Token::Symbol(",")
    });
    parts.filter(|part| !part.is_empty())
}
