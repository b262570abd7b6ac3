//! The whole tree in a corner, with the part that is in view, wherever that is not all.

use super::camera::Camera;
use super::layout::{BOX_HEIGHT, Layout};
use crate::charts::{Path, Spot, Svg, at};

/// In pixels.
const SIZE: Spot = at(64.0, 110.0);
const MARGIN: f64 = 4.0;

pub struct Overview<'a> {
    layout: &'a Layout,
    corner: Spot,
    size: Spot,
    /// The corners of the view, in the layout.
    near: Spot,
    far: Spot,
}

impl<'a> Overview<'a> {
    pub fn new(layout: &'a Layout, room: Spot, camera: Camera) -> Option<Self> {
        let near = camera.point_at(Spot::default());
        let far = camera.point_at(room);
        let is_whole = near.x <= 1.0 && near.y <= 1.0 && far.x >= layout.size.x - 1.0 && far.y >= layout.size.y - 1.0;
        let size =
            if layout.sideways { at(SIZE.x, SIZE.y.min(room.y - 2.0 * MARGIN)) } else { at(SIZE.y, SIZE.x / 2.0) };
        let corner = room - size - at(MARGIN, MARGIN);
        (!is_whole).then_some(Self { layout, corner, size, near, far })
    }

    fn pixel_of(&self, point: Spot) -> Spot {
        let whole = self.layout.size;
        self.corner
            + at((point.x / whole.x).clamp(0.0, 1.0) * self.size.x, (point.y / whole.y).clamp(0.0, 1.0) * self.size.y)
    }

    /// The place in the layout that a pixel of the overview stands for.
    pub fn point_at(&self, pixel: Spot) -> Option<Spot> {
        let offset = pixel - self.corner;
        let share = at(offset.x / self.size.x, offset.y / self.size.y);
        let is_inside = (0.0..=1.0).contains(&share.x) && (0.0..=1.0).contains(&share.y);
        is_inside.then(|| at(share.x * self.layout.size.x, share.y * self.layout.size.y))
    }

    pub fn draw(&self, svg: &mut Svg, found: Option<usize>) {
        let frame = self.corner - at(2.0, 2.0);
        svg.path("box overview", Path::new().rectangle(frame.x, frame.y, self.size.x + 4.0, self.size.y + 4.0));
        let mut strokes = Path::new();
        // Features that start on one pixel are drawn once.
        let mut is_drawn = vec![false; (self.size.x as usize + 1) * (self.size.y as usize + 1)];
        for node in &self.layout.nodes {
            let start = self.pixel_of(at(node.x, node.y + BOX_HEIGHT / 2.0));
            let offset = start - self.corner;
            let place = offset.y as usize * (self.size.x as usize + 1) + offset.x as usize;
            if is_drawn.get_mut(place).is_some_and(|is_drawn| !std::mem::replace(is_drawn, true)) {
                strokes.line(start, at(self.pixel_of(at(node.x + node.width, 0.0)).x, start.y));
            }
        }
        svg.path("edge", &strokes);
        let near = self.pixel_of(self.near);
        let extent = self.pixel_of(self.far) - near;
        let view = Path::new().rectangle(near.x, near.y - 1.0, extent.x, extent.y + 2.0).clone();
        svg.path("band accent", &view);
        svg.path("line thin accent", &view);
        if let Some(node) = found.and_then(|feature| self.layout.node(feature)) {
            svg.path(
                "dots caution",
                Path::new().circle(self.pixel_of(node.corner() + at(node.width, BOX_HEIGHT) * 0.5), 3.0),
            );
        }
    }
}
