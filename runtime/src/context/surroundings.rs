//! What goes with a request's id.

use std::cell::RefCell;
use std::sync::Arc;

use super::watch::Watcher;

thread_local! {
    static PATH: RefCell<Option<Arc<str>>> = const { RefCell::new(None) };
}

/// The request's path as it was sent, without its query.
pub(crate) fn request_path() -> Option<Arc<str>> {
    PATH.try_with(|path| path.borrow().clone()).unwrap_or(None)
}

#[derive(Debug, Clone)]
pub struct Surroundings {
    /// `None` where no envelope has a place for it.
    pub path: Option<Arc<str>>,
    pub watcher: Watcher,
}

impl Surroundings {
    pub(crate) fn current() -> Self {
        Self { path: request_path(), watcher: Watcher::current() }
    }

    #[inline]
    pub(crate) fn around<R>(&self, work: impl FnOnce() -> R) -> R {
        struct Restore(Option<Arc<str>>);

        impl Drop for Restore {
            fn drop(&mut self) {
                replace_path(self.0.take());
            }
        }

        let _restore = self.path.clone().map(|path| Restore(replace_path(Some(path))));
        self.watcher.over(work)
    }
}

fn replace_path(path: Option<Arc<str>>) -> Option<Arc<str>> {
    PATH.try_with(|current| current.replace(path)).unwrap_or(None)
}
