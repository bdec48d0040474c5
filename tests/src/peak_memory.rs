//! Counts the bytes that one thread has allocated at once. Unlike a time, that is the same in each
//! run, so a test can assert it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// The bytes in use and their peak, since the measurement began.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

/// A test binary that calls [`peak_of`] has this as its `#[global_allocator]`.
pub struct CountingAllocator;

fn count(change: isize) {
    let (used, peak) = BYTES.get();
    BYTES.set((used + change, peak.max(used + change)));
}

// SAFETY: each method passes its arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, new_size) }
    }
}

/// The result of `work`, and the most bytes that it held at once on this thread.
pub fn peak_of<T>(work: impl FnOnce() -> T) -> (T, usize) {
    BYTES.set((0, 0));
    let result = work();
    let (_, peak) = BYTES.get();
    assert!(peak > 0, "nothing was counted: is `CountingAllocator` the global allocator?");
    (result, peak as usize)
}
