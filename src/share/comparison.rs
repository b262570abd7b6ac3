//! The tables of a comparison.

use input::Scale;

use super::Sheet;
use crate::compare::{LEVEL, Results, Summary, kruskal_wallis};

/// With four significant digits, and all digits of a whole part.
pub fn figure(number: f64) -> String {
    let places = if number == 0.0 { 0 } else { (3 - number.abs().log10().floor() as i32).clamp(0, 12) };
    if number.abs() >= 1e18 {
        format!("{number:.3e}")
    } else {
        Scale(places as u32).text((number * 10f64.powi(places)).round() as i64)
    }
}

fn cell(number: Option<f64>) -> String {
    match number {
        Some(number) if number > 0.0 && number < 1e-6 => format!("{number:.1e}"),
        Some(number) => figure(number),
        None => String::new(),
    }
}

/// `first` names the columns before the figures.
fn means_header(results: &Results, first: &[&str]) -> Sheet {
    let mut header: Vec<String> = first.iter().map(|&name| name.to_owned()).collect();
    for name in results.names() {
        header.extend([format!("{name} mean"), format!("{name} sd")]);
    }
    header.extend(["Kruskal-Wallis H".to_owned(), "p".to_owned()]);
    Sheet::new(header)
}

/// Each method's mean and deviation, and the Kruskal-Wallis test across the methods. One run has no deviation.
fn means_row(results: &Results, measure: usize, first: &[&String]) -> Vec<String> {
    let samples = results.samples(measure);
    let mut row: Vec<String> = first.iter().map(|&text| text.clone()).collect();
    for sample in &samples {
        let summary = Summary::of(sample);
        row.push(cell(summary.map(|summary| summary.mean)));
        row.push(cell(summary.filter(|_| sample.len() > 1).map(|summary| summary.deviation)));
    }
    let test = kruskal_wallis(&samples);
    row.push(cell(test.map(|test| test.statistic)));
    row.push(cell(test.map(|test| test.p)));
    row
}

/// A row a measure, on the first file.
pub fn summary(results: &Results) -> Sheet {
    let mut sheet = means_header(results, &["Measure"]);
    for (measure, name) in results.measures.iter().enumerate() {
        sheet.push(means_row(results, measure, &[name]));
    }
    sheet
}

/// For each of some measures, a row a file and one for all of them.
pub fn by_file(results: &Results, measures: std::ops::Range<usize>) -> Sheet {
    let overall = results.overall();
    let mut sheet = means_header(results, &["File", "Measure"]);
    for measure in measures {
        for file in results.files().chain([&overall]) {
            sheet.push(means_row(file, measure, &[&file.file, &results.measures[measure]]));
        }
    }
    sheet
}

/// A row for each pair of methods that can be tested.
pub fn contrasts(results: &Results, measure: usize) -> Sheet {
    let delta = |delta: f64| Scale(3).text((delta * 1e3).round() as i64);
    let yes_or_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
    let mut header = vec!["Method", "Against", "Test", "p", "Holm's p", "Significant", "Delta"];
    if !results.is_overall {
        header.extend(["Cliff's 95% from", "to", "Leaves out 0"]);
    }
    let mut sheet = Sheet::new(header);
    for contrast in results.contrasts(measure) {
        let mut row = vec![
            results.entrants[contrast.first].name.clone(),
            results.entrants[contrast.second].name.clone(),
            contrast.test.to_owned(),
            cell(Some(contrast.p)),
            cell(Some(contrast.corrected_p)),
            yes_or_no(contrast.corrected_p < LEVEL),
            delta(contrast.delta),
        ];
        if let Some(test) = contrast.cliff {
            row.extend([delta(test.low), delta(test.high), yes_or_no(test.low > 0.0 || test.high < 0.0)]);
        }
        sheet.push(row);
    }
    sheet
}

/// Those of several files start with the file's name.
pub fn notes(results: &Results) -> Vec<String> {
    if results.more.is_empty() {
        return results.notes.clone();
    }
    let mut notes = results.overall().notes;
    for file in results.files() {
        notes.extend(file.notes.iter().map(|note| format!("{}: {note}", file.file)));
    }
    notes
}

/// `number` writes a figure: in short to be read, or in full to be worked with.
pub fn runs(results: &Results, number: fn(f64) -> String) -> Sheet {
    let mut sheet =
        Sheet::new(["Method", "Seed", "Cut short"].map(str::to_owned).into_iter().chain(results.measures.clone()));
    for entrant in &results.entrants {
        for trial in &entrant.trials {
            let cut_short = if trial.cut_short { "yes" } else { "no" };
            let mut row = vec![entrant.name.clone(), trial.seed.to_string(), cut_short.to_owned()];
            row.extend(trial.values.iter().map(|value| value.map_or(String::new(), number)));
            sheet.push(row);
        }
    }
    sheet
}
