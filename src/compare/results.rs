//! The measurements of a comparison, and the tables made from them.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::stats::{Summary, cliffs_delta, kruskal_wallis};
use crate::input::{Scale, plural};
use crate::share::Sheet;

/// A staircase by rising x: cost and value, or products and coverage.
pub type Curve = Vec<(f64, f64)>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub seed: u64,
    /// One for each measure.
    pub values: Vec<Option<f64>>,
    pub cut_short: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entrant {
    pub name: String,
    pub trials: Vec<Trial>,
    /// The worst, median and best attainment surfaces: what all runs, half of them and any of them reached.
    pub surfaces: [Curve; 3],
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub measures: Vec<String>,
    pub entrants: Vec<Entrant>,
    pub planned: usize,
    /// The exact front, where the default method proved it.
    pub exact: Curve,
    pub notes: Vec<String>,
}

/// With four significant digits, and all digits of a whole part.
pub fn figure(number: f64) -> String {
    let places = if number == 0.0 { 0 } else { (3 - number.abs().log10().floor() as i32).clamp(0, 12) };
    if number.abs() >= 1e18 {
        format!("{number:.3e}")
    } else {
        Scale(places as u32).text((number * 10f64.powi(places)).round() as i64)
    }
}

impl Results {
    pub fn finished(&self) -> usize {
        self.entrants.iter().map(|entrant| entrant.trials.len()).sum()
    }

    pub fn headline(&self) -> String {
        let cut = self.entrants.iter().flat_map(|entrant| &entrant.trials).filter(|trial| trial.cut_short).count();
        let cut = if cut > 0 { format!("; the time limit cut in on {cut}") } else { String::new() };
        format!(
            "{} of {} of {} finished{cut}.",
            self.finished(),
            plural(self.planned, "run"),
            plural(self.entrants.len(), "method")
        )
    }

    /// For each entrant.
    pub fn samples(&self, measure: usize) -> Vec<Vec<f64>> {
        self.entrants
            .iter()
            .map(|entrant| entrant.trials.iter().filter_map(|trial| trial.values[measure]).collect())
            .collect()
    }

    fn names(&self) -> impl Iterator<Item = String> {
        self.entrants.iter().map(|entrant| entrant.name.clone())
    }

    /// A row a measure: each method's mean and deviation, and the Kruskal-Wallis test across the methods.
    pub fn summary_sheet(&self) -> Sheet {
        let columns = self.names().flat_map(|name| [format!("{name} mean"), format!("{name} sd")]);
        let mut sheet = Sheet::new(
            ["Measure".to_owned()].into_iter().chain(columns).chain(["Kruskal-Wallis H".to_owned(), "p".to_owned()]),
        );
        for (measure, name) in self.measures.iter().enumerate() {
            let samples = self.samples(measure);
            let summaries =
                samples.iter().map(|sample| Summary::of(sample).map(|summary| (summary.mean, summary.deviation)));
            let cells = summaries
                .chain([kruskal_wallis(&samples)])
                .flat_map(|pair| pair.map_or([None; 2], |(a, b)| [Some(a), Some(b)]));
            let text = |number: Option<f64>| {
                number.map_or(String::new(), |number| {
                    if number > 0.0 && number < 1e-6 { format!("{number:.1e}") } else { figure(number) }
                })
            };
            sheet.push([name.clone()].into_iter().chain(cells.map(text)));
        }
        sheet
    }

    /// Cliff's delta of each row's method against each column's.
    pub fn delta_sheet(&self, measure: usize) -> Sheet {
        let (samples, mut sheet) =
            (self.samples(measure), Sheet::new([self.measures[measure].clone()].into_iter().chain(self.names())));
        for (name, own) in self.names().zip(&samples) {
            let deltas = samples.iter().map(|other| {
                cliffs_delta(own, other).map_or(String::new(), |delta| Scale(3).text((delta * 1e3).round() as i64))
            });
            sheet.push([name].into_iter().chain(deltas));
        }
        sheet
    }

    pub fn runs_sheet(&self) -> Sheet {
        let mut sheet =
            Sheet::new(["Method", "Seed", "Cut short"].map(str::to_owned).into_iter().chain(self.measures.clone()));
        for (entrant, trial) in
            self.entrants.iter().flat_map(|entrant| entrant.trials.iter().map(move |trial| (entrant, trial)))
        {
            let values = trial.values.iter().map(|value| value.map_or(String::new(), |value| value.to_string()));
            sheet.push(
                [entrant.name.clone(), trial.seed.to_string(), trial.cut_short.to_string()].into_iter().chain(values),
            );
        }
        sheet
    }

    pub fn to_json(&self) -> Value {
        let measure = |(measure, name): (usize, &String)| {
            let samples = self.samples(measure);
            let summaries: Vec<_> = samples.iter().map(|sample| Summary::of(sample)).collect();
            json!({
                "name": name,
                "samples": samples,
                "mean": summaries.iter().map(|summary| summary.map(|summary| summary.mean)).collect::<Value>(),
                "deviation": summaries.iter().map(|summary| summary.map(|summary| summary.deviation)).collect::<Value>(),
                "kruskal_wallis": kruskal_wallis(&samples).map(|(h, p)| json!({ "h": h, "p": p })),
                "cliffs_delta": samples.iter().map(|a| samples.iter().map(|b| cliffs_delta(a, b)).collect::<Value>()).collect::<Value>(),
            })
        };
        json!({
            "methods": self.names().collect::<Value>(),
            "cut_short": self.entrants.iter().map(|entrant| entrant.trials.iter().filter(|trial| trial.cut_short).count()).collect::<Value>(),
            "measures": self.measures.iter().enumerate().map(measure).collect::<Value>(),
            "notes": self.notes,
        })
    }
}
