//! The sections of a PICT model.

use input::{NumberedLine, numbered_lines};

/// Without comments and empty lines.
pub struct Sections<'a> {
    pub parameters: Vec<NumberedLine<'a>>,
    pub sub_models: Vec<NumberedLine<'a>>,
    pub constraints: Vec<NumberedLine<'a>>,
}

fn without_keyword<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (word, rest) = text.split_at_checked(keyword.len())?;
    (word.eq_ignore_ascii_case(keyword) && !rest.starts_with(char::is_alphanumeric)).then_some(rest)
}

/// A parameter may be called `if` too.
pub fn starts_constraint(line: &str) -> bool {
    let mut rest = line;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '(');
        match without_keyword(rest, "if").or_else(|| without_keyword(rest, "not")) {
            Some(shorter) => rest = shorter,
            None => break,
        }
    }
    let calls = |function: &str| without_keyword(rest, function).is_some_and(|rest| rest.trim_start().starts_with('('));
    rest.is_empty() || (rest.starts_with('[') && rest.contains(']')) || calls("isnegative") || calls("ispositive")
}

pub fn is_sub_model(line: &str) -> bool {
    line.starts_with('{') && line.contains('}')
}

pub fn sections(text: &str) -> Sections<'_> {
    let mut parameters: Vec<NumberedLine> = numbered_lines(text).filter(|line| !line.text.starts_with('#')).collect();
    let constraints = parameters.split_off(parameters.iter().take_while(|line| !starts_constraint(line.text)).count());
    let sub_models = parameters.split_off(parameters.iter().take_while(|line| !is_sub_model(line.text)).count());
    Sections { parameters, sub_models, constraints }
}

/// A parameter's line as its name and its values.
pub fn split_parameter(line: &str, separator: char) -> Option<[&str; 2]> {
    let (name, values) = line.split_once(':').or_else(|| line.split_once(separator))?;
    Some([name.trim(), values.trim_matches(|c: char| c.is_whitespace() && c != separator)])
}

/// Whether a text is plainly a model, rather than a table whose cells hold colons, brackets or braces.
pub fn is_pict(name: &str, text: &str) -> bool {
    let Sections { parameters, sub_models, constraints } = sections(text);
    let is_named = |line: &&NumberedLine| {
        line.text
            .split_once(':')
            .is_some_and(|(name, values)| !name.contains([',', ';', '\t', '"']) && !values.starts_with("//"))
    };
    let named = parameters.iter().filter(is_named).count();
    let has_lists = parameters.iter().filter(is_named).any(|line| line.text.contains(','));
    if name.ends_with(".csv") || name.ends_with(".tsv") {
        return has_lists && named == parameters.len();
    }
    let is_listed = has_lists && parameters.iter().take(1).all(|line| is_named(&line)) && 2 * named > parameters.len();
    let is_rule = |line: &NumberedLine| line.text.ends_with(';') && line.text.contains(['=', '<', '>', '"', '{']);
    let has_rules = constraints.last().map_or(!sub_models.is_empty(), is_rule)
        && sub_models.iter().all(|line| is_sub_model(line.text));
    let all_have_values = !parameters.is_empty()
        && parameters.iter().all(|line| split_parameter(line.text, ',').is_some() && !line.text.contains(",\""));
    name.ends_with(".pict") || is_listed || (has_rules && all_have_values)
}
