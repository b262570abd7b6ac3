//! A comparison in the result JSON.

use serde_json::{Value, json};

use super::Results;
use super::contrast::{Contrast, LEVEL};
use super::stats::{Summary, cliffs_delta, kruskal_wallis};

fn pair(contrast: Contrast) -> Value {
    json!({
        "methods": [contrast.first, contrast.second],
        "test": contrast.test,
        "p": contrast.p,
        "corrected_p": contrast.corrected_p,
        "significant": contrast.corrected_p < LEVEL,
        "delta": contrast.delta,
        "cliffs_interval": contrast.cliff.map(|test| [test.low, test.high]),
    })
}

impl Results {
    pub fn to_json(&self) -> Value {
        if self.more.is_empty() {
            return self.own_json();
        }
        let mut overall = self.overall().own_json();
        overall["files"] = self.files().map(Self::own_json).collect();
        overall
    }

    fn own_json(&self) -> Value {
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
                "pairs": self.contrasts(measure).into_iter().map(pair).collect::<Value>(),
            })
        };
        json!({
            "file": self.file,
            "methods": self.names().collect::<Value>(),
            "cut_short": self.entrants.iter().map(|entrant| entrant.trials.iter().filter(|trial| trial.cut_short).count()).collect::<Value>(),
            "measures": self.measures.iter().enumerate().map(measure).collect::<Value>(),
            "notes": self.notes,
        })
    }
}
