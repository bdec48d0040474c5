//! The steps of a request's transaction: begin, claim the key, lend, record, and end.
//!
//! A key is held by an advisory lock, which ends with the transaction and makes no repeat wait. The
//! promise rests on the table's primary key alone: of two runs, only one can commit its record.

use std::collections::HashSet;
use std::pin::pin;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, MutexGuard, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use sqlx::Row as _;
use sqlx::postgres::PgRow;
use tokio::runtime::Handle;
use tokio::task::AbortHandle;
use tokio::time;

use super::checkout::Checkout;
use super::guarded::{GuardedTransaction, Identity, Server, only_row};
use super::lease;
use super::monitor::Backend;
use super::sql::{self, Bytea, Sql};
use super::store::PostgresStore;
use super::tx::{Loan, SlotGuard};
use crate::idempotency::settings::Settings;
use crate::idempotency::store::{StoreError, StoreKey};
use crate::idempotency::{log, tasks};

/// How long a rollback waits for a statement that the handler has abandoned, before it ends the
/// session. A short statement finishes within this time, and its connection can be used again.
const ABANDONED_STATEMENT_GRACE: Duration = Duration::from_millis(100);

/// Dropping it rolls back in the background.
pub(crate) struct OpenTransaction {
    settings: Arc<Settings>,
    store: PostgresStore,
    /// `None` once the transaction has ended.
    loan: Option<Loan>,
    held_key: Option<StoreKey>,
    /// Known from the first query on.
    backend: Option<Backend>,
    renewals: Option<AbortHandle>,
}

pub(crate) enum KeyState {
    /// The key was free, and this transaction holds it.
    Claimed,
    /// Another transaction holds it.
    Locked,
    Recorded(Bytes),
}

struct KeyLock {
    is_held: bool,
    /// Stricter than `READ COMMITTED`.
    is_isolation_strict: bool,
}

impl PostgresStore {
    pub(in crate::idempotency) async fn begin(
        &self,
        settings: &Arc<Settings>,
        loan: Loan,
    ) -> sqlx::Result<OpenTransaction> {
        let mut connection = Checkout::acquire(&self.0.pool).await?;
        let server = match self.0.server.get() {
            Some(&server) => server,
            None => {
                let server = Server::probe(&mut connection).await?;
                *self.0.server.get_or_init(|| server)
            }
        };
        *loan.slot().await = Some(GuardedTransaction::begin(connection, server).await?);
        self.0.transactions_begun.fetch_add(1, Relaxed);
        Ok(OpenTransaction {
            settings: Arc::clone(settings),
            store: self.clone(),
            loan: Some(loan),
            held_key: None,
            backend: None,
            renewals: None,
        })
    }

    pub(crate) fn transactions_begun(&self) -> u64 {
        self.0.transactions_begun.load(Relaxed)
    }

    pub(crate) fn is_running_here(&self, key: &StoreKey) -> bool {
        self.held_keys().contains(key)
    }

