//! Stands before the system's allocator, to measure what one thread holds and to refuse it more.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static GRANTS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Watched;

#[global_allocator]
static WATCHED: Watched = Watched;

fn grant(growth: isize) -> bool {
    let is_granted = GRANTS_LEFT.replace(GRANTS_LEFT.get().wrapping_sub(1)) > 0;
    if is_granted {
        HELD.set(HELD.get() + growth);
        PEAK.set(PEAK.get().max(HELD.get()));
    }
    is_granted
}

// SAFETY: each call is either refused with a null pointer, or passed on unchanged.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !grant(layout.size() as isize) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !grant(size as isize - layout.size() as isize) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the same.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The most bytes that `work` held at once.
pub fn peak_of(work: impl FnOnce()) -> u64 {
    HELD.set(0);
    PEAK.set(0);
    work();
    PEAK.get() as u64
}

/// Refuses the request of this number. Also says whether `work` made that many.
pub fn refusing<T>(request: usize, work: impl FnOnce() -> T) -> (T, bool) {
    GRANTS_LEFT.set(request);
    let result = work();
    (result, GRANTS_LEFT.replace(usize::MAX) > request)
}
