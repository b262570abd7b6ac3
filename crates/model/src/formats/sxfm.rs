//! SPLOT's SXFM. Its XML shell is often ill-formed, so only the two sections that matter are looked for.

use input::{Error, NumberedLine, Result, Warnings, excerpt, limits};
use rustc_hash::FxHashMap;

use crate::{Alias, Cardinality, Formula, Literal, Model, Relation};

/// Blanks comments but keeps their line ends, so that line numbers hold.
fn without_comments(text: &str) -> Result<String> {
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("<!--") {
        kept.push_str(before);
        let (comment, after) =
            after.split_once("-->").ok_or_else(|| Error::at(line_of(&kept, kept.len()), "this comment never ends"))?;
        kept.extend(comment.matches('\n'));
        rest = after;
    }
    Ok(kept + rest)
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text[..offset].matches('\n').count()
}

/// The numbered lines between two tags.
fn section<'a>(text: &'a str, tag: &str) -> Result<Option<Vec<NumberedLine<'a>>>> {
    let lower = text.to_ascii_lowercase();
    let Some(start) = lower.find(&format!("<{tag}>")).map(|start| start + tag.len() + 2) else { return Ok(None) };
    let length = lower[start..].find(&format!("</{tag}>"));
    let length = length.ok_or_else(|| {
        Error::at(line_of(text, start), format!("<{tag}> is never closed; the file may be cut short"))
    })?;
    let lines = (line_of(text, start)..)
        .zip(text[start..start + length].lines())
        .map(|(number, text)| NumberedLine { number, text });
    let lines: Vec<_> = lines.filter(|line| !line.text.trim().is_empty()).take(limits::CONSTRAINTS + 1).collect();
    limits::check(lines.len(), limits::CONSTRAINTS, &format!("lines in <{tag}>"))?;
    Ok(Some(lines))
}

