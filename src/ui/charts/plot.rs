//! Curves and staircases over one axis that can be zoomed. Points that share a pixel are drawn once.

use leptos::prelude::*;

use super::svg::{Path, Svg, text_width, ticks};
use super::{Chart, Gesture, figure};
use crate::ui::app::{App, Same};

type Spot = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Line,
    Steps,
    Dots,
    Rings,
    /// Fills from this staircase down to the series before it.
    Band,
}

pub struct Series {
    /// Empty to leave it out of the legend.
    pub label: String,
    pub class: String,
    pub stroke: Stroke,
    /// By rising x.
    pub points: Vec<Spot>,
}

impl Series {
    pub fn new(label: &str, class: &str, stroke: Stroke, points: Vec<Spot>) -> Self {
        Self { label: label.to_owned(), class: class.to_owned(), stroke, points }
    }
}

pub struct Plot {
    pub axes: [&'static str; 2],
    /// Whether x counts things.
    pub whole: bool,
    /// Hovering and picking work on the first.
    pub series: Vec<Series>,
    pub describe: Box<dyn Fn(usize) -> String + Send + Sync>,
    pub pick: Box<dyn Fn(usize) + Send + Sync>,
}

struct Frame {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
    x: Spot,
    y: Spot,
    legend: Vec<Spot>,
}

/// The points in a range of x, and one more on each side.
fn around(points: &[Spot], (low, high): Spot) -> &[Spot] {
    let (first, end) = (points.partition_point(|point| point.0 < low), points.partition_point(|point| point.0 <= high));
    &points[first.saturating_sub(1)..(end + 1).min(points.len())]
}

impl Plot {
    fn extent(&self) -> Spot {
        let ends = self.series.iter().flat_map(|series| [series.points.first(), series.points.last()]).flatten();
        let (low, high) = ends.fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point.0), high.max(point.0)));
        let margin = ((high - low) * 0.015).max(if high > low { 0.0 } else { 1.0 });
        (low - margin, high + margin)
    }

    fn frame(&self, width: f64, zoomed: Option<Spot>) -> Frame {
        let x = zoomed.unwrap_or_else(|| self.extent());
        let near = |series: &Series| zoomed.is_none() || series.stroke == Stroke::Steps;
        let heights = self.series.iter().filter(|series| near(series)).flat_map(|series| around(&series.points, x));
        let (low, high) =
            heights.fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point.1), high.max(point.1)));
        let margin = ((high - low) * 0.04).max(if high > low { 0.0 } else { 1.0 });
        let left = 34.0 + ticks((low, high), 5.0, false).iter().map(|tick| text_width(&tick.1)).fold(14.0, f64::max);
        let mut next = (left, 10.0);
        let legend = self.series.iter().map(|series| {
            let size = if series.label.is_empty() || series.points.is_empty() {
                0.0
            } else {
                text_width(&series.label) + 40.0
            };
            next = if size > 0.0 && next.0 + size > width && next.0 > left {
                (left + size, next.1 + 18.0)
            } else {
                (next.0 + size, next.1)
            };
            (next.0 - size, next.1)
        });
        let legend: Vec<Spot> = legend.collect();
        let top = next.1 + 14.0;
        Frame {
            left,
            right: width - 12.0,
            top,
            bottom: top + (width * 0.3).clamp(190.0, 270.0),
            x,
            y: (low - margin, high + margin),
            legend,
        }
    }

    fn nearest(&self, x: f64) -> Option<usize> {
        let points = &self.series.first()?.points;
        let after = points.partition_point(|point| point.0 < x);
        (after.saturating_sub(1)..(after + 1).min(points.len()))
            .min_by(|&a, &b| (points[a].0 - x).abs().total_cmp(&(points[b].0 - x).abs()))
    }

    fn draw(&self, width: f64, zoomed: Option<Spot>, marked: Option<usize>) -> String {
        let frame = self.frame(width, zoomed);
        let Frame { left, right, top, bottom, .. } = frame;
        let mut svg = Svg::new(width, bottom + 42.0);
        let (across, up) = (ticks(frame.x, (right - left) / 90.0, self.whole), ticks(frame.y, 5.0, false));
        svg.draw("grid", |path| {
            up.iter().for_each(|tick| {
                _ = path.line((left, frame.pixel((0.0, tick.0)).1), (right, frame.pixel((0.0, tick.0)).1))
            })
        });
        for (place, series) in self.series.iter().enumerate().filter(|(_, series)| series.stroke == Stroke::Band) {
            let (upper, lower) = (frame.staircase(&series.points), frame.staircase(&self.series[place - 1].points));
            svg.path(&format!("band {}", series.class), &joined(upper.into_iter().chain(lower.into_iter().rev())));
        }
        for series in &self.series {
            let pixels = frame.pixels(&series.points, if series.stroke == Stroke::Line { 1.0 } else { 2.0 });
            let radius = if pixels.len() * 8 > width as usize { 1.5 } else { 3.0 }
                + if series.stroke == Stroke::Rings { 0.6 } else { 0.0 };
            match series.stroke {
                Stroke::Line => svg.path(&format!("line {}", series.class), &joined(pixels)),
                Stroke::Steps => svg.path(&format!("line {}", series.class), &joined(frame.staircase(&series.points))),
                Stroke::Dots | Stroke::Rings => svg.draw(&series.marker_class(), |path| {
                    pixels.iter().for_each(|&pixel| _ = path.circle(pixel, radius))
                }),
                Stroke::Band => {}
            }
        }
        if let Some(pixel) = marked.and_then(|place| self.series[0].points.get(place)).map(|&point| frame.pixel(point))
        {
            svg.draw("guide", |path| _ = path.line((pixel.0, bottom), pixel).line((left, pixel.1), pixel));
            svg.draw("picked", |path| _ = path.circle(pixel, 6.0));
        }
        // The margins are painted over what spills out of the plot.
        svg.draw("paper", |path| {
            _ = path
                .rectangle(0.0, 0.0, left, bottom + 42.0)
                .rectangle(0.0, 0.0, width, top)
                .rectangle(right, 0.0, 12.0, bottom)
                .rectangle(0.0, bottom, width, 42.0)
        });
        svg.draw("axis", |path| _ = path.line((left, top), (left, bottom)).line((left, bottom), (right, bottom)));
        for (x, label) in across.iter().map(|tick| (frame.pixel((tick.0, 0.0)).0, &tick.1)) {
            svg.draw("axis", |path| _ = path.line((x, bottom), (x, bottom + 4.0)));
            svg.text("muted middle", x.min(width - text_width(label) / 2.0), bottom + 13.0, label);
        }
        up.iter().for_each(|tick| svg.text("muted end", left - 6.0, frame.pixel((0.0, tick.0)).1, &tick.1));
        svg.text("middle", (left + right) / 2.0, bottom + 32.0, self.axes[0]);
        svg.upright_text("middle", 9.0, (top + bottom) / 2.0, self.axes[1]);
        for (series, &(x, y)) in self
            .series
            .iter()
            .zip(&frame.legend)
            .filter(|(series, _)| !series.label.is_empty() && !series.points.is_empty())
        {
            match series.stroke {
                Stroke::Line | Stroke::Steps => {
                    svg.draw(&format!("line {}", series.class), |path| _ = path.line((x, y), (x + 22.0, y)))
                }
                Stroke::Dots | Stroke::Rings => {
                    svg.draw(&series.marker_class(), |path| _ = path.circle((x + 16.0, y), 3.5))
                }
                Stroke::Band => {
                    svg.draw(&format!("band {}", series.class), |path| _ = path.rectangle(x + 6.0, y - 5.0, 16.0, 10.0))
                }
            }
            svg.text("", x + 26.0, y, &series.label);
        }
        svg.finish()
    }
}

