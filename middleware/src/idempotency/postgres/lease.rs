//! The lease of a lent transaction: renewing our own, and ending those that have run out.

use std::sync::Arc;

use tokio::time;

use super::monitor::Backend;
use super::store::PostgresStore;
use super::tx::Tx;
use crate::idempotency::settings::Settings;
use crate::idempotency::store::{StoreError, StoreKey};
use crate::idempotency::{log, tasks};

/// A query without a statement. It counts as activity, and no setting or aborted transaction can
/// make it fail.
const HEARTBEAT: &str = "-- the handler is still running";

/// Runs until it is aborted.
pub(super) async fn keep_renewing(
    settings: Arc<Settings>,
    store: PostgresStore,
    tx: Tx,
    backend: Backend,
    key: Option<StoreKey>,
) {
    loop {
        time::sleep(settings.lease / 3).await;
        let renewal = async {
            if let Some(mut slot) = tx.try_slot()
                && let Some(transaction) = &mut *slot
                && transaction.is_idle()
            {
                return transaction.query(HEARTBEAT).await.map(drop).map_err(StoreError::new);
            }
            store.0.sweeper.ensure_running(settings.lease);
            store.0.monitor.show_life(backend, key.as_ref(), settings.lease).await?;
            // The handler may be waiting for a lock that a frozen instance holds.
            store.search_for_frozen_blockers(&settings);
            Ok(())
        };
        if let Err(error) = settings.in_time(renewal).await {
            log::failure("renewing the lease of a transaction failed", key.as_ref(), &error);
        }
    }
}

impl PostgresStore {
    /// Ends, in the background, the transactions of frozen instances that others are waiting for.
    pub(in crate::idempotency) fn search_for_frozen_blockers(&self, settings: &Arc<Settings>) {
        if !self.0.monitor.is_search_due(settings.lease / 4) {
            return;
        }
        let (store, settings) = (self.clone(), Arc::clone(settings));
        tasks::spawn_in_context(async move {
            match settings.in_time(store.0.monitor.evict_frozen_blockers()).await {
                Ok(0) => {}
                Ok(count) => {
                    let cause = format!("it was silent for a whole lease, with {count} still open");
                    let event = "rolled back the transactions of an instance that blocked others";
                    log::failure(event, None, &StoreError::new(cause));
                }
                Err(error) => log::failure("searching for frozen instances failed", None, &error),
            }
        });
    }
}