fn unescaped(text: &str) -> String {
    quick_xml::escape::unescape(text).map_or_else(|_| text.to_owned(), |text| text.into_owned())
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

#[derive(Default)]
struct Tree {
    model: Model,
    ids: FxHashMap<String, usize>,
    path: Vec<Ancestor>,
}

/// A line under which later ones may be indented.
struct Ancestor {
    depth: usize,
    feature: usize,
    /// The group, if the line opened one.
    group: Option<usize>,
}

struct Label {
    name: String,
    id: String,
}

pub fn read(text: &str, warnings: &mut Warnings) -> Result<Model> {
    let text = without_comments(text)?;
    let lines =
        section(&text, "feature_tree")?.ok_or_else(|| Error::at(1, "an SXFM model needs a <feature_tree> section"))?;
    // Beside tabs, a few spaces are a slip rather than a level.
    let spaces_per_level = if lines.iter().any(|line| indent(line.text).contains('\t')) { 4 } else { 1 };
    let mut tree = Tree::default();
    for NumberedLine { number, text: line } in lines {
        let tabs = indent(line).matches('\t').count();
        let depth = tabs + (indent(line).chars().count() - tabs) / spaces_per_level;
        tree.add(depth, line.trim(), number, warnings).map_err(|error| error.on_line(number))?;
    }
    let Tree { mut model, ids, .. } = tree;
    let mut loose: FxHashMap<String, usize> = FxHashMap::default();
    let names = model.features.iter().enumerate().map(|(index, feature)| (&feature.name, index));
    for (key, feature) in model.ids.iter().map(|alias| (&alias.id, alias.feature)).chain(names) {
        loose.entry(key.to_lowercase()).or_insert(feature);
    }
    for NumberedLine { number, text: line } in section(&text, "constraints")?.unwrap_or_default() {
        let (_, clause) =
            line.split_once(':').ok_or_else(|| Error::at(number, "a constraint must look like: c1: ~a or b"))?;
        let words: Vec<&str> = clause.split_whitespace().collect();
        let term = |words: &[&str]| {
            let term = unescaped(&words.join(" "));
            let id = term.trim_start_matches('~').trim();
            let feature = ids.get(id).or_else(|| loose.get(&id.to_lowercase()));
            let feature = feature.ok_or_else(|| {
                Error::at(number, format!("the constraint names {}, which is no feature's id", excerpt(id)))
            })?;
            Ok(Literal::new(*feature, !term.starts_with('~')))
        };
        // Some features are called OR.
        let terms = words.split(|word| *word == "or").map(term).collect::<Result<_>>();
        let terms = terms.or_else(|error| {
            words.split(|word| word.eq_ignore_ascii_case("or")).map(term).collect::<Result<_>>().or(Err(error))
        })?;
        model.constrain(number, Formula::Clause(terms))?;
    }
    Ok(model)
}

impl Tree {
    fn add(&mut self, depth: usize, line: &str, number: usize, warnings: &mut Warnings) -> Result<()> {
        let unknown =
            || Error::input(format!("{} must start with :r, :m, :o, :g, or a colon and a space", excerpt(line)));
        let rest = line.strip_prefix(':').ok_or_else(unknown)?;
        let (kind, rest) = match rest.split_once(char::is_whitespace) {
            Some((kind, rest)) if kind.chars().count() <= 1 => (kind.to_ascii_lowercase(), rest.trim()),
            _ if rest.starts_with(['r', 'm', 'o', 'g']) => (rest[..1].to_owned(), &rest[1..]),
            _ => (String::new(), rest),
        };
        while self.path.last().is_some_and(|open| open.depth >= depth) {
            self.path.pop();
        }
        let parent = self.path.last().map(|open| open.feature);
        let group = self.path.last().and_then(|open| open.group);
        let Label { name, id } = label(rest);
        let feature = match (kind.as_str(), parent) {
            ("r", None) if self.model.features.is_empty() => self.model.add(&name, None, Relation::Mandatory)?,
            ("r", _) => return Err(Error::input("the model has a second root")),
            ("m" | "o" | "g" | "", None) => return Err(Error::input("this line must be indented under the root (:r)")),
            ("g", Some(parent)) => {
                let Cardinality { low, high } = cardinality(rest)
                    .ok_or_else(|| Error::input("a group needs a cardinality such as [1,1] or [1,*]"))?;
                self.path.push(Ancestor {
                    depth,
                    feature: parent,
                    group: Some(self.model.add_group(parent, low, high)?),
                });
                return Ok(());
            }
            _ if name.is_empty() => return Err(Error::input("this feature has no name")),
            ("m", _) => self.model.add(&name, parent, Relation::Mandatory)?,
            ("o", _) => self.model.add(&name, parent, Relation::Optional)?,
            ("", _) => {
                match group {
                    Some(group) => self.model.add_member(&name, group)?,
                    None => {
                        warnings.push(format!("Line {number}: {name} is written as a group member outside a group, and was read as optional."));
                        self.model.add(&name, parent, Relation::Optional)?
                    }
                }
            }
            _ => return Err(unknown()),
        };
        self.ids.entry(id.split_whitespace().collect::<Vec<_>>().join(" ")).or_insert(feature);
        self.model.ids.push(Alias { id, feature });
        self.path.push(Ancestor { depth, feature, group: None });
        Ok(())
    }
}

/// `Name (id)`, where either may be missing and stands in for the other.
fn label(text: &str) -> Label {
    let split = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).filter(|(_, id)| !id.contains(')'));
    let (name, id) = split.map_or((text, text), |(name, id)| (name.trim(), id.trim()));
    Label {
        name: unescaped(if name.is_empty() { id } else { name }),
        id: unescaped(if id.is_empty() { name } else { id }),
    }
}

fn cardinality(text: &str) -> Option<Cardinality> {
    let (low, high) = text.rsplit_once('[')?.1.split_once(']')?.0.split_once(',')?;
    let high = if ["*", "-1"].contains(&high.trim()) { None } else { Some(high.trim().parse().ok()?) };
    Some(Cardinality { low: low.trim().parse().ok()?, high })
}

/// Empties the header's fields, except those that credit and describe the model. Line numbers hold.
/// `None` where the text has no such header.
pub fn without_contact_details(text: &str) -> Option<String> {
    const CREDITS: [&str; 5] = ["description", "creator", "date", "reference", "organization"];
    let lower = text.to_ascii_lowercase();
    lower.find("<feature_tree>")?;
    let start = lower.find("<meta>")? + "<meta>".len();
    let end = start + lower[start..].find("</meta>").or_else(|| lower[start..].find("<feature_tree>"))?;
    let mut cuts: Vec<usize> = lower[start..end].match_indices("<data").map(|(offset, _)| start + offset).collect();
    cuts.insert(0, start);
    cuts.push(end);
    let mut kept = text[..start].to_owned();
    for field in cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]) {
        let tag = field.split('>').next().unwrap_or("").to_ascii_lowercase();
        if CREDITS.iter().any(|credit| tag.contains(credit)) && !field.contains('@') {
            kept.push_str(field);
        } else {
            kept.extend(field.matches('\n'));
        }
    }
    Some(kept + &text[end..])
}
