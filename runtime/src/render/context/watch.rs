//! Who reads the extensions of the responses that are rendered on this thread.

use std::cell::Cell;

thread_local! {
    static OBSERVER: Cell<Observer> = const { Cell::new(Observer::Nobody) };
}

/// Each wants all that the one before it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Observer {
    Nobody,
    /// Whoever set a request id, or the idempotency layer.
    Basic,
    ErrorLayer,
    /// An error layer's hook, which gets each error's cause or value, whatever its level.
    Hook,
}

impl Observer {
    #[inline]
    pub fn current() -> Self {
        OBSERVER.get()
    }

    /// Watches until the result is dropped, unless the current watcher wants more.
    #[inline]
    pub(super) fn enter(self) -> Watching {
        Watching { outer: OBSERVER.replace(self.max(Self::current())) }
    }
}

#[derive(Debug)]
pub(super) struct Watching {
    outer: Observer,
}

impl Drop for Watching {
    #[inline]
    fn drop(&mut self) {
        OBSERVER.set(self.outer);
    }
}

#[inline]
pub(crate) fn is_watched() -> bool {
    Observer::current() != Observer::Nobody
}

/// Runs `work` so that its responses get their extensions, as they do under a request id.
pub fn watched<R>(work: impl FnOnce() -> R) -> R {
    let _watching = Observer::Basic.enter();
    work()
}
