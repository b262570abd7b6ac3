//! A YAML document as a tree that knows its lines.

use std::rc::Rc;

use input::{Error, Result, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle};

const DEEPEST: usize = 100;

pub enum Content {
    /// Only a plain one can be a number or a truth value.
    Scalar {
        text: String,
        is_plain: bool,
    },
    List(Vec<Rc<Node>>),
    /// Keys and values in turn.
    Map(Vec<Rc<Node>>),
}

pub struct Node {
    pub content: Content,
    pub line: usize,
    /// Whether a tag such as `!reference` makes it stand for something else.
    pub is_tagged: bool,
    /// With its aliases spelled out.
    size: usize,
    height: usize,
}

impl Node {
    fn new(content: Content, line: usize, is_tagged: bool) -> Result<Rc<Self>> {
        let (size, height) = match &content {
            Content::Scalar { text, .. } => (1 + text.len(), 0),
            Content::List(items) | Content::Map(items) => (
                items.iter().fold(1, |size: usize, item| size.saturating_add(item.size)),
                1 + items.iter().map(|item| item.height).max().unwrap_or(0),
            ),
        };
        limits::check(size, limits::FILE_BYTES, "letters once the aliases are spelled out")
            .map_err(|error| error.on_line(line))?;
        limits::check(height, DEEPEST, "levels").map_err(|error| error.on_line(line))?;
        Ok(Rc::new(Self { content, line, is_tagged, size, height }))
    }

    /// Empty for a list or a map.
    pub fn text(&self) -> &str {
        if let Content::Scalar { text, .. } = &self.content { text } else { "" }
    }

    /// None unless it is a map.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Self)> {
        let items = if let Content::Map(items) = &self.content { &items[..] } else { &[] };
        items.as_chunks().0.iter().map(|[key, value]| (key.text(), &**value))
    }

    pub fn get(&self, wanted: &str) -> Option<&Self> {
        self.entries().find(|&(key, _)| key == wanted).map(|(_, value)| value)
    }

    pub fn json(&self) -> String {
        self.flow(&Self::json)
    }

    /// Without comments and aliases. Numbers and truth values keep their spelling, which is their name.
    pub fn yaml(&self) -> String {
        match &self.content {
            Content::Scalar { text, .. } if !text.is_empty() && !self.json().starts_with('"') => text.clone(),
            _ => self.flow(&Self::yaml),
        }
    }

    fn flow(&self, inner: &dyn Fn(&Self) -> String) -> String {
        match &self.content {
            Content::Scalar { text, is_plain: true } => match &*text.to_lowercase() {
                word @ ("true" | "false" | "null") => word.to_owned(),
                "" | "~" => "null".to_owned(),
                // It stays as it was written, so that it means to GitHub what it meant before.
                _ if text.parse::<serde_json::Number>().is_ok() => text.clone(),
                _ => quoted(text),
            },
            Content::Scalar { text, .. } => quoted(text),
            Content::List(items) => {
                format!("[{}]", items.iter().map(|item| inner(item)).collect::<Vec<_>>().join(", "))
            }
            Content::Map(_) => {
                let fields: Vec<String> =
                    self.entries().map(|(key, value)| format!("{}: {}", quoted(key), inner(value))).collect();
                format!("{{{}}}", fields.join(", "))
            }
        }
    }
}

pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A list or a map that has not ended yet.
struct Open {
    items: Vec<Rc<Node>>,
    line: usize,
    anchor: usize,
    is_tagged: bool,
}

/// Puts the entries of the maps under a key `<<` in its place. A map's own keys come first, and so win.
fn merged(items: Vec<Rc<Node>>) -> Vec<Rc<Node>> {
    let (merges, own): (Vec<_>, Vec<_>) = items.as_chunks().0.iter().partition(|[key, _]| key.text() == "<<");
    let mut pairs: Vec<&[Rc<Node>; 2]> = own;
    for [_, source] in merges {
        let maps = if let Content::List(maps) = &source.content { maps } else { std::slice::from_ref(source) };
        for map in maps {
            if let Content::Map(items) = &map.content {
                pairs.extend(items.as_chunks().0);
            }
        }
    }
    let mut seen = FxHashSet::default();
    pairs.into_iter().filter(|[key, _]| seen.insert(key.text())).flatten().cloned().collect()
}

/// The first document.
pub fn parse(text: &str) -> Result<Rc<Node>> {
    let mut open: Vec<Open> = Vec::new();
    let mut anchors = FxHashMap::<usize, Rc<Node>>::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event
            .map_err(|error| Error::at(error.marker().line(), format!("this is not valid YAML: {}", error.info())))?;
        let line = span.start.line();
        let (node, anchor) = match event {
            Event::SequenceStart(anchor, tag) | Event::MappingStart(anchor, tag) => {
                open.push(Open { items: Vec::new(), line, anchor, is_tagged: tag.is_some() });
                limits::check(open.len(), DEEPEST, "levels").map_err(|error| error.on_line(line))?;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { items, line, anchor, is_tagged }) = open.pop() else { continue };
                let content =
                    if event == Event::SequenceEnd { Content::List(items) } else { Content::Map(merged(items)) };
                (Node::new(content, line, is_tagged)?, anchor)
            }
            Event::Scalar(text, style, anchor, _) => (
                Node::new(
                    Content::Scalar { text: text.into_owned(), is_plain: style == ScalarStyle::Plain },
                    line,
                    false,
                )?,
                anchor,
            ),
            Event::Alias(anchor) => (
                anchors.get(&anchor).cloned().ok_or_else(|| Error::at(line, "an alias lies inside what it names"))?,
                0,
            ),
            _ => continue,
        };
        if anchor > 0 {
            anchors.insert(anchor, Rc::clone(&node));
        }
        match open.last_mut() {
            Some(parent) => parent.items.push(node),
            None => return Ok(node),
        }
    }
    Err(Error::at(1, "the file holds no YAML document"))
}
