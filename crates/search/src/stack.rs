//! Keeps recursive searches within their thread's stack.
//!
//! In a browser a thread has two stacks. The one for data lies in the heap with nothing below to trap on, so an overflow
//! would quietly overwrite a solver's data. The one for calls is the browser's own, and cannot be measured. Each recursion
//! that the input can make deep asks here at every level, and gives up with its bound.

use std::cell::Cell;

/// Room for all that runs between two questions.
const RESERVE: usize = 256 << 10;
/// Chromium's workers overflow at about twice the browser's figure.
const DEEPEST: usize = if cfg!(target_arch = "wasm32") { 700 } else { 2100 };

thread_local! {
    static FLOOR: Cell<usize> = const { Cell::new(0) };
    /// Of all searches on this thread, since one that waits runs others on top of its own.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Tells this thread the lowest address of its stack. Other threads have the system's own guard.
pub fn guard(lowest: usize) {
    FLOOR.set(lowest + RESERVE);
}

/// One level of a recursion, for as long as it is kept.
pub struct Level(());

/// `None` where there is no room for another level.
#[inline]
pub fn descend() -> Option<Level> {
    let marker = 0u8;
    if (&raw const marker).addr() < FLOOR.get() || DEPTH.get() >= DEEPEST {
        return None;
    }
    DEPTH.set(DEPTH.get() + 1);
    Some(Level(()))
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn depth_reached() -> usize {
        let frame = std::hint::black_box([0u8; 1024]);
        let Some(_level) = descend() else { return 0 };
        depth_reached() + 1 + usize::from(std::hint::black_box(frame)[0])
    }

    #[test]
    fn a_recursion_ends_above_the_reserve() {
        let here = 0u8;
        guard((&raw const here).addr() - RESERVE - (100 << 10));
        let depth = depth_reached();
        FLOOR.set(0);
        assert!((10..=100).contains(&depth), "{depth}");
    }

    #[test]
    fn levels_count_until_they_are_dropped() {
        for _ in 0..2 {
            let levels: Vec<Level> = std::iter::from_fn(descend).collect();
            assert_eq!(levels.len(), DEEPEST);
        }
    }
}
