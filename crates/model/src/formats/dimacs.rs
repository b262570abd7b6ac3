//! DIMACS CNF, with names in comments such as `c 7 NAME`.

use input::{Error, Result, Warnings, excerpt, limits};

use crate::{Formula, Literal, Model, Relation};

pub fn read(text: &str, warnings: &mut Warnings) -> Result<Model> {
    let lines = || (1..).zip(text.lines().map(str::trim)).take_while(|(_, line)| *line != "%");
    let (header_line, header) = lines()
        .find(|(_, line)| line.starts_with(['p', 'P']))
        .ok_or_else(|| Error::at(1, "a DIMACS file needs a line like: p cnf 10 25"))?;
    let counts: Option<Vec<usize>> = header.split_whitespace().skip(2).map(|count| count.parse().ok()).collect();
    let Some(&[variables, clauses]) = counts.as_deref() else {
        return Err(Error::at(header_line, format!("{} must be p cnf and two counts", excerpt(header))));
    };
    let mut model = Model::default();
    for variable in 1..=variables {
        model.add(&variable.to_string(), None, Relation::Optional).map_err(|error| error.on_line(header_line))?;
    }
    let mut clause = Vec::new();
    let mut size = 0;
    let mut last_line = header_line;
    let mut labels = Vec::new();
    for (number, line) in lines().filter(|(number, _)| *number != header_line) {
        if let Some(comment) = line.strip_prefix(['c', 'C']) {
            let (index, name) = comment.trim().split_once(char::is_whitespace).unwrap_or_default();
            let index = index.trim_end_matches('$').parse().ok().filter(|index| (1..=variables).contains(index));
            labels.extend(
                index.filter(|_| labels.len() < 4 * variables + 100).map(|index| Label { index, text: name.trim() }),
            );
            continue;
        }
        for word in line.split_whitespace() {
            let literal: i64 =
                word.parse().map_err(|_| Error::at(number, format!("{} is not a literal", excerpt(word))))?;
            size += usize::from(literal != 0);
            last_line = number;
            limits::check(size, limits::CLAUSE_LITERALS, "literals").map_err(|error| error.on_line(number))?;
            match literal.unsigned_abs() {
                0 => model.constrain(number, Formula::Clause(clause.drain(..).collect()))?,
                index if index <= variables as u64 => clause.push(Literal::new(index as usize - 1, literal > 0)),
                index => {
                    return Err(Error::at(
                        number,
                        format!("variable {index} is beyond the {variables} that the header declares"),
                    ));
                }
            }
        }
    }
    name_features(&mut model, &labels);
    if !clause.is_empty() {
        if model.constraints.len() + 1 != clauses {
            return Err(Error::at(last_line, "the last clause does not end in 0; the file may be cut short"));
        }
        model.constrain(last_line, Formula::Clause(clause.into()))?;
    }
    if model.constraints.len() != clauses {
        warnings.push(format!("The header declares {clauses} clauses, but the file has {}.", model.constraints.len()));
    }
    Ok(model)
}

/// A comment that starts with a variable's number.
struct Label<'a> {
    index: usize,
    text: &'a str,
}

impl Label<'_> {
    /// As in `c 12 clauses follow`.
    fn counts_something(&self) -> bool {
        let first = self.text.split([' ', ',', '.']).next().unwrap_or("");
        ["variables", "vars", "clauses", "literals", "features", "options", "constraints", "rules"].contains(&first)
    }
}

/// Names come in a run of rising numbers, or are short. Any other comment is a remark.
fn name_features(model: &mut Model, labels: &[Label]) {
    let follows = |earlier: usize| labels.get(earlier + 1).is_some_and(|next| next.index == labels[earlier].index + 1);
    let most_are_named = labels.len() > 1 && 2 * labels.len() >= model.len();
    let mut ranks = vec![0; model.len()];
    for (place, label) in labels.iter().enumerate() {
        let is_in_run = (follows(place) && !labels[place + 1].counts_something())
            || (place > 0 && follows(place - 1) && !labels[place - 1].counts_something());
        let could_be_name = !label.counts_something() && (most_are_named || label.text.split(' ').count() < 3);
        let rank = 2 * u8::from(is_in_run) + u8::from(could_be_name);
        let is_sentence = label.counts_something() && label.text.contains(' ');
        if rank > ranks[label.index - 1] && !is_sentence {
            ranks[label.index - 1] = rank;
            model.features[label.index - 1].name = label.text.to_owned();
        }
    }
}
