//! The tables of a comparison.

use super::Sheet;
use crate::compare::{Results, Summary, cliffs_delta, kruskal_wallis};
use crate::input::Scale;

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

/// A row a measure: each method's mean and deviation, and the Kruskal-Wallis test across the methods.
pub fn summary(results: &Results) -> Sheet {
    let mut header = vec!["Measure".to_owned()];
    for name in results.names() {
        header.extend([format!("{name} mean"), format!("{name} sd")]);
    }
    header.extend(["Kruskal-Wallis H".to_owned(), "p".to_owned()]);
    let mut sheet = Sheet::new(header);
    for (measure, name) in results.measures.iter().enumerate() {
        let samples = results.samples(measure);
        let mut row = vec![name.clone()];
        for summary in samples.iter().map(|sample| Summary::of(sample)) {
            row.push(cell(summary.map(|summary| summary.mean)));
            row.push(cell(summary.map(|summary| summary.deviation)));
        }
        let test = kruskal_wallis(&samples);
        row.push(cell(test.map(|test| test.statistic)));
        row.push(cell(test.map(|test| test.p)));
        sheet.push(row);
    }
    sheet
}

/// Cliff's delta of each row's method against each column's.
pub fn deltas(results: &Results, measure: usize) -> Sheet {
    let samples = results.samples(measure);
    let mut sheet = Sheet::new([results.measures[measure].clone()].into_iter().chain(results.names()));
    for (name, own) in results.names().zip(&samples) {
        let mut row = vec![name];
        for other in &samples {
            row.push(
                cliffs_delta(own, other).map_or(String::new(), |delta| Scale(3).text((delta * 1e3).round() as i64)),
            );
        }
        sheet.push(row);
    }
    sheet
}

/// `number` writes a figure: in short to be read, or in full to be worked with.
#[cfg(feature = "page")]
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
