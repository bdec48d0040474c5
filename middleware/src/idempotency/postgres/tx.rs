//! A transaction, as a handler holds it.

use std::fmt;
use std::ops::DerefMut;
use std::sync::Arc;

use sqlx::{PgConnection, PgTransaction};
use tokio::runtime::Handle;
use tokio::sync::{Mutex, MutexGuard, OwnedMutexGuard};

type Slot = Option<PgTransaction<'static>>;

/// The transaction that
/// [`IdempotencyLayer::transactional`](crate::idempotency::IdempotencyLayer::transactional) lends
/// to a request, as one of its extensions. The layer commits it or rolls it back.
///
/// ```
/// use api_error_catalog_middleware::idempotency::{Tx, sqlx};
///
/// async fn empty_cart(tx: &Tx, cart: i64) -> sqlx::Result<()> {
///     let delete = sqlx::query("DELETE FROM items WHERE cart = $1").bind(cart);
///     delete.execute(&mut *tx.connection().await).await?;
///     Ok(())
/// }
/// ```
#[derive(Clone)]
pub struct Tx(Arc<Mutex<Slot>>);

impl Tx {
    /// The connection that the transaction is on. It is a lock: a second call waits until the
    /// first one's result is dropped. sqlx's `begin` on it makes a savepoint.
    ///
    /// # Panics
    ///
    /// If the transaction has ended, as it has for a clone that outlives its handler.
    pub async fn connection(&self) -> impl DerefMut<Target = PgConnection> + Send + Sync + use<> {
        OwnedMutexGuard::map(Arc::clone(&self.0).lock_owned().await, |slot| {
            slot.as_deref_mut().expect("a `Tx` cannot be used after its handler has answered")
        })
    }
}

impl fmt::Debug for Tx {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tx").finish_non_exhaustive()
    }
}

/// The layer's end of a [`Tx`]. Dropping it rolls back, however many clones the handler has kept.
#[derive(Default)]
pub(crate) struct Loan(Arc<Mutex<Slot>>);

impl Loan {
    pub(crate) fn tx(&self) -> Tx {
        Tx(Arc::clone(&self.0))
    }

    pub(super) async fn slot(&self) -> MutexGuard<'_, Slot> {
        self.0.lock().await
    }

    /// Returns `None` while the handler has the connection.
    pub(super) fn try_slot(&self) -> Option<MutexGuard<'_, Slot>> {
        self.0.try_lock().ok()
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Some(mut slot) = self.try_slot() {
            *slot = None;
        } else if let Ok(runtime) = Handle::try_current() {
            let slot = Arc::clone(&self.0);
            runtime.spawn(async move { *slot.lock().await = None });
        }
    }
}
