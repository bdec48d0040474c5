//! The buffer that a thread writes its bodies into.
//!
//! A body's size is known only once it is written. A copy of exactly that size is one allocation,
//! while `Bytes` needs a second to adopt a buffer with room to spare.

use std::cell::Cell;

const FIRST_CAPACITY: usize = 2 << 10;

/// A buffer that has grown beyond this becomes the body, so that no thread holds on to it.
const KEPT_CAPACITY: usize = 16 << 10;

thread_local! {
    // Taken out while in use, as a placeholder or a detail may render another error.
    static BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

/// An empty buffer.
#[inline]
pub(super) fn take() -> Vec<u8> {
    match BUFFER.try_with(Cell::take) {
        Ok(buffer) if buffer.capacity() > 0 => buffer,
        _ => Vec::with_capacity(FIRST_CAPACITY),
    }
}

/// What was written into the buffer.
#[inline(always)]
pub(super) fn finish(mut buffer: Vec<u8>) -> Box<[u8]> {
    if buffer.capacity() > KEPT_CAPACITY {
        return buffer.into_boxed_slice();
    }
    let body = Box::from(buffer.as_slice());
    buffer.clear();
    // It fails only while the thread ends.
    _ = BUFFER.try_with(|kept| kept.set(buffer));
    body
}
