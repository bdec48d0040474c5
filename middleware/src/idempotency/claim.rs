//! One request's hold on its key: taking it, keeping it, and ending it.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use api_error_catalog::__private::Cause;
use api_error_catalog::RequestId;
use http::StatusCode;
use tokio::time::{self, Instant};

use super::digest::Fingerprint;
use super::layer::Settings;
use super::record::{self, State};
use super::{Put, StoreError, StoreKey};

const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

pub(super) struct Claim {
    pub(super) settings: Arc<Settings>,
    pub(super) fingerprint: Fingerprint,
    key: StoreKey,
    /// The record that says this request is running.
    running: Vec<u8>,
}

pub(super) enum Taking {
    Taken,
    /// The key has the record of a request with this fingerprint.
    Held(Fingerprint, State),
}

pub(super) enum Ending {
    Release,
    /// Without a record, or without room for it, only the status is stored.
    Store {
        status: StatusCode,
        record: Option<Vec<u8>>,
    },
}

impl Claim {
    pub(super) fn new(settings: Arc<Settings>, key: StoreKey, fingerprint: Fingerprint) -> Self {
        Self { settings, fingerprint, key, running: record::running(&fingerprint) }
    }

    pub(super) async fn take(&self) -> Result<Taking, StoreError> {
        match self.put(&self.running, self.settings.lease).await? {
            Put::Stored => Ok(Taking::Taken),
            Put::Occupied(held) => {
                let (fingerprint, state) = record::read(held, self.settings.catalog)?;
                Ok(Taking::Held(fingerprint, state))
            }
        }
    }

    /// Renews the lease until `task` ends. It must be a spawned task, which goes on while a
    /// renewal is awaited, and which cannot hold up a renewal by blocking.
    pub(super) async fn renew_during<T>(&self, task: impl Future<Output = T>) -> T {
        let (mut task, lease) = (pin!(task), self.settings.lease);
        let mut pause = lease / 3;
        loop {
            if let Ok(output) = time::timeout(pause, &mut task).await {
                return output;
            }
            pause = match self.put(&self.running, lease).await {
                Ok(Put::Stored) => lease / 3,
                // Ending the claim reports the loss.
                Ok(Put::Occupied(_)) => return task.await,
                Err(error) => {
                    self.log("renewing the lease of an idempotency key failed", &error);
                    LONGEST_PAUSE.min(lease / 10)
                }
            };
        }
    }

    pub(super) async fn end(&self, ending: &mut Ending) -> Result<(), StoreError> {
        let Ending::Store { status, record } = ending else {
            return self.in_time(self.settings.store.release_boxed(&self.key, &self.running)).await;
        };
        if let Some(response) = record {
            match self.complete(response).await {
                Err(error) if error.is_full() => {
                    // Sending it again would itself take the room that the note needs.
                    *record = None;
                    self.log("a response is not kept for its idempotency key", &error);
                }
                done => return done,
            }
        }
        self.complete(&record::not_kept(&self.fingerprint, *status)).await
    }

    /// Tries again for as long as the ending would matter.
    pub(super) async fn keep_ending(&self, mut ending: Ending) {
        let Settings { lease, retention, .. } = *self.settings;
        let deadline =
            Instant::now() + if matches!(ending, Ending::Release) { lease } else { retention };
        let mut pause = FIRST_PAUSE;
        loop {
            time::sleep(pause).await;
            match self.end(&mut ending).await {
                Ok(()) => return,
                Err(error) if Instant::now() >= deadline => {
                    return self
                        .log("gave up recording the outcome for an idempotency key", &error);
                }
                Err(_) => pause = LONGEST_PAUSE.min(lease / 3).min(pause * 2),
            }
            // A store that refuses the outcome may still take claims, and must not take another's.
            if matches!(ending, Ending::Store { .. }) {
                _ = self.put(&self.running, lease).await;
            }
        }
    }

    async fn complete(&self, record: &[u8]) -> Result<(), StoreError> {
        // An earlier try may have been stored although its reply was lost.
        if let Put::Occupied(held) = self.put(record, self.settings.retention).await?
            && held != record
        {
            let cause = StoreError::new("its lease ran out, and another request claimed the key");
            self.log("a request with an idempotency key may have run twice", &cause);
        }
        Ok(())
    }

    async fn put(&self, record: &[u8], time_to_live: Duration) -> Result<Put, StoreError> {
        let store = &self.settings.store;
        self.in_time(store.put_boxed(&self.key, &self.running, record, time_to_live)).await
    }

    async fn in_time<T>(
        &self,
        operation: impl Future<Output = Result<T, StoreError>>,
    ) -> Result<T, StoreError> {
        let limit = self.settings.store_timeout;
        time::timeout(limit, operation).await.unwrap_or_else(|_| {
            Err(StoreError::new(format!("the store did not answer within {limit:?}")))
        })
    }

    pub(super) fn log(&self, event: &str, cause: &StoreError) {
        let request_id = RequestId::current();
        tracing::error!(
            target: "api_error_catalog",
            request_id = request_id.as_ref().map(RequestId::as_str),
            store_key = %self.key,
            cause = %Cause::of(cause),
            "{event}",
        );
    }
}
