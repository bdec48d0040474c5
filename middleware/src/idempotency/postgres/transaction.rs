//! The steps of a lent transaction.
//!
//! A key is held by an advisory lock, which ends with the transaction and makes no repeat wait. The
//! promise rests on the table's primary key alone: of two runs, only one can commit its record.

use std::collections::HashSet;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{MutexGuard, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use sqlx::postgres::PgRow;
use sqlx::{FromRow, PgTransaction, Row as _};

use super::sql;
use super::store::PostgresStore;
use super::tx::Loan;
use crate::idempotency::store::{Store as _, StoreError, StoreKey};

const SIGN_OF_LIFE: &str = "alive";

/// A transaction that has begun.
pub(crate) struct Open {
    store: PostgresStore,
    loan: Loan,
    held: Option<StoreKey>,
}

pub(crate) enum Found {
    /// The transaction holds the key.
    Vacant,
    Locked,
    Record(Bytes),
}

impl PostgresStore {
    pub(crate) async fn begin(&self, loan: Loan) -> Result<Open, StoreError> {
        let transaction = self.0.pool.begin().await.map_err(StoreError::new)?;
        self.0.lent.fetch_add(1, Relaxed);
        *loan.slot().await = Some(transaction);
        Ok(Open { store: self.clone(), loan, held: None })
    }

    pub(crate) fn lent_so_far(&self) -> u64 {
        self.0.lent.load(Relaxed)
    }

    pub(crate) fn is_running_here(&self, key: &StoreKey) -> bool {
        self.held().contains(key)
    }

    fn held(&self) -> MutexGuard<'_, HashSet<StoreKey>> {
        self.0.held.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Open {
    pub(crate) async fn claim(&mut self, key: &StoreKey) -> Result<Found, StoreError> {
        let mut rows = self.query(sql::lock_and_look(key)).await?.into_iter();
        let lock =
            rows.next().ok_or(sqlx::Error::RowNotFound).and_then(|row| FromRow::from_row(&row));
        let (has_lock, is_strict): (bool, bool) = lock.map_err(StoreError::new)?;
        if is_strict && (!has_lock || self.query(sql::reserve(key)).await?.is_empty()) {
            rows = self.query(sql::look(key)).await?.into_iter();
        }
        if let Some(row) = rows.next() {
            let record: Vec<u8> = row.try_get(0).map_err(StoreError::new)?;
            return Ok(Found::Record(record.into()));
        }
        if !has_lock {
            return Ok(Found::Locked);
        }
        self.store.held().insert(*self.held.insert(*key));
        Ok(Found::Vacant)
    }

    /// Rolls back the transaction that has locked `key`, if its instance is frozen or cut off.
    /// PostgreSQL would keep it for hours. Returns whether it did.
    pub(crate) async fn evict_if_silent(
        &self,
        key: &StoreKey,
        lease: Duration,
    ) -> Result<bool, StoreError> {
        let evicted = self.query(sql::evict(key, &key.companion(SIGN_OF_LIFE), lease)).await?;
        Ok(!evicted.is_empty())
    }

    /// Keeps this transaction from being evicted for a lease. While the handler has the connection,
    /// that takes another one.
    pub(crate) async fn show_life(
        &self,
        key: &StoreKey,
        lease: Duration,
    ) -> Result<(), StoreError> {
        if let Some(mut slot) = self.loan.try_slot()
            && let Some(transaction) = &mut *slot
        {
            // An aborted transaction refuses it, and is heard all the same.
            _ = run_anything(transaction).await;
            return Ok(());
        }
        self.store.put(&key.companion(SIGN_OF_LIFE), &[], &[], lease).await.map(drop)
    }

    /// Returns `false` if the key has got a record meanwhile.
    pub(crate) async fn record(
        &self,
        key: &StoreKey,
        record: &[u8],
        retention: Duration,
    ) -> Result<bool, StoreError> {
        self.store.0.sweeper.expect(retention);
        let insert = sqlx::query(sql::record(key, retention)).bind(record).persistent(false);
        let inserted = insert.execute(&mut **open(&mut *self.loan.slot().await)?).await;
        Ok(inserted.map_err(StoreError::new)?.rows_affected() == 1)
    }

    /// `COMMIT` reports no error for an aborted transaction, but any other statement does.
    pub(crate) async fn check_not_aborted(&self) -> Result<(), StoreError> {
        run_anything(open(&mut *self.loan.slot().await)?).await.map_err(StoreError::new)
    }

    pub(crate) async fn commit(self) -> Result<(), StoreError> {
        self.take().await?.commit().await.map_err(StoreError::new)
    }

    pub(crate) async fn roll_back(self) -> Result<(), StoreError> {
        self.take().await?.rollback().await.map_err(StoreError::new)
    }

    async fn take(&self) -> Result<PgTransaction<'static>, StoreError> {
        self.loan.slot().await.take().ok_or_else(ended)
    }

    async fn query(&self, text: sql::Sql) -> Result<Vec<PgRow>, StoreError> {
        let mut slot = self.loan.slot().await;
        sqlx::raw_sql(text).fetch_all(&mut **open(&mut slot)?).await.map_err(StoreError::new)
    }
}

impl Drop for Open {
    fn drop(&mut self) {
        if let Some(key) = &self.held {
            self.store.held().remove(key);
        }
    }
}

async fn run_anything(transaction: &mut PgTransaction<'static>) -> sqlx::Result<()> {
    sqlx::raw_sql("SELECT 1").execute(&mut **transaction).await.map(drop)
}

fn open<'a>(
    slot: &'a mut Option<PgTransaction<'static>>,
) -> Result<&'a mut PgTransaction<'static>, StoreError> {
    slot.as_mut().ok_or_else(ended)
}

fn ended() -> StoreError {
    StoreError::new("the transaction has ended")
}
