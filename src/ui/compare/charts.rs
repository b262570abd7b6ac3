//! The box plots and the attainment surfaces.

use shortlist::compare::{Curve, Results, Summary};
use shortlist::job::Task;
use shortlist::share::comparison::figure;

use crate::charts::{Plot, Sample, Series, Stroke, at, box_plot};

/// As in `charts.css`.
const SERIES_CLASSES: usize = 6;

pub fn boxes(results: &Results, measure: usize, width: f64) -> String {
    let mut samples = Vec::new();
    for (name, values) in results.names().zip(results.samples(measure)) {
        if let Some(summary) = Summary::of(&values) {
            samples.push(Sample { name, summary });
        }
    }
    box_plot(width, &results.measures[measure], &samples)
}

pub fn surfaces(results: &Results, task: Task) -> Plot {
    let spots = |curve: &Curve| curve.iter().map(|spot| at(spot.x, spot.y)).collect::<Vec<_>>();
    let mut series = Vec::new();
    for (place, entrant) in results.entrants.iter().enumerate().filter(|(_, entrant)| !entrant.surfaces[1].is_empty()) {
        let [worst, median, best] = entrant.surfaces.each_ref().map(spots);
        let class = format!("series-{}", place % SERIES_CLASSES);
        series.extend([
            Series::new(&entrant.name, &class, Stroke::Steps, median),
            Series::new("", "unseen", Stroke::Steps, worst),
            Series::new("", &class, Stroke::Band, best),
        ]);
    }
    series.push(Series::new("Exact front", "plain dashed", Stroke::Steps, spots(&results.exact)));
    let label = series[0].label.clone();
    let points = series[0].points.clone();
    Plot {
        axes: if task == Task::Release { ["Cost", "Value"] } else { ["Products", "Coverage, %"] },
        whole: task != Task::Release,
        series,
        describe: Box::new(move |place| format!("{label}: {} at {}", figure(points[place].y), figure(points[place].x))),
        pick: Box::new(|_| {}),
    }
}
