//! Keeps recursive searches within their thread's stack.
//!
//! A browser's pool threads have their stacks in the heap with nothing below to trap on, so an overflow would quietly
//! overwrite a solver's data. Each recursion that the input can make deep asks here first, and gives up with its bound.

use std::cell::Cell;

/// Room for all that runs between two questions.
const RESERVE: usize = 256 << 10;

thread_local!(static FLOOR: Cell<usize> = const { Cell::new(0) });

/// Tells this thread the lowest address of its stack. Other threads have the system's own guard.
pub fn guard(lowest: usize) {
    FLOOR.set(lowest + RESERVE);
}

#[inline]
pub fn is_low() -> bool {
    let marker = 0u8;
    (&raw const marker).addr() < FLOOR.get()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn depth_reached() -> usize {
        let frame = std::hint::black_box([0u8; 1024]);
        if is_low() { 0 } else { depth_reached() + 1 + usize::from(std::hint::black_box(frame)[0]) }
    }

    #[test]
    fn a_recursion_ends_above_the_reserve() {
        let here = 0u8;
        guard((&raw const here).addr() - RESERVE - (100 << 10));
        let depth = depth_reached();
        FLOOR.set(0);
        assert!((10..=100).contains(&depth), "{depth}");
    }
}
