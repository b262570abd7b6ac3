//! Box plots: the quartiles as a box, the extremes as whiskers, and the mean as a dot.

use shortlist::compare::Summary;

use super::geometry::{Span, at};
use super::svg::{Path, Svg};
use crate::widgets::{shortened, text_width};

const ROW: f64 = 30.0;

pub struct Sample {
    pub name: String,
    pub summary: Summary,
}

pub fn box_plot(width: f64, measure: &str, samples: &[Sample]) -> String {
    if samples.is_empty() {
        return String::new();
    }
    let left = samples.iter().map(|sample| text_width(&sample.name)).fold(0.0, f64::max).min(width / 3.0) + 14.0;
    let right = width - 30.0;
    let bottom = ROW * samples.len() as f64 + 4.0;
    let values = Span::of(samples.iter().flat_map(|sample| sample.summary.quartiles));
    let values = values.padded(0.04, (values.high.abs() * 0.05).max(0.5));
    let x = |value: f64| left + values.share(value) * (right - left);
    let mut svg = Svg::new(width, bottom + 40.0);
    for tick in values.ticks((right - left) / 110.0, false) {
        svg.path("grid", Path::new().line(at(x(tick.value), 0.0), at(x(tick.value), bottom)));
        svg.text("muted middle", x(tick.value), bottom + 11.0, &tick.label);
    }
    svg.text("middle", (left + right) / 2.0, bottom + 30.0, measure);
    for (place, Sample { name, summary }) in samples.iter().enumerate() {
        let y = ROW * (place as f64 + 0.5);
        let [least, lower, median, upper, most] = summary.quartiles.map(x);
        svg.text("end", left - 8.0, y, &shortened(name, left - 13.0));
        let mut whiskers = Path::new();
        whiskers.line(at(least, y), at(most, y));
        for end in [least, most] {
            whiskers.line(at(end, y - 5.0), at(end, y + 5.0));
        }
        svg.path("axis", &whiskers);
        svg.path("box lit", Path::new().rectangle(lower, y - 9.0, upper - lower, 18.0));
        svg.path("line accent", Path::new().line(at(median, y - 9.0), at(median, y + 9.0)));
        svg.path("dots plain", Path::new().circle(at(x(summary.mean), y), 2.5));
    }
    svg.finish()
}
