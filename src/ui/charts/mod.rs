//! Charts. Each is drawn as SVG text for the pixels in view, inside a frame that turns input into gestures.

mod boxes;
mod frame;
mod heat;
mod plot;
mod svg;

pub use boxes::box_plot;
pub use frame::{Chart, Gesture, figure};
pub use heat::{Heat, heat_map};
pub use plot::{Plot, Series, Stroke, plot};
pub use svg::{Path, Svg, shortened, text_width};
