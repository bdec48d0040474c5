//! The work that goes on when a client has gone: counting it, and waiting for it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use api_error_catalog::RequestId;
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tracing::Instrument as _;

#[derive(Default)]
pub(super) struct Tasks {
    /// Each task holds a receiver.
    unfinished: watch::Sender<()>,
    handlers: AtomicUsize,
}

/// A handler's place under `max_running`.
pub(super) struct Place<'a>(&'a AtomicUsize);

impl Tasks {
    /// Spawns a task that has the current request id and span.
    pub(super) fn spawn<T: Send + 'static>(
        &self,
        task: impl Future<Output = T> + Send + 'static,
    ) -> JoinHandle<T> {
        let unfinished = self.unfinished.subscribe();
        let counted = async move {
            let _unfinished = unfinished;
            task.await
        };
        tokio::spawn(RequestId::propagate(counted).in_current_span())
    }

    pub(super) async fn drain(&self) {
        self.unfinished.closed().await;
    }

    pub(super) fn admit(&self, most: usize) -> Option<Place<'_>> {
        let one_more = |running| (running < most).then(|| running + 1);
        self.handlers.try_update(Relaxed, Relaxed, one_more).ok().map(|_| Place(&self.handlers))
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