impl Series {
    fn marker_class(&self) -> String {
        format!("{} {}", if self.stroke == Stroke::Dots { "dots" } else { "rings" }, self.class)
    }
}

fn joined(pixels: impl IntoIterator<Item = Spot>) -> Path {
    let mut path = Path::default();
    pixels.into_iter().enumerate().for_each(|(place, (x, y))| _ = path.to(if place == 0 { 'M' } else { 'L' }, &[x, y]));
    path
}

impl Frame {
    fn pixel(&self, (x, y): Spot) -> Spot {
        let share = |value: f64, (low, high): Spot| (value - low) / (high - low);
        (
            self.left + share(x, self.x) * (self.right - self.left),
            self.bottom - share(y, self.y) * (self.bottom - self.top),
        )
    }

    fn x_at(&self, pixel: f64) -> f64 {
        self.x.0 + (pixel - self.left) / (self.right - self.left) * (self.x.1 - self.x.0)
    }

    fn pixels(&self, points: &[Spot], apart: f64) -> Vec<Spot> {
        let mut pixels: Vec<Spot> = around(points, self.x).iter().map(|&point| self.pixel(point)).collect();
        pixels.dedup_by(|later, earlier| (later.0 - earlier.0).abs() < apart && (later.1 - earlier.1).abs() < apart);
        pixels
    }

