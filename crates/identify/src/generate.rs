//! Random tables by the recipe of Fahle and Tiemann (section 5).

use fastrand::Rng;
use input::{Error, Result, limits};

/// Each test is positive for each item with chance `density`, and costs from 1 to the number of tests.
pub fn table(items: usize, tests: usize, density: f64, seed: u64) -> Result<String> {
    if items < 2 || tests < 1 || !(0.0..=1.0).contains(&density) {
        return Err(Error::input("a table needs two items, one test, and a density from 0 to 1"));
    }
    limits::check(items.saturating_mul(tests), limits::CELLS, "cells")?;
    let mut rng = Rng::with_seed(seed);
    let mut text = String::from("item");
    text.extend((1..=tests).map(|test| format!(",t{test}")));
    text.push_str("\ncost");
    text.extend((0..tests).map(|_| format!(",{}", rng.u32(1..=tests as u32))));
    for item in 1..=items {
        text.push_str(&format!("\ni{item}"));
        text.extend((0..tests).map(|_| if rng.f64() < density { ",1" } else { ",0" }));
    }
    Ok(text + "\n")
}
