//! Telling live transactions from frozen ones, and ending sessions.
//!
//! This work matters most when every connection of the pool is waiting for a lock. So it runs on
//! one spare connection, which is opened when it is first needed.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use sqlx::postgres::PgRow;
use sqlx::{PgPool, Row as _};
use tokio::time::Instant;
use uuid::Uuid;

use super::checkout::Checkout;
use super::sql::{self, Sql};
use crate::idempotency::store::{StoreError, StoreKey};

const SPARE_IDLE_TIMEOUT: Duration = Duration::from_secs(60);

pub(super) struct Monitor {
    pool: PgPool,
    spare: OnceLock<PgPool>,
    /// Marks this store's transactions in `pg_locks`. It is negative, to differ from a lease there.
    pub(super) instance: i32,
    last_search: Mutex<Option<Instant>>,
}

/// A transaction, as `pg_stat_activity` shows it.
#[derive(Clone, Copy)]
pub(super) struct Backend {
    pid: i32,
    /// In microseconds. It tells this transaction from a later one in the same process.
    started: i64,
}

impl Backend {
    /// Reads a row of [`sql::register`].
    pub(super) fn from_row(row: &PgRow) -> sqlx::Result<Self> {
        Ok(Self { pid: row.try_get("pid")?, started: row.try_get("started")? })
    }
}

impl Monitor {
    pub(super) fn new(pool: PgPool) -> Self {
        let instance = Uuid::new_v4().as_fields().0.cast_signed() | i32::MIN;
        Self { pool, spare: OnceLock::new(), instance, last_search: Mutex::default() }
    }

    /// Protects a transaction for one lease, while the handler has its connection.
    pub(super) async fn show_life(
        &self,
        backend: Backend,
        key: Option<&StoreKey>,
        lease: Duration,
    ) -> Result<(), StoreError> {
        self.run(sql::show_life(backend.pid, key, lease)).await.map(drop)
    }

    /// Returns `true` at most once per `period`, as many requests may wait for the same lock.
    pub(super) fn is_search_due(&self, period: Duration) -> bool {
        let mut last = self.last_search.lock().unwrap_or_else(PoisonError::into_inner);
        let is_due = last.is_none_or(|last| last.elapsed() >= period);
        if is_due {
            *last = Some(Instant::now());
        }
        is_due
    }

    /// Rolls back the transactions of each frozen instance that blocks others. Returns how many.
    pub(super) async fn evict_frozen_blockers(&self) -> Result<usize, StoreError> {
        Ok(self.run(sql::evict_frozen_blockers()).await?.len())
    }

    /// Ends one of our own sessions. sqlx has no way to cancel a statement.
    pub(super) async fn terminate(&self, backend: Backend) -> Result<(), StoreError> {
        self.run(sql::terminate(backend.pid, backend.started)).await.map(drop)
    }

    async fn run(&self, statement: Sql) -> Result<Vec<PgRow>, StoreError> {
        // The pool's hooks may set the `search_path`, and its password may have been rotated.
        let address = || (*self.pool.connect_options()).clone();
        let spare = self.spare.get_or_init(|| {
            let options = self.pool.options().clone().min_connections(0).max_connections(1);
            options.idle_timeout(SPARE_IDLE_TIMEOUT).connect_lazy_with(address())
        });
        spare.set_connect_options(address());

        let mut connection = Checkout::acquire(spare).await.map_err(StoreError::new)?;
        let rows = sqlx::raw_sql(sql::on_its_own(&statement)).fetch_all(&mut *connection).await;
        rows.map_err(StoreError::new).inspect(|_| connection.return_to_pool())
    }
}
