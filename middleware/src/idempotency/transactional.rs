//! Serving a request in a transaction, which commits the key together with the handler's writes.

use std::future;
use std::panic::{self, AssertUnwindSafe};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use api_error_catalog::__private::Cause;
use api_error_catalog::Entry;
use http::{Request, Response};
use tokio::time;

use super::answer::{self, Answer, Keyed};
use super::error::IdempotencyError;
use super::postgres::{KeyState, Loan, OpenTransaction, PostgresStore};
use super::settings::Settings;
use super::store::{StoreError, StoreKey};
use super::{handler, log, record};
use crate::error_layer::report::DetachedReporter;

pub(super) struct Transactional {
    settings: Arc<Settings>,
    store: PostgresStore,
    loan: Loan,
}

impl Transactional {
    /// Returns `None` unless the layer is transactional.
    pub(super) fn of(settings: &Arc<Settings>) -> Option<Self> {
        let store = settings.transactional_store.clone()?;
        Some(Self { settings: Arc::clone(settings), store, loan: Loan::default() })
    }

    pub(super) fn with_tx<B>(&self, mut request: Request<B>) -> Request<B> {
        request.extensions_mut().insert(self.loan.tx());
        request
    }

    /// No retry could find this request's outcome, so a client that disconnects rolls it back.
    pub(super) async fn serve_unkeyed<B, E>(
        self,
        handler: impl Future<Output = Answer<B, E>>,
    ) -> Answer<B, E> {
        let settings = Arc::clone(&self.settings);
        let lent = async {
            let mut transaction = self.begin().await?;
            settings.in_time(transaction.register_without_key()).await?;
            settings.in_time(transaction.lend()).await.map(|()| transaction)
        };
        let transaction = match lent.await {
            Ok(transaction) => transaction,
            Err(error) => {
                log::failure("beginning a transaction failed", None, &error);
                return Ok(answer::refusal(&settings, IdempotencyError::Unavailable));
            }
        };
        // A handler that has panicked may still hold the connection, so it is dropped first.
        let answer = {
            let mut handler = pin!(handler);
            future::poll_fn(|context| {
                let poll = AssertUnwindSafe(|| handler.as_mut().poll(context));
                panic::catch_unwind(poll).unwrap_or_else(|payload| {
                    Poll::Ready(Ok(handler::after_panic(&*payload, settings.catalog)))
                })
            })
            .await
        };
        finish(&settings, transaction, None, answer).await
    }

    pub(super) async fn serve<B: Send + 'static, E: Send + 'static>(
        self,
        request: Keyed,
        reporter: DetachedReporter,
        handler: impl Future<Output = Answer<B, E>> + Send + 'static,
    ) -> Answer<B, E> {
        let (settings, key) = (Arc::clone(&self.settings), &request.key);
        let in_progress = || Ok(answer::refusal(&settings, IdempotencyError::InProgress));
        if self.store.is_running_here(key) {
            return in_progress();
        }
        // Nothing has run yet, so a client that disconnects may still leave the pool's queue.
        let claimed = async {
            let mut transaction = self.begin().await?;
            settings.in_time(transaction.claim(key)).await.map(|state| (transaction, state))
        };
        match claimed.await {
            Ok((transaction, KeyState::Claimed)) => {
                let work = first_run(Arc::clone(&settings), transaction, request, handler);
                handler::detach(&settings, reporter, Box::pin(work)).await
            }
            Ok((transaction, KeyState::Locked)) => {
                evict_if_silent(&settings, &transaction, key).await;
                in_progress()
            }
            Ok((_, KeyState::Recorded(record))) => Ok(answer::repeat(&settings, &request, record)),
            Err(error) => Ok(answer::not_claimed(&settings, key, &error)),
        }
    }

