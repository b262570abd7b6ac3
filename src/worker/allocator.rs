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

/// Blocks of one size, linked through their first word.
#[derive(Clone, Copy)]
struct FreeList {
    first: *mut u8,
    length: usize,
}

thread_local! {
    static FREE: [Cell<FreeList>; LARGEST + 1] = const { [const { Cell::new(FreeList { first: null_mut(), length: 0 }) }; LARGEST + 1] };
}

pub fn start_caching() {
    CACHING.store(true, Relaxed);
}

/// The global allocator of the worker.
pub struct Allocator;

struct Size {
    /// The power of two, where blocks of this size are cached.
    class: Option<usize>,
    /// What the system is asked for.
    layout: Layout,
}

#[inline]
fn rounded_size(layout: Layout) -> Size {
    let size = layout.size().max(ALIGN).next_power_of_two();
    match Layout::from_size_align(size, ALIGN) {
        Ok(rounded) if layout.size() <= 1 << LARGEST && layout.align() <= ALIGN => {
            Size { class: Some(size.ilog2() as usize), layout: rounded }
        }
        _ => Size { class: None, layout },
    }
}

fn watched(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        CRASH.store(OUT_OF_MEMORY, Relaxed);
    }
    block
}

// SAFETY: every block comes from `System` with the layout that `rounded_size` gives, and goes back with the same. A cached
// block is at least one aligned word large and is owned by exactly one thread's list.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Size { class, layout } = rounded_size(layout);
        if let Some(class) = class
            && CACHING.load(Relaxed)
        {
            let FreeList { first, length } = FREE.with(|free| free[class].get());
            if length > 0 {
                let next = unsafe { first.cast::<*mut u8>().read() };
                FREE.with(|free| free[class].set(FreeList { first: next, length: length - 1 }));
                return first;
            }
        }
        watched(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Size { class, layout } = rounded_size(layout);
        if let Some(class) = class
            && CACHING.load(Relaxed)
        {
            let FreeList { first, length } = FREE.with(|free| free[class].get());
            if length < KEPT_BYTES >> class {
                unsafe { block.cast::<*mut u8>().write(first) };
                return FREE.with(|free| free[class].set(FreeList { first: block, length: length + 1 }));
            }
        }
        unsafe { System.dealloc(block, layout) };
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (rounded_size(layout).class, rounded_size(wanted).class) {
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
