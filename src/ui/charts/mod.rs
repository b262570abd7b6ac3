//! Charts. Each is drawn as SVG text for the pixels in view, inside a frame that turns input into gestures.

mod boxes;
mod figure;
mod geometry;
mod heat;
mod plot;
mod svg;

pub use boxes::{Sample, box_plot};
pub use figure::{Chart, Figure, Gesture, Room, Tip};
pub use geometry::{Span, Spot, at};
pub use heat::{Heat, HeatCell, HeatMap};
pub use plot::{Plot, PlotFigure, Series, Stroke};
pub use svg::{Path, Svg};
