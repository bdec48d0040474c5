//! A request that is lent a transaction, in which its key commits with its write.

use std::convert::Infallible;
use std::future;
use std::panic::{self, AssertUnwindSafe};
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::Poll;

use api_error_catalog::__private::Cause;
use api_error_catalog::Entry;
use http::{Request, Response};
use tokio::time;

use super::answer::{self, Answer, Keyed};
use super::error::IdempotencyError;
use super::postgres::{Found, Loan, Open, PostgresStore};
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
        let store = settings.lender.clone()?;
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
        let open = match self.begin().await {
            Ok(open) => open,
            Err(error) => {
                log::failure("beginning a transaction failed", None, &error);
                return Ok(answer::refusal(&settings, IdempotencyError::Unavailable));
            }
        };
        let mut handler = pin!(handler);
        let answer = future::poll_fn(|context| {
            let polled = panic::catch_unwind(AssertUnwindSafe(|| handler.as_mut().poll(context)));
            polled.unwrap_or_else(|payload| {
                Poll::Ready(Ok(handler::after_panic(&*payload, settings.catalog)))
            })
        });
        end(&settings, open, None, answer.await).await
    }

    pub(super) async fn serve<B: Send + 'static, E: Send + 'static>(
        self,
        request: Keyed,
        witness: DetachedReporter,
        handler: impl Future<Output = Answer<B, E>> + Send + 'static,
    ) -> Answer<B, E> {
        let (settings, key) = (Arc::clone(&self.settings), &request.key);
        let in_progress = || Ok(answer::refusal(&settings, IdempotencyError::InProgress));
        if self.store.is_running_here(key) {
            return in_progress();
        }
        // Nothing has run yet, so a client that disconnects may still leave the pool's queue.
        let claimed = async {
            let mut open = self.begin().await?;
            settings.in_time(open.claim(key)).await.map(|found| (open, found))
        };
        match claimed.await {
            Ok((open, Found::Vacant)) => {
                let work = first_run(Arc::clone(&settings), open, request, handler);
                handler::detach(&settings, witness, Box::pin(work)).await
            }
            Ok((open, Found::Locked)) => {
                evict_if_silent(&settings, &open, key).await;
                in_progress()
            }
            Ok((_, Found::Record(record))) => Ok(answer::repeat(&settings, &request, record)),
            Err(error) => Ok(answer::not_claimed(&settings, key, &error)),
        }
    }

    /// A queue for the pool is no failure of the store, so the timeout counts only while it stands
    /// still. The pool's own `acquire_timeout` bounds the whole wait.
    async fn begin(self) -> Result<Open, StoreError> {
        let mut begin = pin!(self.store.begin(self.loan));
        loop {
            let before = self.store.lent_so_far();
            match time::timeout(self.settings.store_timeout, &mut begin).await {
                Ok(begun) => return begun,
                Err(_) if self.store.lent_so_far() != before => {}
                Err(_) => return Err(self.settings.too_slow()),
            }
        }
    }
}

async fn evict_if_silent(settings: &Settings, open: &Open, key: &StoreKey) {
    match settings.in_time(open.evict_if_silent(key, settings.lease)).await {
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
    open: Open,
    request: Keyed,
    handler: impl Future<Output = Answer<B, E>> + Send + 'static,
) -> Answer<B, E> {
    let Some(place) = settings.tasks.admit(settings.max_running) else {
        roll_back(&settings, open).await;
        return Ok(answer::past_max_running(&settings, &request.key));
    };
    let mut task = settings.tasks.spawn(handler);
    let ended = {
        // A renewal may wait for the very connection that the commit would give back.
        let mut renewing = pin!(keep_renewing(&settings, &open, &request.key));
        future::poll_fn(|context| match Pin::new(&mut task).poll(context) {
            Poll::Pending => renewing.as_mut().poll(context).map(|never| match never {}),
            ended => ended,
        })
        .await
    };
    drop(place);
    let answer =
        ended.unwrap_or_else(|failure| Ok(handler::after_failed_task(failure, settings.catalog)));
    end(&settings, open, Some(&request), answer).await
}

async fn keep_renewing(settings: &Settings, open: &Open, key: &StoreKey) -> Infallible {
    loop {
        time::sleep(settings.lease / 3).await;
        if let Err(error) = settings.in_time(open.show_life(key, settings.lease)).await {
            log::failure("renewing the lease of a transaction failed", Some(key), &error);
        }
    }
}

/// An error's status line may be a 200.
fn is_success<B>(response: &Response<B>) -> bool {
    response.status().as_u16() < 400 && response.extensions().get::<&'static Entry>().is_none()
}

async fn end<B, E>(
    settings: &Settings,
    open: Open,
    request: Option<&Keyed>,
    answer: Answer<B, E>,
) -> Answer<B, E> {
    let response = match answer {
        Ok(response) if is_success(&response) => response,
        failure => {
            roll_back(settings, open).await;
            return failure;
        }
    };
    let prepared = match request {
        Some(Keyed { key, fingerprint }) => {
            let record = record::response(fingerprint, &response)
                .unwrap_or_else(|| record::not_kept(fingerprint, response.status()));
            settings.in_time(open.record(key, &record, settings.retention)).await
        }
        None => settings.in_time(open.check_not_aborted()).await.map(|()| true),
    };
    let failed = |what: &str, cause: StoreError| {
        let cause = Cause::named(None, format!("{what}: {}", Cause::of(&cause)));
        Ok(answer::internal_error(settings.catalog, Some(cause)))
    };
    match prepared {
        Ok(true) => match settings.in_time(open.commit()).await {
            Ok(()) => Ok(response),
            Err(error) => failed("the commit failed, or its outcome is unknown", error),
        },
        // A layer that is not transactional has claimed the key. The retry gets its outcome.
        Ok(false) => {
            roll_back(settings, open).await;
            Ok(answer::refusal(settings, IdempotencyError::InProgress))
        }
        Err(error) => {
            roll_back(settings, open).await;
            failed("the handler succeeded, but its transaction was rolled back", error)
        }
    }
}

/// It comes before the answer, so that a prompt retry finds the key free. A transaction that cannot
/// be rolled back ends with its connection.
async fn roll_back(settings: &Settings, open: Open) {
    _ = settings.in_time(open.roll_back()).await;
}
