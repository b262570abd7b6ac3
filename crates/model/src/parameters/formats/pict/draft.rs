//! A PICT model that is being edited as a grid. Only the lines that are edited change, so comments stay.

use super::lines::{sections, split_parameter};
use super::tokens::number;
use crate::parameters::Parameter;
use crate::parameters::formats::typed;

/// Starts the line of a row that still lacks its name or its values.
const UNFINISHED: &str = "# unfinished ";

#[derive(Clone, Default, PartialEq)]
pub struct GridRow {
    pub name: String,
    pub values: String,
    /// From 1.
    pub line: usize,
}

impl GridRow {
    /// Without aliases and weights.
    pub fn value_names(&self) -> Vec<&str> {
        let is_weight = |text: &str| text.strip_suffix(')').is_some_and(|digits| digits.parse::<u32>().is_ok());
        let mut names = Vec::new();
        for value in typed::values(&self.values) {
            let value = value.rsplit_once('(').filter(|(_, rest)| is_weight(rest)).map_or(value, |(name, _)| name);
            names.push(value.split('|').next().unwrap_or(value).trim());
        }
        names
    }

    /// A colon would end the name, these signs would start something else, and a last comma is a value to come.
    fn text(&self) -> String {
        let name = self.name.trim().trim_start_matches(['#', '[', '{']).replace(':', " ");
        let values = self.values.trim_matches([' ', ',']);
        let start = if name.is_empty() || values.is_empty() { UNFINISHED } else { "" };
        format!("{start}{name}: {values}")
    }
}

/// A line that is no parameter and no comment.
#[derive(Clone, PartialEq)]
pub struct RuleLine {
    pub text: String,
    pub line: usize,
    /// Whether it is a rule or a sub-model by itself, and so can be removed.
    pub is_whole: bool,
}

#[derive(Clone, Default)]
pub struct Draft {
    lines: Vec<String>,
    pub rows: Vec<GridRow>,
}

impl Draft {
    pub fn new(text: &str) -> Self {
        let mut rows = Vec::new();
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        for line in sections(text).parameters {
            let [name, values] = split_parameter(line.text, ',').unwrap_or([line.text, ""]);
            // An edited row gets a colon, and PICT's older form may not be mixed with that.
            if !line.text.contains(':') && !values.is_empty() {
                lines[line.number - 1] = format!("{name}: {values}");
            }
            rows.push(GridRow { name: name.to_owned(), values: values.to_owned(), line: line.number });
        }
        for (text, line) in text.lines().zip(1..) {
            if let Some((name, values)) = text.strip_prefix(UNFINISHED).and_then(|rest| rest.split_once(':')) {
                rows.push(GridRow { name: name.to_owned(), values: values.trim().to_owned(), line });
            }
        }
        rows.sort_by_key(|row| row.line);
        Self { lines, rows }
    }

    pub fn text(&self) -> String {
        self.lines.iter().map(|line| format!("{line}\n")).collect()
    }

    /// A row past the last is added. It counts once it has a name and a value.
    pub fn change(&mut self, row: usize, change: impl FnOnce(&mut GridRow)) {
        if row >= self.rows.len() {
            let above = self.rows.last().map_or(0, |above| above.line);
            self.lines.insert(above, String::new());
            self.rows.push(GridRow { line: above + 1, ..GridRow::default() });
        }
        let last = self.rows.len() - 1;
        let row = &mut self.rows[row.min(last)];
        change(row);
        self.lines[row.line - 1] = row.text();
    }

    pub fn remove_line(&mut self, line: usize) {
        self.lines.remove(line - 1);
        *self = Self::new(&self.text());
    }

