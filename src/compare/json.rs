//! A comparison in the result JSON.

use serde_json::{Value, json};

use super::Results;
use super::stats::{Summary, cliffs_delta, kruskal_wallis};

impl Results {
    pub fn to_json(&self) -> Value {
        let measure = |(measure, name): (usize, &String)| {
            let samples = self.samples(measure);
            let summaries: Vec<_> = samples.iter().map(|sample| Summary::of(sample)).collect();
            json!({
                "name": name,
                "samples": samples,
                "mean": summaries.iter().map(|summary| summary.map(|summary| summary.mean)).collect::<Value>(),
                "deviation": summaries.iter().map(|summary| summary.map(|summary| summary.deviation)).collect::<Value>(),
                "kruskal_wallis": kruskal_wallis(&samples).map(|test| json!({ "h": test.statistic, "p": test.p })),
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
