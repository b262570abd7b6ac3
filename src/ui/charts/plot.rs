//! Curves and staircases over one axis that can be zoomed. Points that share a pixel are drawn once.

use leptos::prelude::*;

use super::figure::{Chart, Figure, Gesture, Room, Tip};
use super::geometry::{Span, Spot, Tick, at};
use super::svg::{Path, Svg};
use crate::same::Same;
use crate::widgets::{Getter, text_width};

/// Below the plot, for the ticks and the axis's name.
const FOOT: f64 = 42.0;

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

    fn is_in_legend(&self) -> bool {
        !self.label.is_empty() && !self.points.is_empty()
    }

    fn css_class(&self) -> String {
        let kind = match self.stroke {
            Stroke::Line | Stroke::Steps => "line",
            Stroke::Dots => "dots",
            Stroke::Rings => "rings",
            Stroke::Band => "band",
        };
        format!("{kind} {}", self.class)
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

/// The pixels that the plot takes, and the numbers that they stand for.
struct Frame {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
    x: Span,
    y: Span,
    /// One for each series in the legend.
    legend: Vec<Spot>,
}

/// The points in a range of x, and one more on each side.
fn around(points: &[Spot], span: Span) -> &[Spot] {
    let first = points.partition_point(|point| point.x < span.low);
    let end = points.partition_point(|point| point.x <= span.high);
    &points[first.saturating_sub(1)..(end + 1).min(points.len())]
}

fn joined(pixels: impl IntoIterator<Item = Spot>) -> Path {
    let mut path = Path::new();
    for (place, pixel) in pixels.into_iter().enumerate() {
        path.to(if place == 0 { 'M' } else { 'L' }, &[pixel.x, pixel.y]);
    }
    path
}

impl Frame {
    fn y_ticks(&self) -> Vec<Tick> {
        self.y.ticks(((self.bottom - self.top) / 36.0).clamp(2.0, 5.0), false)
    }

    fn pixel(&self, point: Spot) -> Spot {
        at(
            self.left + self.x.share(point.x) * (self.right - self.left),
            self.bottom - self.y.share(point.y) * (self.bottom - self.top),
        )
    }

    fn x_at(&self, pixel: f64) -> f64 {
        self.x.low + (pixel - self.left) / (self.right - self.left) * self.x.length()
    }

    fn pixels(&self, points: &[Spot], apart: f64) -> Vec<Spot> {
        let mut pixels: Vec<Spot> = around(points, self.x).iter().map(|&point| self.pixel(point)).collect();
        pixels.dedup_by(|later, earlier| (later.x - earlier.x).abs() < apart && (later.y - earlier.y).abs() < apart);
        pixels
    }

    fn staircase(&self, points: &[Spot]) -> Vec<Spot> {
        let pixels = self.pixels(points, 0.5);
        let ends = pixels.iter().skip(1).map(|next| next.x).chain([self.right]);
        pixels.iter().zip(ends).flat_map(|(&pixel, end)| [pixel, at(end, pixel.y)]).collect()
    }
}

impl Plot {
    fn extent(&self) -> Span {
        let ends = self.series.iter().flat_map(|series| [series.points.first(), series.points.last()]).flatten();
        Span::of(ends.map(|point| point.x)).padded(0.015, 1.0)
    }

    fn frame(&self, Room { width, height }: Room, zoomed: Option<Span>) -> Frame {
        let x = zoomed.unwrap_or_else(|| self.extent());
        let near = self.series.iter().filter(|series| zoomed.is_none() || series.stroke == Stroke::Steps);
        let heights = Span::of(near.flat_map(|series| around(&series.points, x)).map(|point| point.y));
        let left = 34.0 + heights.ticks(5.0, false).iter().map(|tick| text_width(&tick.label)).fold(14.0, f64::max);
        let mut next = at(left, 10.0);
        let mut legend = Vec::new();
        for series in self.series.iter().filter(|series| series.is_in_legend()) {
            let size = text_width(&series.label) + 40.0;
            if next.x + size > width && next.x > left {
                next = at(left, next.y + 18.0);
            }
            legend.push(next);
            next.x += size;
        }
        let top = if legend.is_empty() { 8.0 } else { next.y + 14.0 };
        let bottom = height.map_or(top + (width * 0.3).clamp(190.0, 270.0), |height| (height - FOOT).max(top + 30.0));
        Frame { left, right: width - 12.0, top, bottom, x, y: heights.padded(0.04, 1.0), legend }
    }

    fn nearest(&self, x: f64) -> Option<usize> {
        let points = &self.series.first()?.points;
        let after = points.partition_point(|point| point.x < x);
        (after.saturating_sub(1)..(after + 1).min(points.len()))
            .min_by(|&a, &b| (points[a].x - x).abs().total_cmp(&(points[b].x - x).abs()))
    }

    fn draw(&self, room: Room, zoomed: Option<Span>, marked: Option<usize>) -> String {
        let width = room.width;
        let frame = self.frame(room, zoomed);
        let Frame { left, right, top, bottom, .. } = frame;
        let mut svg = Svg::new(width, bottom + FOOT);
        for tick in frame.y_ticks() {
            let y = frame.pixel(at(0.0, tick.value)).y;
            svg.path("grid", Path::new().line(at(left, y), at(right, y)));
        }
        self.draw_series(&mut svg, &frame, width);
        if let Some(&point) = marked.and_then(|place| self.series[0].points.get(place)) {
            let pixel = frame.pixel(point);
            svg.path("guide", Path::new().line(at(pixel.x, bottom), pixel).line(at(left, pixel.y), pixel));
            svg.path("picked", Path::new().circle(pixel, 6.0));
        }
        // The margins are painted over what spills out of the plot.
        let mut margins = Path::new();
        margins.rectangle(0.0, 0.0, left, bottom + FOOT).rectangle(0.0, 0.0, width, top);
        margins.rectangle(right, 0.0, width - right, bottom).rectangle(0.0, bottom, width, FOOT);
        svg.path("paper", &margins);
        self.draw_axes(&mut svg, &frame, width);
        self.draw_legend(&mut svg, &frame);
        svg.finish()
    }

    fn draw_series(&self, svg: &mut Svg, frame: &Frame, width: f64) {
        for pair in self.series.windows(2).filter(|pair| pair[1].stroke == Stroke::Band) {
            let upper = frame.staircase(&pair[1].points);
            let lower = frame.staircase(&pair[0].points);
            svg.path(&pair[1].css_class(), &joined(upper.into_iter().chain(lower.into_iter().rev())));
        }
        for series in &self.series {
            let path = match series.stroke {
                Stroke::Line => joined(frame.pixels(&series.points, 1.0)),
                Stroke::Steps => joined(frame.staircase(&series.points)),
                Stroke::Dots | Stroke::Rings => {
                    let pixels = frame.pixels(&series.points, 2.0);
                    let radius = if pixels.len() * 8 > width as usize { 1.5 } else { 3.0 };
                    let mut path = Path::new();
                    for pixel in pixels {
                        path.circle(pixel, if series.stroke == Stroke::Rings { radius + 0.6 } else { radius });
                    }
                    path
                }
                Stroke::Band => continue,
            };
            svg.path(&series.css_class(), &path);
        }
    }

    fn draw_axes(&self, svg: &mut Svg, frame: &Frame, width: f64) {
        let Frame { left, right, top, bottom, .. } = *frame;
        svg.path("axis", Path::new().line(at(left, top), at(left, bottom)).line(at(left, bottom), at(right, bottom)));
        for tick in frame.x.ticks((right - left) / 90.0, self.whole) {
            let x = frame.pixel(at(tick.value, 0.0)).x;
            svg.path("axis", Path::new().line(at(x, bottom), at(x, bottom + 4.0)));
            svg.text("muted middle", x.min(width - text_width(&tick.label) / 2.0), bottom + 13.0, &tick.label);
        }
        for tick in frame.y_ticks() {
            svg.text("muted end", left - 6.0, frame.pixel(at(0.0, tick.value)).y, &tick.label);
        }
        svg.text("middle", (left + right) / 2.0, bottom + 32.0, self.axes[0]);
        svg.upright_text("middle", 9.0, (top + bottom) / 2.0, self.axes[1]);
    }

    fn draw_legend(&self, svg: &mut Svg, frame: &Frame) {
        for (series, &Spot { x, y }) in self.series.iter().filter(|series| series.is_in_legend()).zip(&frame.legend) {
            let mut sample = Path::new();
            match series.stroke {
                Stroke::Line | Stroke::Steps => sample.line(at(x, y), at(x + 22.0, y)),
                Stroke::Dots | Stroke::Rings => sample.circle(at(x + 16.0, y), 3.5),
                Stroke::Band => sample.rectangle(x + 6.0, y - 5.0, 16.0, 10.0),
            };
            svg.path(&series.css_class(), &sample);
            svg.text("", x + 26.0, y, &series.label);
        }
    }

    /// Returns whether there is such a point.
    fn pick_point(&self, place: Option<usize>) -> bool {
        let Some(place) = place.filter(|&place| place < self.series[0].points.len()) else { return false };
        (self.pick)(place);
        true
    }

    /// A range of this start and length, moved inside the data. `None` where it holds them all.
    fn window(&self, low: f64, length: f64) -> Option<Span> {
        let whole = self.extent();
        let low = low.min(whole.high - length).max(whole.low);
        (length < whole.length()).then_some(Span { low, high: low + length })
    }
}

/// `marked` is a place in the first series.
#[component]
pub fn PlotFigure(
    title: &'static str,
    #[prop(optional)] hint: &'static str,
    #[prop(optional)] part: &'static str,
    #[prop(optional)] fills: bool,
    #[prop(into)] plot: Getter<Option<Plot>>,
    #[prop(optional, into)] marked: Option<Getter<Option<usize>>>,
) -> impl IntoView {
    let data = Memo::new(move |_| {
        plot.call().filter(|plot| plot.series.iter().any(|series| !series.points.is_empty())).map(Same::new)
    });
    let marked = Memo::new(move |_| marked.as_ref().and_then(Getter::call));
    let zoomed = RwSignal::new(None::<Span>);
    let react = move |room: Room, gesture: Gesture| {
        let Some(plot) = data.get() else { return false };
        let frame = plot.frame(room, zoomed.get());
        let low = frame.x.low;
        let length = frame.x.length();
        let window = match gesture {
            Gesture::Click(place) => return plot.pick_point(plot.nearest(frame.x_at(place.x))),
            Gesture::Arrow { right, .. } => {
                return right != 0
                    && plot.pick_point(marked.get().map_or(Some(0), |place| place.checked_add_signed(right)));
            }
            Gesture::Pan(by) => plot.window(low - by.x / (frame.right - frame.left) * length, length),
            Gesture::Zoom { factor, around } => {
                let fixed = frame.x_at(around.x);
                let shortest = plot.extent().length() / (2.0 * plot.series[0].points.len() as f64 + 2.0);
                let wanted = (length / factor).max(shortest);
                plot.window(fixed - (fixed - low) * wanted / length, wanted)
            }
            Gesture::Reset => None,
        };
        let changed = window.is_some() || zoomed.get().is_some();
        zoomed.set(window);
        changed
    };
    let tip = move |room: Room, place: Spot| {
        let plot = data.get()?;
        let frame = plot.frame(room, zoomed.get());
        let nearest = plot.nearest(frame.x_at(place.x))?;
        let points_at = frame.pixel(plot.series[0].points[nearest]);
        (frame.left..=frame.right).contains(&points_at.x).then(|| Tip { text: (plot.describe)(nearest), points_at })
    };
    let draw = move |room| data.get().map_or(String::new(), |plot| plot.draw(room, zoomed.get(), marked.get()));
    let chart = Chart { draw: Box::new(draw), tip: Box::new(tip), react: Some(Box::new(react)) };
    view! { <Figure title hint part fills chart /> }
}
