//! The value that each release brings, and what is left for later.

use release::{Problem, Roadmap};

use crate::charts::{Path, Room, Svg};
use crate::widgets::text_width;

const TALLEST_ROW: f64 = 40.0;
/// Lower rows have room for a label on only some.
const LABELLED_ROW: f64 = 14.0;

pub fn draw(problem: &Problem, roadmap: &Roadmap, room: Room) -> String {
    let count = roadmap.releases.len();
    let mut values = problem.values_by_release(&roadmap.releases);
    values.push(problem.items.iter().map(|item| item.value).sum::<i64>() - values.iter().sum::<i64>());
    let most = values.iter().copied().max().unwrap_or(0).max(1);
    let row = (room.height.unwrap_or(f64::MAX) / values.len() as f64).min(TALLEST_ROW);
    let left = text_width(&format!("Release {count}")) + 8.0;
    let length = room.width - left - text_width(&problem.value_scale.grouped(most)) - 8.0;
    let mut svg = Svg::new(room.width, row * values.len() as f64);
    for (place, &value) in values.iter().enumerate() {
        let middle = row * (place as f64 + 0.5);
        let bar = length * value as f64 / most as f64;
        svg.path(
            if place < count { "box lit" } else { "box abstract" },
            Path::new().rectangle(left, middle - row * 0.3, bar, row * 0.6),
        );
        if (count - place).is_multiple_of((LABELLED_ROW / row).ceil() as usize) {
            let name = if place < count { format!("Release {}", place + 1) } else { "Later".to_owned() };
            svg.text("end", left - 6.0, middle, &name);
            svg.text("", left + bar + 5.0, middle, &problem.value_scale.grouped(value));
        }
    }
    svg.finish()
}
