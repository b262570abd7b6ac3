//! Which part of a layout is shown, and how large.

use crate::charts::Spot;

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    pub offset: Spot,
    pub scale: f64,
}

impl Camera {
    pub fn point_at(self, pixel: Spot) -> Spot {
        (pixel - self.offset) * (1.0 / self.scale)
    }

    pub fn pixel_of(self, point: Spot) -> Spot {
        self.offset + point * self.scale
    }
}
