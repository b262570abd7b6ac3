//! A per-thread cache in front of the standard allocator.
//!
//! WebAssembly's allocator has one spin lock for all threads. With more threads than cores, a thread that loses its
//! core while holding it makes the others spin away their whole turn. It also tells nobody when memory runs out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{CRASH, OUT_OF_MEMORY};

/// Blocks of up to 2^LARGEST bytes are rounded up to a power of two and cached.
const LARGEST: usize = 17;
const ALIGN: usize = 8;
/// The most bytes that a thread keeps for each size.
const KEPT_BYTES: usize = 1 << 20;

/// A thread's locals are themselves allocated, so the cache waits until all threads have theirs.
static CACHING: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// For each size, a list linked through the blocks' first word, and its length.
    static FREE: [Cell<(*mut u8, usize)>; LARGEST + 1] = const { [const { Cell::new((null_mut(), 0)) }; LARGEST + 1] };
}

pub fn start_caching() {
    CACHING.store(true, Relaxed);
}

/// The global allocator of the worker.
pub struct Allocator;

/// The size class of a layout, if it has one, and the layout that the system is asked for.
#[inline]
fn class(layout: Layout) -> (Option<usize>, Layout) {
    let size = layout.size().max(ALIGN).next_power_of_two();
    match Layout::from_size_align(size, ALIGN) {
        Ok(rounded) if layout.size() <= 1 << LARGEST && layout.align() <= ALIGN => {
            (Some(size.ilog2() as usize), rounded)
        }
        _ => (None, layout),
    }
}

fn watched(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        CRASH.store(OUT_OF_MEMORY, Relaxed);
    }
    block
}

// SAFETY: every block comes from `System` with the layout that `class` gives, and goes back with the same. A cached
// block is at least one aligned word large and is owned by exactly one thread's list.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (class, layout) = class(layout);
        let cached = class.filter(|_| CACHING.load(Relaxed)).and_then(|class| {
            FREE.with(|free| {
                let (block, length) = free[class].get();
                (length > 0).then(|| free[class].replace((unsafe { block.cast::<*mut u8>().read() }, length - 1)).0)
            })
        });
        cached.unwrap_or_else(|| watched(unsafe { System.alloc(layout) }))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let (class, layout) = class(layout);
        let kept = class.filter(|_| CACHING.load(Relaxed)).is_some_and(|class| {
            FREE.with(|free| {
                let (next, length) = free[class].get();
                length < KEPT_BYTES >> class && {
                    unsafe { block.cast::<*mut u8>().write(next) };
                    free[class].set((block, length + 1));
                    true
                }
            })
        });
        if !kept {
            unsafe { System.dealloc(block, layout) };
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (class(layout).0, class(wanted).0) {
            (None, None) => watched(unsafe { System.realloc(block, layout, size) }),
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}
