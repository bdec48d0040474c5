//! Whether a layer reads the extensions of the responses that are rendered on this thread.

use std::cell::Cell;

thread_local! {
    static IS_WATCHED: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub(crate) fn is_watched() -> bool {
    IS_WATCHED.get()
}

/// Runs `work` so that its responses get their extensions, as they do under a request id.
pub fn watched<R>(work: impl FnOnce() -> R) -> R {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            IS_WATCHED.set(self.0);
        }
    }

    let _restore = Restore(IS_WATCHED.replace(true));
    work()
}
