//! Writes SVG. All text goes through one escaping function; colours come from classes in `charts.css`.

use std::fmt::Write;

use crate::input::Scale;
use crate::share::escape_xml;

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
#[derive(Default)]
pub struct Path(String);

impl Path {
    /// Adds a command such as `M`, `L` or `Q` with its numbers.
    pub fn to(&mut self, command: char, numbers: &[f64]) -> &mut Self {
        self.0.push(command);
        numbers.iter().for_each(|&number| _ = write!(self.0, "{} ", Tenths(number)));
        self
    }

    pub fn line(&mut self, (x, y): (f64, f64), (end_x, end_y): (f64, f64)) -> &mut Self {
        self.to('M', &[x, y]).to('L', &[end_x, end_y])
    }

    pub fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.to('M', &[x, y]).to('h', &[width]).to('v', &[height]).to('h', &[-width]).to('z', &[])
    }

    pub fn arc(&mut self, radius: f64, clockwise: bool, (x, y): (f64, f64)) -> &mut Self {
        let _ = write!(self.0, "A{0} {0} 0 0 {1} {2} {3}", Tenths(radius), u8::from(clockwise), Tenths(x), Tenths(y));
        self
    }

    pub fn circle(&mut self, (x, y): (f64, f64), radius: f64) -> &mut Self {
        self.to('M', &[x - radius, y]).arc(radius, true, (x + radius, y)).arc(radius, true, (x - radius, y))
    }
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        let (across, down) = (Tenths(width), Tenths(height));
        let mut svg = Self(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" viewBox="0 0 {across} {down}" aria-hidden="true">"#
        ));
        svg.draw("paper", |path| _ = path.rectangle(0.0, 0.0, width, height));
        svg
    }

    pub fn path(&mut self, class: &str, path: &Path) {
        if !path.0.is_empty() {
            let _ = write!(self.0, r#"<path class="{class}" d="{}"/>"#, path.0);
        }
    }

    pub fn draw(&mut self, class: &str, trace: impl FnOnce(&mut Path)) {
        let mut path = Path::default();
        trace(&mut path);
        self.path(class, &path);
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
    pub fn begin_group(&mut self, (x, y): (f64, f64), scale: f64) {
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

/// A generous estimate for the charts' 12-pixel type.
pub fn text_width(text: &str) -> f64 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | '(' | ')' => 4.4,
        'm' | 'w' | 'M' | 'W' | '\u{2e80}'.. => 12.0,
        _ if c.is_uppercase() => 8.6,
        _ => 7.5,
    };
    text.chars().map(width).sum()
}

/// Cut in the middle, because long names tend to share their starts.
pub fn shortened(text: &str, width: f64) -> String {
    let count = text.chars().count();
    if text_width(text) <= width {
        return text.to_owned();
    }
    let kept = ((width - 10.0).max(0.0) / text_width(text) * count as f64) as usize;
    text.chars().take(kept / 2).chain(['…']).chain(text.chars().skip(count - kept.div_ceil(2))).collect()
}

/// Round numbers within a range, about `count` of them, each with its label.
pub fn ticks((low, high): (f64, f64), count: f64, whole: bool) -> Vec<(f64, String)> {
    let rough = ((high - low) / count.max(1.0)).max(if whole { 1.0 } else { 1e-9 });
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= rough * 0.999)
        .unwrap_or(power);
    let places = (-step.log10().floor()).max(0.0);
    let tick = |place: i64| {
        (place as f64 * step, Scale(places as u32).grouped((place as f64 * step * 10f64.powf(places)).round() as i64))
    };
    ((low / step).ceil() as i64..=(high / step + 1e-9).floor() as i64).take(100).map(tick).collect()
}