    fn held_keys(&self) -> MutexGuard<'_, HashSet<StoreKey>> {
        self.0.held_keys.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl OpenTransaction {
    /// Call this first, or [`Self::register_without_key`].
    pub(crate) async fn claim(&mut self, key: &StoreKey) -> Result<KeyState, StoreError> {
        let lock = self.register(Some(key)).await?;
        let is_reserved = lock.is_held
            && lock.is_isolation_strict
            && !self.query_with_key(Some(key), sql::reserve).await?.is_empty();
        if !is_reserved && let Some(row) = self.query_with_key(Some(key), sql::look).await?.pop() {
            let record: Vec<u8> = row.try_get(0).map_err(StoreError::new)?;
            return Ok(KeyState::Recorded(record.into()));
        }
        if !lock.is_held {
            return Ok(KeyState::Locked);
        }
        self.store.held_keys().insert(*self.held_key.insert(*key));
        Ok(KeyState::Claimed)
    }

    pub(crate) async fn register_without_key(&mut self) -> Result<(), StoreError> {
        self.register(None).await.map(drop)
    }

    async fn register(&mut self, key: Option<&StoreKey>) -> Result<KeyLock, StoreError> {
        let (instance, lease) = (self.store.0.monitor.instance, self.settings.lease);
        let rows = self.query_with_key(key, |key| sql::register(key, instance, lease)).await?;
        let read = |row: &PgRow| {
            let (is_held, is_isolation_strict) =
                (row.try_get("has_lock")?, row.try_get("is_strict")?);
            let lock = KeyLock { is_held, is_isolation_strict };
            Ok((lock, Backend::from_row(row)?, Identity::from_row(row)?))
        };
        let (lock, backend, identity) = only_row(&rows).and_then(read).map_err(StoreError::new)?;
        self.backend = Some(backend);
        present(&mut *self.slot().await?)?.remember_identity(identity);
        Ok(lock)
    }

    /// Rolls back the transaction that has locked `key`, if its instance is frozen or cut off.
    /// PostgreSQL would keep it for hours. Returns whether it did.
    pub(crate) async fn evict_if_silent(&self, key: &StoreKey) -> Result<bool, StoreError> {
        let evict = sql::evict_key_holder(key, self.settings.lease);
        let evicted = present(&mut *self.slot().await?)?.query(evict).await;
        Ok(!evicted.map_err(StoreError::new)?.is_empty())
    }

    /// Makes the transaction ready for the handler, and renews its lease from here on.
    pub(crate) async fn lend(&mut self) -> Result<(), StoreError> {
        let loan = self.loan.as_ref().ok_or_else(ended)?;
        let backend = self.backend.expect("the transaction is registered before it is lent");
        present(&mut *loan.slot().await)?.prepare_for_handler().await.map_err(StoreError::new)?;
        let (settings, store) = (Arc::clone(&self.settings), self.store.clone());
        let renewals = lease::keep_renewing(settings, store, loan.tx(), backend, self.held_key);
        self.renewals = Some(self.settings.tasks.spawn(renewals).abort_handle());
        Ok(())
    }

    /// Takes the transaction back from the handler. Fails if it must not be committed.
    pub(crate) async fn take_back(&mut self) -> Result<(), StoreError> {
        self.stop_renewing();
        let loan = self.loan.as_mut().ok_or_else(ended)?;
        loan.recall().await;
        present(&mut *loan.slot().await)?.check_after_handler().await
    }

    /// Returns `false` if the key has got a record meanwhile.
    pub(crate) async fn record(&self, key: &StoreKey, record: &[u8]) -> Result<bool, StoreError> {
        let retention = self.settings.retention;
        self.store.0.sweeper.ensure_running(retention);
        let mut slot = self.slot().await?;
        let transaction = present(&mut slot)?;
        let insert = sqlx::query(sql::RECORD).persistent(transaction.server().is_direct);
        let insert = insert.bind(key.as_bytes()).bind(record).bind(retention.as_secs_f64());
        let inserted = insert.execute(transaction.connection_mut()).await;
        Ok(inserted.map_err(StoreError::new)?.rows_affected() == 1)
    }

    pub(crate) async fn commit(mut self) -> Result<(), StoreError> {
        let transaction = self.loan.take().ok_or_else(ended)?.slot().await.take();
        transaction.ok_or_else(ended)?.commit().await.map_err(StoreError::new)
    }

    /// Await it before answering, so that a prompt retry finds the key free.
    pub(crate) async fn roll_back(mut self) {
        if let Some(rollback) = self.start_rollback() {
            rollback.await;
        }
    }

    /// A rollback that fails or takes too long closes the connection, which has the same effect.
    fn start_rollback(&mut self) -> Option<impl Future<Output = ()> + use<>> {
        self.stop_renewing();
        let loan = self.loan.take()?;
        let (settings, store) = (Arc::clone(&self.settings), self.store.clone());
        let backend = self.backend;
        Some(async move { _ = settings.in_time(roll_back(&settings, store, loan, backend)).await })
    }

    fn stop_renewing(&mut self) {
        if let Some(renewals) = self.renewals.take() {
            renewals.abort();
        }
    }

    async fn query_with_key(
        &self,
        key: Option<&StoreKey>,
        statement: impl FnOnce(Bytea<'_>) -> Sql,
    ) -> Result<Vec<PgRow>, StoreError> {
        let mut slot = self.slot().await?;
        present(&mut slot)?.query_with_key(key, statement).await.map_err(StoreError::new)
    }

    async fn slot(&self) -> Result<SlotGuard<'_>, StoreError> {
        Ok(self.loan.as_ref().ok_or_else(ended)?.slot().await)
    }
}

impl Drop for OpenTransaction {
    fn drop(&mut self) {
        if let Some(key) = &self.held_key {
            self.store.held_keys().remove(key);
        }
        if let Some(rollback) = self.start_rollback()
            && let Ok(runtime) = Handle::try_current()
        {
            runtime.spawn(rollback);
        }
    }
}

async fn roll_back(
    settings: &Arc<Settings>,
    store: PostgresStore,
    loan: Loan,
    backend: Option<Backend>,
) -> Result<(), StoreError> {
    let mut idle = pin!(async {
        let mut transaction = loan.slot().await.take().ok_or_else(ended)?;
        transaction.wait_until_idle().await.map(|()| transaction).map_err(StoreError::new)
    });
    let transaction = match (time::timeout(ABANDONED_STATEMENT_GRACE, &mut idle).await, backend) {
        (Ok(transaction), _) => transaction?,
        (Err(_), None) => idle.await?,
        (Err(_), Some(backend)) => {
            let settings = Arc::clone(settings);
            tasks::spawn_in_context(async move {
                if let Err(error) = settings.in_time(store.0.monitor.terminate(backend)).await {
                    log::failure("ending an abandoned statement failed", None, &error);
                }
            });
            // This fails when the session has ended, and has released its locks. If the statement
            // finishes first, the signal may still be on its way.
            let mut transaction = idle.await?;
            transaction.forbid_reuse();
            transaction
        }
    };
    transaction.roll_back().await.map_err(StoreError::new)
}

fn present(slot: &mut Option<GuardedTransaction>) -> Result<&mut GuardedTransaction, StoreError> {
    slot.as_mut().ok_or_else(ended)
}

fn ended() -> StoreError {
    StoreError::new("the transaction has ended")
}
