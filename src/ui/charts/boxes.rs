//! Box plots: the quartiles as a box, the extremes as whiskers, and the mean as a dot.

use super::svg::{Svg, shortened, text_width, ticks};
use crate::compare::Summary;

const ROW: f64 = 30.0;

pub fn box_plot(width: f64, measure: &str, samples: &[(String, Summary)]) -> String {
    if samples.is_empty() {
        return String::new();
    }
    let left = samples.iter().map(|sample| text_width(&sample.0)).fold(0.0, f64::max).min(width / 3.0) + 14.0;
    let (right, bottom) = (width - 30.0, ROW * samples.len() as f64 + 4.0);
    let (low, high) = samples.iter().fold((f64::MAX, f64::MIN), |(low, high), (_, summary)| {
        (low.min(summary.quartiles[0]), high.max(summary.quartiles[4]))
    });
    let margin = if high > low { (high - low) * 0.04 } else { (high.abs() * 0.05).max(0.5) };
    let x = |value: f64| left + (value - low + margin) / (high - low + 2.0 * margin) * (right - left);
    let mut svg = Svg::new(width, bottom + 40.0);
    for (value, label) in ticks((low - margin, high + margin), (right - left) / 110.0, false) {
        svg.draw("grid", |path| _ = path.line((x(value), 0.0), (x(value), bottom)));
        svg.text("muted middle", x(value), bottom + 11.0, &label);
    }
    svg.text("middle", (left + right) / 2.0, bottom + 30.0, measure);
    for (place, (name, summary)) in samples.iter().enumerate() {
        let (y, [least, lower, median, upper, most]) = (ROW * (place as f64 + 0.5), summary.quartiles.map(x));
        svg.text("end", left - 8.0, y, &shortened(name, left - 13.0));
        svg.draw("axis", |path| {
            _ = path
                .line((least, y), (most, y))
                .line((least, y - 5.0), (least, y + 5.0))
                .line((most, y - 5.0), (most, y + 5.0))
        });
        svg.draw("box lit", |path| _ = path.rectangle(lower, y - 9.0, upper - lower, 18.0));
        svg.draw("line accent", |path| _ = path.line((median, y - 9.0), (median, y + 9.0)));
        svg.draw("dots plain", |path| _ = path.circle((x(summary.mean), y), 2.5));
    }
    svg.finish()
}