    /// A queue for the pool is no failure of the store, so the timeout counts only while the queue
    /// stands still. The pool's own `acquire_timeout` bounds the whole wait.
    async fn begin(self) -> Result<OpenTransaction, StoreError> {
        let Self { settings, store, loan } = self;
        let mut begin = pin!(store.begin(&settings, loan));
        let error = loop {
            let before = store.transactions_begun();
            match time::timeout(settings.store_timeout, &mut begin).await {
                Ok(Err(error @ sqlx::Error::PoolTimedOut)) => break StoreError::new(error),
                Ok(begun) => return begun.map_err(StoreError::new),
                Err(_) if store.transactions_begun() != before => {}
                Err(_) => break settings.too_slow(),
            }
        };
        // The pool may be full of queries that wait for a frozen instance's lock.
        store.search_for_frozen_blockers(&settings);
        Err(error)
    }
}

async fn evict_if_silent(settings: &Settings, transaction: &OpenTransaction, key: &StoreKey) {
    match settings.in_time(transaction.evict_if_silent(key)).await {
        Ok(false) => {}
        Ok(true) => {
            let cause = StoreError::new("its instance was silent for a whole lease");
            log::failure("rolled back the first run of an idempotency key", Some(key), &cause);
        }
        Err(error) => log::failure("checking the lease of a transaction failed", Some(key), &error),
    }
}

async fn first_run<B: Send + 'static, E: Send + 'static>(
    settings: Arc<Settings>,
    mut transaction: OpenTransaction,
    request: Keyed,
    handler: impl Future<Output = Answer<B, E>> + Send + 'static,
) -> Answer<B, E> {
    let Some(permit) = settings.tasks.admit(settings.max_running) else {
        transaction.roll_back().await;
        return Ok(answer::past_max_running(&settings, &request.key));
    };
    if let Err(error) = settings.in_time(transaction.lend()).await {
        transaction.roll_back().await;
        return Ok(answer::not_claimed(&settings, &request.key, &error));
    }
    let ended = settings.tasks.spawn(handler).await;
    drop(permit);
    let answer =
        ended.unwrap_or_else(|failure| Ok(handler::after_failed_task(failure, settings.catalog)));
    finish(&settings, transaction, Some(&request), answer).await
}

/// Some envelopes send their errors with a 200, and so does gRPC.
fn is_success<B>(response: &Response<B>) -> bool {
    response.status().as_u16() < 400
        && response.extensions().get::<&'static Entry>().is_none()
        && response.headers().get_all("grpc-status").iter().all(|status| status == "0")
}

/// Commits a success and rolls back anything else. Returns what the client gets.
async fn finish<B, E>(
    settings: &Settings,
    mut transaction: OpenTransaction,
    request: Option<&Keyed>,
    answer: Answer<B, E>,
) -> Answer<B, E> {
    let response = match answer {
        Ok(response) if is_success(&response) => response,
        failure => {
            transaction.roll_back().await;
            return failure;
        }
    };
    let record = request.map(|Keyed { key, fingerprint }| {
        let record = record::response(fingerprint, &response);
        (key, record.unwrap_or_else(|| record::not_kept(fingerprint, response.status())))
    });
    let may_commit = async {
        settings.in_time(transaction.take_back()).await?;
        let Some((key, record)) = record else { return Ok(true) };
        settings.in_time(transaction.record(key, &record)).await
    };
    let failed = |what: &str, cause: StoreError| {
        let cause = Cause::named(None, format!("{what}: {}", Cause::of(&cause)));
        Ok(answer::internal_error(settings.catalog, Some(cause)))
    };
    match may_commit.await {
        Ok(true) => match settings.in_time(transaction.commit()).await {
            Ok(()) => Ok(response),
            Err(error) => failed("the commit failed, or its outcome is unknown", error),
        },
        // A layer that is not transactional has claimed the key. The retry gets its outcome.
        Ok(false) => {
            transaction.roll_back().await;
            Ok(answer::refusal(settings, IdempotencyError::InProgress))
        }
        Err(error) => {
            transaction.roll_back().await;
            failed("the handler succeeded, but its transaction was rolled back", error)
        }
    }
}
