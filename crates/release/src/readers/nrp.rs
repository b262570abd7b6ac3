//! The NRP text format of Xuan et al.: costs by level, prerequisites, then customers, all as whole numbers.

use input::{Decimal, Error, NumberedLine, Result, Warnings, excerpt, limits, numbered_lines};

use super::draft::{Draft, Link, LinkCell, Row};

fn lines(text: &str) -> impl Iterator<Item = NumberedLine<'_>> {
    numbered_lines(text).filter(|line| !line.text.starts_with('#'))
}

pub fn is_nrp(text: &str) -> bool {
    let first = lines(text).next().map_or("", |line| line.text);
    is_ratio(first) || (!first.is_empty() && first.split_whitespace().all(|word| word.parse::<u64>().is_ok()))
}

fn is_ratio(line: &str) -> bool {
    line.contains(['.', ',']) && line.replace(',', ".").parse().is_ok_and(|ratio: f64| (0.0..=1.0).contains(&ratio))
}

struct Numbers<'a> {
    /// Each with the number of its line.
    words: Box<dyn Iterator<Item = NumberedLine<'a>> + 'a>,
    line: usize,
}

impl Numbers<'_> {
    fn take(&mut self, what: &str) -> Result<u64> {
        let next = self.words.next();
        let NumberedLine { number: line, text: word } =
            next.ok_or_else(|| Error::at(self.line, format!("the file ends where {what} should be")))?;
        self.line = line;
        word.parse().map_err(|_| Error::at(line, format!("{what} must be a whole number, not {}", excerpt(word))))
    }

    fn count(&mut self, things: &str, limit: usize) -> Result<usize> {
        let count = self.take(&format!("the number of {things}"))?.try_into().unwrap_or(usize::MAX);
        limits::check(count, limit, things).map_err(|error| error.on_line(self.line))?;
        Ok(count)
    }

    fn id(&mut self, what: &str, count: usize) -> Result<usize> {
        let id = self.take(what)?;
        if !(1..=count as u64).contains(&id) {
            return Err(Error::at(self.line, format!("{what} is {id}, but the requirements run from 1 to {count}")));
        }
        Ok(id as usize)
    }
}

pub fn read(text: &str, warnings: &mut Warnings) -> Result<Draft> {
    let ratio = lines(text).next().map(|line| line.text).filter(|line| is_ratio(line));
    if let Some(ratio) = ratio {
        warnings.push(format!("The budget ratio {ratio} on the first line was ignored; the budget is an option."));
    }
    let lines = lines(text).skip(ratio.is_some().into());
    let words = lines.flat_map(|line| line.text.split_whitespace().map(move |text| NumberedLine { text, ..line }));
    let mut numbers = Numbers { words: Box::new(words), line: 1 };
    let mut draft = Draft::default();

    for _ in 0..numbers.count("levels", limits::ROWS)? {
        for _ in 0..numbers.count("requirements", limits::ROWS - draft.requirements.len())? {
            let cost = Some(Decimal::whole(numbers.take("a cost")?));
            let id = (draft.requirements.len() + 1).to_string();
            draft.requirements.push(Row { line: numbers.line, id, cost, ..Row::default() });
        }
    }
    let count = draft.requirements.len();
    for _ in 0..numbers.count("dependencies", limits::LINKS)? {
        let prerequisite = numbers.id("a prerequisite", count)?;
        let dependant = numbers.id("a dependant", count)?;
        draft.requirements[dependant - 1].links.push(LinkCell { link: Link::Requires, text: prerequisite.to_string() });
    }
    let mut room = limits::LINKS;
    for customer in 1..=numbers.count("customers", limits::ROWS)? {
        let value = Some(Decimal::whole(numbers.take("a customer's value")?));
        let requests = numbers.count("requests", room)?;
        room -= requests;
        let links = (0..requests)
            .map(|_| Ok(LinkCell { link: Link::Requires, text: numbers.id("a request", count)?.to_string() }));
        let links = links.collect::<Result<_>>()?;
        draft.customers.push(Row { line: numbers.line, id: customer.to_string(), value, links, ..Row::default() });
    }
    match numbers.words.next() {
        Some(NumberedLine { number: line, text: word }) => {
            Err(Error::at(line, format!("{} follows the last customer; check the counts above", excerpt(word))))
        }
        None => Ok(draft),
    }
}
