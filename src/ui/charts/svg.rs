//! Writes SVG. All text goes through one escaping function; colours come from classes in `charts.css`.

use std::fmt::Write;

use input::Scale;
use shortlist::share::xml::escape_xml;

use super::geometry::{Spot, at};

pub struct Svg(String);

/// A coordinate to a tenth of a pixel.
struct Tenths(f64);

impl std::fmt::Display for Tenths {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let tenths = (self.0.clamp(-1e6, 1e6) * 10.0).round() as i32;
        write!(out, "{}{}.{}", if tenths < 0 { "-" } else { "" }, tenths.abs() / 10, tenths.abs() % 10)
    }
}

/// The data of a path.
#[derive(Clone, Default)]
pub struct Path(String);

impl Path {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a command such as `M`, `L` or `Q` with its numbers.
    pub fn to(&mut self, command: char, numbers: &[f64]) -> &mut Self {
        self.0.push(command);
        for &number in numbers {
            let _ = write!(self.0, "{} ", Tenths(number));
        }
        self
    }

    pub fn line(&mut self, from: Spot, to: Spot) -> &mut Self {
        self.to('M', &[from.x, from.y]).to('L', &[to.x, to.y])
    }

    pub fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.to('M', &[x, y]).to('h', &[width]).to('v', &[height]).to('h', &[-width]).to('z', &[])
    }

    pub fn arc(&mut self, radius: f64, clockwise: bool, Spot { x, y }: Spot) -> &mut Self {
        let _ = write!(self.0, "A{0} {0} 0 0 {1} {2} {3}", Tenths(radius), u8::from(clockwise), Tenths(x), Tenths(y));
        self
    }

    pub fn circle(&mut self, Spot { x, y }: Spot, radius: f64) -> &mut Self {
        self.to('M', &[x - radius, y]).arc(radius, true, at(x + radius, y)).arc(radius, true, at(x - radius, y))
    }
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        let across = Tenths(width);
        let down = Tenths(height);
        let mut svg = Self(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" viewBox="0 0 {across} {down}" aria-hidden="true">"#
        ));
        svg.path("paper", Path::new().rectangle(0.0, 0.0, width, height));
        svg
    }

    pub fn path(&mut self, class: &str, path: &Path) {
        if !path.0.is_empty() {
            let _ = write!(self.0, r#"<path class="{class}" d="{}"/>"#, path.0);
        }
    }

    /// `y` is the middle of the line.
    pub fn text(&mut self, class: &str, x: f64, y: f64, text: &str) {
        let _ = write!(
            self.0,
            r#"<text class="{class}" x="{}" y="{}">{}</text>"#,
            Tenths(x),
            Tenths(y + 4.0),
            escape_xml(text)
        );
    }

    /// Reads from the bottom up.
    pub fn upright_text(&mut self, class: &str, x: f64, y: f64, text: &str) {
        let _ = write!(
            self.0,
            r#"<text class="{class}" transform="translate({} {}) rotate(-90)">{}</text>"#,
            Tenths(x + 4.0),
            Tenths(y),
            escape_xml(text)
        );
    }

    /// What follows is scaled, then moved, until `end_group`.
    pub fn begin_group(&mut self, Spot { x, y }: Spot, scale: f64) {
        let _ = write!(
            self.0,
            r#"<g transform="translate({} {}) scale({})">"#,
            Tenths(x),
            Tenths(y),
            Scale(5).text((scale * 1e5) as i64)
        );
    }

    pub fn end_group(&mut self) {
        self.0.push_str("</g>");
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>"
    }
}