    /// In the rules and sub-models.
    pub fn rename_parameter(&mut self, old: &str, new: &str) {
        for RuleLine { text, line, .. } in self.rules() {
            self.lines[line - 1] = match text.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')) {
                Some((members, strength)) => {
                    let renamed = |name| if str::eq_ignore_ascii_case(name, old) { new } else { name };
                    let members: Vec<&str> = typed::values(members).into_iter().map(renamed).collect();
                    format!("{{ {} }}{strength}", members.join(", "))
                }
                None => replaced(&self.lines[line - 1], &format!("[{old}]"), &format!("[{new}]")),
            };
        }
    }

    /// In the rules that ask for this very value. A threshold, as in `[Size] > 2`, stays where it is.
    pub fn rename_value(&mut self, parameter: &str, old: &str, new: &str) {
        let [old, new] = [old, new].map(|value| value.trim_start_matches('~'));
        let mut is_its_term = false;
        for RuleLine { line, .. } in self.rules() {
            let mut terms = Vec::new();
            for (place, term) in self.lines[line - 1].split('[').enumerate() {
                let start = if place > 0 { term.find(']').unwrap_or(0) } else { 0 };
                let (name, rest) = term.split_at(start);
                if place > 0 {
                    let relation = rest.trim_start_matches([']', ' ']);
                    let is_order = relation.starts_with(['<', '>']) && !relation.starts_with("<>");
                    is_its_term = name.eq_ignore_ascii_case(parameter) && !is_order;
                }
                terms.push(if is_its_term { name.to_owned() + &with_value(rest, old, new) } else { term.to_owned() });
            }
            self.lines[line - 1] = terms.join("[");
        }
    }

    pub fn rules(&self) -> Vec<RuleLine> {
        let text = self.text();
        let sections = sections(&text);
        let mut rules = Vec::new();
        let mut starts_here = true;
        for (place, line) in sections.sub_models.iter().chain(&sections.constraints).enumerate() {
            let ends_here = place < sections.sub_models.len() || line.text.ends_with(';');
            rules.push(RuleLine { text: line.text.to_owned(), line: line.number, is_whole: starts_here && ends_here });
            starts_here = ends_here;
        }
        rules
    }

    /// `values` has a place in each of the two parameters.
    pub fn keep_apart(&mut self, parameters: [&Parameter; 2], values: [usize; 2]) {
        let premise = comparison(parameters[0], "=", values[0]);
        self.lines.push(format!("IF {premise} THEN {};", comparison(parameters[1], "<>", values[1])));
    }
}

/// A text stands in quotes, and a number without.
fn with_value(term: &str, old: &str, new: &str) -> String {
    let quoted = |value: &str| format!("\"{}\"", escaped(value, "\""));
    if term.contains('"') || number(old).is_none() {
        return replaced(term, &quoted(old), &quoted(new));
    }
    let is_separator = |sign: char| " \t,{}();=>".contains(sign);
    let renamed = |piece: &str| {
        let word = piece.trim_end_matches(is_separator);
        if number(word) == number(old) { piece.replacen(word, new, 1) } else { piece.to_owned() }
    };
    term.split_inclusive(is_separator).map(renamed).collect()
}

/// PICT's names ignore case.
fn replaced(text: &str, old: &str, new: &str) -> String {
    let mut result = text.to_owned();
    for (start, _) in text.to_ascii_lowercase().rmatch_indices(&old.to_ascii_lowercase()) {
        result.replace_range(start..start + old.len(), new);
    }
    result
}

fn escaped(text: &str, end: &str) -> String {
    text.replace('\\', "\\\\").replace(end, &format!("\\{end}"))
}

fn comparison(parameter: &Parameter, sign: &str, value: usize) -> String {
    let plain = |value: usize| {
        let value = &parameter.values[value];
        if value.is_negative { value.name().trim_start_matches('~') } else { value.name() }
    };
    let is_numeric = (0..parameter.values.len()).all(|value| number(plain(value)).is_some());
    let constant = if is_numeric { plain(value).to_owned() } else { format!("\"{}\"", escaped(plain(value), "\"")) };
    format!("[{}] {sign} {constant}", escaped(&parameter.name, "]"))
}
