//! The work that goes on when a client has gone: counting it, and waiting for it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use api_error_catalog::RequestId;
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tracing::Instrument as _;

/// While a store is down, each request leaves a claim to take back. Only the first can have reached
/// it, and a store that is only overloaded must not get much more to do.
const MOST_TAKE_BACKS: usize = 32;

#[derive(Default)]
pub(super) struct Tasks {
    /// Each task holds a receiver.
    unfinished: watch::Sender<()>,
    handlers: AtomicUsize,
    take_backs: AtomicUsize,
}

/// One of a limited number, until it is dropped.
pub(super) struct TaskPermit<'a>(&'a AtomicUsize);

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

    pub(super) fn admit(&self, most: usize) -> Option<TaskPermit<'_>> {
        TaskPermit::among(&self.handlers, most)
    }

    pub(super) fn admit_take_back(&self) -> Option<TaskPermit<'_>> {
        TaskPermit::among(&self.take_backs, MOST_TAKE_BACKS)
    }
}

impl<'a> TaskPermit<'a> {
    fn among(taken: &'a AtomicUsize, most: usize) -> Option<Self> {
        let one_more = |count| (count < most).then(|| count + 1);
        taken.fetch_update(Relaxed, Relaxed, one_more).ok().map(|_| Self(taken))
    }
}

impl Drop for TaskPermit<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
