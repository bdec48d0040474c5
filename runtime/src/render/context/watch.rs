//! Who reads the extensions of the responses that are rendered on this thread.

use std::cell::Cell;

thread_local! {
    static WATCHER: Cell<Watcher> = const { Cell::new(Watcher::Nobody) };
}

/// Each wants all that the one before it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Watcher {
    Nobody,
    /// Whoever set a request id, or the idempotency layer.
    Somebody,
    ErrorLayer,
    /// An error layer's hook, which gets each error's cause or value, whatever its level.
    Hook,
}

impl Watcher {
    #[inline]
    pub fn current() -> Self {
        WATCHER.get()
    }

    /// Watches until the result is dropped, unless the current watcher wants more.
    #[inline]
    pub(super) fn enter(self) -> Watching {
        Watching { outer: WATCHER.replace(self.max(Self::current())) }
    }
}

#[derive(Debug)]
pub(super) struct Watching {
    outer: Watcher,
}

impl Drop for Watching {
    #[inline]
    fn drop(&mut self) {
        WATCHER.set(self.outer);
    }
}

#[inline]
pub(crate) fn is_watched() -> bool {
    Watcher::current() != Watcher::Nobody
}

/// Runs `work` so that its responses get their extensions, as they do under a request id.
pub fn watched<R>(work: impl FnOnce() -> R) -> R {
    let _watching = Watcher::Somebody.enter();
    work()
}
