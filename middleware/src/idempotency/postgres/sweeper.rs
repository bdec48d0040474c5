//! Removing expired rows.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use sqlx::PgPool;
use tokio::task::JoinHandle;
use tokio::time;

use super::sql;
use crate::idempotency::log;
use crate::idempotency::store::StoreError;

/// Small enough that no request waits long for a row's lock, or for the connection.
const BATCH: u64 = 500;
const SHORTEST_PERIOD: Duration = Duration::from_secs(1);
const LONGEST_PERIOD: Duration = Duration::from_secs(60);

/// Sweeps from the store's first write until its last clone is dropped.
pub(super) struct Sweeper {
    pool: PgPool,
    task: Mutex<Option<Task>>,
}

struct Task {
    period: Duration,
    handle: JoinHandle<()>,
}

impl Sweeper {
    pub(super) const fn new(pool: PgPool) -> Self {
        Self { pool, task: Mutex::new(None) }
    }

    /// Sweeps at least as often as rows of this lifetime expire.
    pub(super) fn ensure_running(&self, time_to_live: Duration) {
        let period = time_to_live.clamp(SHORTEST_PERIOD, LONGEST_PERIOD);
        let mut task = self.task.lock().unwrap_or_else(PoisonError::into_inner);
        if task.as_ref().is_none_or(|task| period < task.period || task.handle.is_finished()) {
            *task = Some(Task { period, handle: tokio::spawn(sweep(self.pool.clone(), period)) });
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.handle.abort();
    }
}

async fn sweep(pool: PgPool, period: Duration) {
    // An instance may not live for a whole period.
    time::sleep(SHORTEST_PERIOD).await;
    while !pool.is_closed() {
        let batch = sqlx::raw_sql(sql::on_its_own(&sql::sweep(BATCH))).execute(&pool);
        let failure = match time::timeout(LONGEST_PERIOD, batch).await {
            Ok(Ok(removed)) if removed.rows_affected() == BATCH => continue,
            Ok(Ok(_) | Err(sqlx::Error::PoolClosed)) => None,
            Ok(Err(error)) => Some(StoreError::new(error)),
            Err(elapsed) => Some(StoreError::new(elapsed)),
        };
        if let Some(cause) = failure {
            log::failure("removing expired idempotency records failed", None, &cause);
        }
        time::sleep(period).await;
    }
}
