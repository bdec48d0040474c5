//! The work that goes on when a client has gone: counting it, and waiting for it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use api_error_catalog::RequestId;
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tracing::Instrument as _;

/// While a store is down, each request leaves a claim to take back. Only the first few can have reached
/// the store, and retrying all of them would add to the load of one that is merely slow.
const MOST_TAKE_BACKS: usize = 32;

#[derive(Default)]
pub(super) struct Tasks {
    /// Each task holds a receiver.
    unfinished: watch::Sender<()>,
    handlers: AtomicUsize,
    take_backs: AtomicUsize,
}

/// Counts against a limit until it is dropped.
pub(super) struct TaskPermit<'a>(&'a AtomicUsize);

/// Spawns a task that has the current request id and span.
pub(super) fn spawn_in_context<T: Send + 'static>(
    task: impl Future<Output = T> + Send + 'static,
) -> JoinHandle<T> {
    tokio::spawn(RequestId::propagate(task).in_current_span())
}

impl Tasks {
    /// Spawns a task that `drain` waits for.
    pub(super) fn spawn<T: Send + 'static>(
        &self,
        task: impl Future<Output = T> + Send + 'static,
    ) -> JoinHandle<T> {
        let unfinished = self.unfinished.subscribe();
        let counted = async move {
            let _unfinished = unfinished;
            task.await
        };
        spawn_in_context(counted)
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
