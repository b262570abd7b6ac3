//! Attainment surfaces: what a given number of runs reached at every place.

use super::{Curve, Spot};

/// Surfaces are sampled at this many places, which is more than a chart can show.
const SURFACE_POINTS: usize = 600;

/// The staircase that is `rank`-th lowest at every place.
pub fn attained(curves: &[&Curve], rank: usize) -> Curve {
    let mut places: Vec<f64> = curves.iter().copied().flatten().map(|point| point.x).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    let height = |place: f64| {
        let reached = |curve: &&Curve| {
            curve[..curve.partition_point(|point| point.x <= place)].last().map_or(0.0, |point| point.y)
        };
        let mut heights: Vec<f64> = curves.iter().map(reached).collect();
        heights.sort_by(f64::total_cmp);
        heights[rank]
    };
    let sampled = places.iter().step_by(places.len().div_ceil(SURFACE_POINTS).max(1)).chain(places.last());
    let mut surface: Curve = sampled.map(|&place| Spot { x: place, y: height(place) }).collect();
    surface.dedup_by(|later, earlier| later.y == earlier.y);
    surface
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attainment_surfaces_take_each_rank_at_each_place() {
        let curves = [vec![(0.0, 0.0), (1.0, 5.0)], vec![(0.0, 0.0), (2.0, 9.0)], vec![(0.0, 1.0), (3.0, 7.0)]];
        let curves = curves.map(|curve| curve.into_iter().map(|(x, y)| Spot { x, y }).collect());
        let surface = |rank| attained(&curves.each_ref(), rank).iter().map(|spot| (spot.x, spot.y)).collect::<Vec<_>>();
        assert_eq!(surface(0), [(0.0, 0.0), (2.0, 1.0), (3.0, 5.0)]);
        assert_eq!(surface(1), [(0.0, 0.0), (1.0, 1.0), (2.0, 5.0), (3.0, 7.0)]);
        assert_eq!(surface(2), [(0.0, 1.0), (1.0, 5.0), (2.0, 9.0)]);
    }
}
