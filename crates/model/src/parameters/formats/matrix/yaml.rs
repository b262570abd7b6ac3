//! A YAML document as a tree that knows its lines.

use std::rc::Rc;

use input::{Error, Result, limits};
use rustc_hash::FxHashMap;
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
    /// With its aliases spelled out.
    size: usize,
    height: usize,
}

impl Node {
    fn new(content: Content, line: usize) -> Result<Rc<Self>> {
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
        Ok(Rc::new(Self { content, line, size, height }))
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
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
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
                format!("[{}]", items.iter().map(|item| item.json()).collect::<Vec<_>>().join(", "))
            }
            Content::Map(_) => {
                let fields: Vec<String> =
                    self.entries().map(|(key, value)| format!("{}: {}", quoted(key), value.json())).collect();
                format!("{{{}}}", fields.join(", "))
            }
        }
    }
}

/// A list or a map that has not ended yet.
struct Open {
    items: Vec<Rc<Node>>,
    line: usize,
    anchor: usize,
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
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open { items: Vec::new(), line, anchor });
                limits::check(open.len(), DEEPEST, "levels").map_err(|error| error.on_line(line))?;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { items, line, anchor }) = open.pop() else { continue };
                (
                    Node::new(
                        if event == Event::SequenceEnd { Content::List(items) } else { Content::Map(items) },
                        line,
                    )?,
                    anchor,
                )
            }
            Event::Scalar(text, style, anchor, _) => (
                Node::new(Content::Scalar { text: text.into_owned(), is_plain: style == ScalarStyle::Plain }, line)?,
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
