//! A comparison of methods in the result JSON.

use serde::Serialize;

use crate::compare::{Contrast, Entrant, LEVEL, Results, Summary, kruskal_wallis};

#[derive(Serialize)]
pub struct Comparison {
    file: String,
    methods: Vec<String>,
    cut_short: Vec<usize>,
    measures: Vec<Measure>,
    notes: Vec<String>,
    /// With several files. The samples above are then their means.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    files: Vec<Comparison>,
}

/// `samples`, `mean` and `deviation` have an entry for each method.
#[derive(Serialize)]
struct Measure {
    name: String,
    samples: Vec<Vec<f64>>,
    mean: Vec<Option<f64>>,
    deviation: Vec<Option<f64>>,
    kruskal_wallis: Option<KruskalWallis>,
    pairs: Vec<Pair>,
}

#[derive(Serialize)]
struct KruskalWallis {
    h: f64,
    p: f64,
}

#[derive(Serialize)]
struct Pair {
    methods: [usize; 2],
    test: &'static str,
    p: f64,
    corrected_p: f64,
    significant: bool,
    delta: f64,
    cliffs_interval: Option<[f64; 2]>,
}

impl Comparison {
    pub fn of(results: &Results) -> Self {
        if results.more.is_empty() {
            return Self::of_one_file(results);
        }
        Self { files: results.files().map(Self::of_one_file).collect(), ..Self::of_one_file(&results.overall()) }
    }

    fn of_one_file(results: &Results) -> Self {
        Self {
            file: results.file.clone(),
            methods: results.names().collect(),
            cut_short: results.entrants.iter().map(runs_cut_short).collect(),
            measures: (0..results.measures.len()).map(|measure| Measure::of(results, measure)).collect(),
            notes: results.notes.clone(),
            files: Vec::new(),
        }
    }
}

fn runs_cut_short(entrant: &Entrant) -> usize {
    entrant.trials.iter().filter(|trial| trial.cut_short).count()
}

impl Measure {
    fn of(results: &Results, measure: usize) -> Self {
        let samples = results.samples(measure);
        let summaries: Vec<_> = samples.iter().map(|sample| Summary::of(sample)).collect();
        Self {
            name: results.measures[measure].clone(),
            mean: summaries.iter().map(|summary| summary.map(|summary| summary.mean)).collect(),
            deviation: summaries.iter().map(|summary| summary.map(|summary| summary.deviation)).collect(),
            kruskal_wallis: kruskal_wallis(&samples).map(|test| KruskalWallis { h: test.statistic, p: test.p }),
            pairs: results.contrasts(measure).into_iter().map(Pair::of).collect(),
            samples,
        }
    }
}

impl Pair {
    fn of(contrast: Contrast) -> Self {
        Self {
            methods: [contrast.first, contrast.second],
            test: contrast.test,
            p: contrast.p,
            corrected_p: contrast.corrected_p,
            significant: contrast.corrected_p < LEVEL,
            delta: contrast.delta,
            cliffs_interval: contrast.cliff.map(|test| [test.low, test.high]),
        }
    }
}
