//! What goes with a request's id.

use std::cell::RefCell;
use std::sync::Arc;

use super::watch::Observer;

thread_local! {
    static PATH: RefCell<Option<Arc<str>>> = const { RefCell::new(None) };
}

/// The request's path as it was sent, without its query.
pub(crate) fn request_path() -> Option<Arc<str>> {
    PATH.try_with(|path| path.borrow().clone()).unwrap_or(None)
}

/// Runs `work` as if for a request of which only the path is known.
pub(crate) fn with_only_path<R>(path: &'static str, work: impl FnOnce() -> R) -> R {
    let _entered = RequestContext { path: Some(path.into()), watcher: Observer::Nobody }.enter();
    work()
}

#[derive(Debug, Clone)]
pub struct RequestContext {
    /// `None` where no envelope has a place for it.
    pub path: Option<Arc<str>>,
    pub watcher: Observer,
}

impl RequestContext {
    pub(crate) fn current() -> Self {
        Self { path: request_path(), watcher: Observer::current() }
    }

    /// They are the current ones until the result is dropped.
    #[inline]
    pub(crate) fn enter(&self) -> impl Sized + use<> {
        let path = self.path.as_ref().map(|path| OuterPath(replace_path(Some(Arc::clone(path)))));
        (path, self.watcher.enter())
    }
}

struct OuterPath(Option<Arc<str>>);

impl Drop for OuterPath {
    #[inline]
    fn drop(&mut self) {
        replace_path(self.0.take());
    }
}

fn replace_path(path: Option<Arc<str>>) -> Option<Arc<str>> {
    PATH.try_with(|current| current.replace(path)).unwrap_or(None)
}
