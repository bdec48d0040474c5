//! A transaction, as a handler holds it.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use sqlx::PgConnection;
use tokio::runtime::Handle;
use tokio::sync::{Mutex, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard};

use super::guarded::GuardedTransaction;

type Slot = Option<GuardedTransaction>;
pub(super) type SlotGuard<'a> = MutexGuard<'a, Slot>;

/// A request's database transaction, under
/// [`IdempotencyLayer::transactional`](crate::idempotency::IdempotencyLayer::transactional).
///
/// A handler finds it in the request's extensions. The layer commits it if the handler succeeds,
/// and rolls it back otherwise.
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
    /// Returns the transaction's connection. The result is a lock guard, so a second call waits
    /// until the first result is dropped. sqlx's `begin` on the connection makes a savepoint.
    ///
    /// # Panics
    ///
    /// If the handler has already returned. That can happen to a clone in a spawned task or in a
    /// streamed body.
    pub async fn connection(&self) -> impl DerefMut<Target = PgConnection> + Send + Sync + use<> {
        ConnectionGuard(OwnedMutexGuard::map(Arc::clone(&self.0).lock_owned().await, |slot| {
            slot.as_mut().expect("a `Tx` cannot be used after its handler has answered")
        }))
    }

    /// Returns `None` while someone else has the connection.
    pub(super) fn try_slot(&self) -> Option<SlotGuard<'_>> {
        self.0.try_lock().ok()
    }
}

impl fmt::Debug for Tx {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tx").finish_non_exhaustive()
    }
}

struct ConnectionGuard(OwnedMappedMutexGuard<Slot, GuardedTransaction>);

impl Deref for ConnectionGuard {
    type Target = PgConnection;

    fn deref(&self) -> &PgConnection {
        self.0.connection()
    }
}

impl DerefMut for ConnectionGuard {
    fn deref_mut(&mut self) -> &mut PgConnection {
        self.0.borrow_for_handler()
    }
}

/// The layer's end of a [`Tx`]. Dropping it closes a connection that is still there, however many
/// clones the handler has kept.
#[derive(Default)]
pub(crate) struct Loan(Arc<Mutex<Slot>>);

impl Loan {
    pub(crate) fn tx(&self) -> Tx {
        Tx(Arc::clone(&self.0))
    }

    pub(super) async fn slot(&self) -> SlotGuard<'_> {
        self.0.lock().await
    }

    /// Moves the transaction out of the reach of every [`Tx`], which a spawned task may still hold.
    pub(super) async fn recall(&mut self) {
        let transaction = self.slot().await.take();
        self.0 = Arc::new(Mutex::new(transaction));
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Ok(mut slot) = self.0.try_lock() {
            *slot = None;
        } else if let Ok(runtime) = Handle::try_current() {
            let slot = Arc::clone(&self.0);
            runtime.spawn(async move { *slot.lock().await = None });
        }
    }
}
