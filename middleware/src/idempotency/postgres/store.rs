//! [`PostgresStore`], and its two operations as a plain [`Store`].

use std::collections::HashSet;
use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use sqlx::{PgPool, Row as _};

use super::guarded::Server;
use super::monitor::Monitor;
use super::sql::{self, Bytea};
use super::sweeper::Sweeper;
use crate::idempotency::store::{Put, Store, StoreError, StoreKey};

/// A [`Store`] in PostgreSQL, which several instances can share. With
/// [`IdempotencyLayer::transactional`](crate::idempotency::IdempotencyLayer::transactional), it
/// commits each key together with the handler's writes.
///
/// It uses the table `idempotency_records` that the pool's `search_path` finds, and removes expired
/// rows by itself. It works through PgBouncer's transaction mode.
///
/// ```no_run
/// use api_error_catalog_middleware::idempotency::{PostgresStore, sqlx};
///
/// # async fn example() -> sqlx::Result<()> {
/// let store = PostgresStore::new(sqlx::PgPool::connect("postgres://localhost/orders").await?);
/// store.create_table().await?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct PostgresStore(pub(super) Arc<Shared>);

pub(super) struct Shared {
    pub(super) pool: PgPool,
    pub(super) sweeper: Sweeper,
    pub(super) monitor: Monitor,
    pub(super) server: OnceLock<Server>,
    /// Shows whether the queue for the pool is moving.
    pub(super) transactions_begun: AtomicU64,
    /// The keys that our own transactions hold. Their repeats need no connection to be answered.
    pub(super) held_keys: Mutex<HashSet<StoreKey>>,
}

impl PostgresStore {
    /// The statements that create the table and its index, for a migration of your own.
    pub const SCHEMA: &'static str = sql::SCHEMA;

    /// Makes a store that takes its connections from `pool`.
    ///
    /// Under a transactional layer it may open one more, with the pool's settings. It needs that one
    /// to renew leases and to end sessions while the whole pool is busy.
    pub fn new(pool: PgPool) -> Self {
        Self(Arc::new(Shared {
            sweeper: Sweeper::new(pool.clone()),
            monitor: Monitor::new(pool.clone()),
            pool,
            server: OnceLock::new(),
            transactions_begun: AtomicU64::new(0),
            held_keys: Mutex::default(),
        }))
    }

    /// Creates the table unless it exists. Several instances may do so at once.
    ///
    /// # Errors
    ///
    /// If the database cannot be reached, or refuses.
    pub async fn create_table(&self) -> sqlx::Result<()> {
        // Even with `IF NOT EXISTS`, the statements need the owner's rights and wait for writers.
        let exists = sqlx::raw_sql(sql::TABLE_EXISTS).fetch_one(&self.0.pool).await?;
        if !exists.try_get(0)? {
            sqlx::raw_sql(sql::create_table()).execute(&self.0.pool).await?;
        }
        Ok(())
    }

    async fn try_put(
        &self,
        key: &StoreKey,
        claim: &[u8],
        record: &[u8],
        time_to_live: Duration,
    ) -> sqlx::Result<Option<Put>> {
        let row = if record == claim {
            let put = sql::put(key, claim, Bytea::Literal(claim), time_to_live);
            // All of the reply is read, because the commit may fail after the row has come.
            let rows = sqlx::raw_sql(sql::on_its_own(&put)).fetch_all(&self.0.pool).await?;
            rows.into_iter().next().ok_or(sqlx::Error::RowNotFound)?
        } else {
            let put = sqlx::query(sql::put(key, claim, Bytea::Bound, time_to_live));
            let mut transaction = self.0.pool.begin_with(sql::begin_own()).await?;
            let row = put.bind(record).persistent(false).fetch_one(&mut *transaction).await?;
            transaction.commit().await?;
            row
        };
        let (other, is_stored): (Option<Vec<u8>>, bool) = (row.try_get(0)?, row.try_get(1)?);
        Ok(is_stored.then_some(Put::Stored).or(other.map(|other| Put::Occupied(other.into()))))
    }
}

impl Store for PostgresStore {
    async fn put(
        &self,
        key: &StoreKey,
        claim: &[u8],
        record: &[u8],
        time_to_live: Duration,
    ) -> Result<Put, StoreError> {
        self.0.sweeper.ensure_running(time_to_live);
        // A try fails only if another request has just written the row. The next try sees that row.
        loop {
            let tried = self.try_put(key, claim, record, time_to_live).await;
            if let Some(put) = tried.map_err(StoreError::new)? {
                return Ok(put);
            }
        }
    }

    async fn release(&self, key: &StoreKey, claim: &[u8]) -> Result<(), StoreError> {
        let release = sqlx::raw_sql(sql::on_its_own(&sql::release(key, claim)));
        release.execute(&self.0.pool).await.map(drop).map_err(StoreError::new)
    }
}

impl fmt::Debug for PostgresStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PostgresStore").field("pool", &self.0.pool).finish_non_exhaustive()
    }
}
