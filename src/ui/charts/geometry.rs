//! Places and ranges, in pixels or in a chart's own numbers.

use std::ops::{Add, Mul, Sub};

use input::Scale;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
}

pub const fn at(x: f64, y: f64) -> Spot {
    Spot { x, y }
}

impl Spot {
    pub fn distance(self, other: Self) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    pub fn halfway(self, other: Self) -> Self {
        (self + other) * 0.5
    }

    pub fn toward(self, other: Self, distance: f64) -> Self {
        self + (other - self) * (distance / self.distance(other).max(1.0))
    }
}

impl Add for Spot {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        at(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Spot {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        at(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Spot {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        at(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

/// A round number on an axis.
pub struct Tick {
    pub value: f64,
    pub label: String,
}

impl Span {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut span = Self { low: f64::MAX, high: f64::MIN };
        for value in values {
            span = Self { low: span.low.min(value), high: span.high.max(value) };
        }
        span
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    /// With a share of its length on each side, or `least` where it has no length.
    pub fn padded(self, share: f64, least: f64) -> Self {
        let margin = if self.high > self.low { self.length() * share } else { least };
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// How far along it a value lies, from 0 to 1.
    pub fn share(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// About `count` of them.
    pub fn ticks(self, count: f64, whole: bool) -> Vec<Tick> {
        let rough = (self.length() / count.max(1.0)).max(if whole { 1.0 } else { 1e-9 });
        let power = 10f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * power);
        let step = steps.into_iter().find(|&step| step >= rough * 0.999).unwrap_or(power);
        let places = (-step.log10().floor()).max(0.0);
        let tick = |place: i64| {
            let value = place as f64 * step;
            Tick { value, label: Scale(places as u32).grouped((value * 10f64.powf(places)).round() as i64) }
        };
        ((self.low / step).ceil() as i64..=(self.high / step + 1e-9).floor() as i64).take(100).map(tick).collect()
    }
}