    fn staircase(&self, points: &[Spot]) -> Vec<Spot> {
        let pixels = self.pixels(points, 0.5);
        let ends = pixels.iter().skip(1).map(|next| next.0).chain([self.right]);
        pixels.iter().zip(ends).flat_map(|(&pixel, end)| [pixel, (end, pixel.1)]).collect()
    }
}

/// `marked` is a place in the first series.
pub fn plot(
    app: App,
    title: &'static str,
    hint: &'static str,
    marked: Signal<Option<usize>>,
    data: Box<dyn Fn() -> Option<Plot> + Send + Sync>,
) -> AnyView {
    let data = Memo::new(move |_| {
        data().filter(|plot| plot.series.iter().any(|series| !series.points.is_empty())).map(Same::new)
    });
    let zoomed = RwSignal::new(None::<Spot>);
    let react = move |width: f64, gesture: Gesture| {
        let Some(plot) = data.get() else { return false };
        let (frame, whole) = (plot.frame(width, zoomed.get()), plot.extent());
        let (low, span) = (frame.x.0, frame.x.1 - frame.x.0);
        let pick =
            |place: Option<usize>| place.filter(|&place| place < plot.series[0].points.len()).map(&plot.pick).is_some();
        let (low, span) = match gesture {
            Gesture::Click(place) => return pick(plot.nearest(frame.x_at(place.0))),
            Gesture::Arrow(step, _) => {
                return step != 0 && pick(marked.get().map_or(Some(0), |place| place.checked_add_signed(step)));
            }
            Gesture::Pan(across, _) => (low - across / (frame.right - frame.left) * span, span),
            Gesture::Zoom(factor, place) => {
                let (fixed, wanted) = (
                    frame.x_at(place.0),
                    (span / factor).max((whole.1 - whole.0) / (2.0 * plot.series[0].points.len() as f64 + 2.0)),
                );
                (fixed - (fixed - low) * wanted / span, wanted)
            }
            Gesture::Reset => (whole.0, f64::INFINITY),
        };
        let range =
            (span < whole.1 - whole.0).then(|| low.min(whole.1 - span).max(whole.0)).map(|low| (low, low + span));
        let changed = range.is_some() || zoomed.get().is_some();
        zoomed.set(range);
        changed
    };
    let tip = move |width: f64, place: Spot| {
        let plot = data.get()?;
        let frame = plot.frame(width, zoomed.get());
        let nearest = plot.nearest(frame.x_at(place.0))?;
        Some(((plot.describe)(nearest), frame.pixel(plot.series[0].points[nearest])))
            .filter(|tip| (frame.left..=frame.right).contains(&tip.1.0))
    };
    let draw = move |width| data.get().map_or(String::new(), |plot| plot.draw(width, zoomed.get(), marked.get()));
    figure(
        app,
        title,
        hint,
        Vec::new(),
        Chart { draw: Box::new(draw), tip: Box::new(tip), react: Some(Box::new(react)) },
    )
}
