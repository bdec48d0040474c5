//! One request's hold on its key: taking it, keeping it, and ending it.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use http::StatusCode;
use tokio::time::{self, Instant};

use super::answer::Keyed;
use super::settings::Settings;
use super::store::{Put, StoreError, StoreKey};
use super::{log, record};

const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

pub(super) struct Claim {
    settings: Arc<Settings>,
    request: Keyed,
    /// The record that says this request is running.
    running: Vec<u8>,
}

pub(super) enum Ending {
    Release,
    /// Without a record, or without room for it, only a note of the status is stored.
    Store {
        status: StatusCode,
        record: Option<Vec<u8>>,
    },
}

impl Claim {
    pub(super) fn new(settings: Arc<Settings>, request: Keyed) -> Self {
        Self { settings, request, running: record::running(&request.fingerprint) }
    }

    /// Takes the key, or renews its lease.
    pub(super) async fn take(&self) -> Result<Put, StoreError> {
        self.put(&self.request.key, &self.running, self.settings.lease).await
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
            pause = match self.take().await {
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

    pub(super) async fn end(&self, ending: &Ending) -> Result<(), StoreError> {
        let Ending::Store { status, record } = ending else {
            let release = self.settings.store.release_boxed(&self.request.key, &self.running);
            return self.settings.in_time(release).await;
        };
        let note = || record::not_kept(&self.request.fingerprint, *status);
        let Some(response) = record else { return self.complete(&note(), note).await };
        match self.complete(response, note).await {
            Err(error) if error.is_full() => {
                self.complete(&note(), note).await.inspect(|()| self.log_not_kept())
            }
            done => done,
        }
    }

    /// Releases a claim that reported an error but may have been stored anyway. If it stayed, the
    /// retry would get a 409 for a whole lease.
    pub(super) async fn take_back(self) {
        let Err(error) = self.end(&Ending::Release).await else { return };
        // Nothing has run, so `drain` does not wait for this.
        tokio::spawn(async move {
            if let Some(_place) = self.settings.tasks.admit_take_back() {
                _ = self.keep_ending(Ending::Release, error).await;
            }
        });
    }

    /// Tries again after `error`, until the claim or the response would have expired anyway.
    pub(super) async fn keep_ending(
        &self,
        mut ending: Ending,
        mut error: StoreError,
    ) -> Result<(), StoreError> {
        let Settings { lease, retention, .. } = *self.settings;
        let is_release = matches!(ending, Ending::Release);
        let deadline = Instant::now() + if is_release { lease } else { retention };
        let mut pause = FIRST_PAUSE;
        while Instant::now() < deadline {
            // Renew the lease, because a store that refuses the response may still accept a retry's claim.
            if !is_release {
                _ = self.take().await;
            }
            time::sleep(pause).await;
            pause = LONGEST_PAUSE.min(lease / 3).min(pause * 2);
            let result = if error.is_full() {
                self.end_if_there_is_room(&mut ending).await
            } else {
                self.end(&ending).await
            };
            let Err(again) = result else { return Ok(()) };
            error = again;
        }
        Err(error)
    }

    /// Redis counts a request's buffer as used memory, so just sending a large response can leave no
    /// room for its note. We therefore send it again only once a small write succeeds. If it still
    /// does not fit, later tries send only the note.
    async fn end_if_there_is_room(&self, ending: &mut Ending) -> Result<(), StoreError> {
        if !matches!(ending, Ending::Store { record: Some(_), .. }) {
            return self.end(ending).await;
        }
        let probe = self.request.key.companion("room");
        _ = self.put(&probe, &self.running, Duration::from_millis(1)).await?;
        let result = self.end(ending).await;
        if let Ending::Store { record, .. } = ending
            && result.as_ref().is_err_and(StoreError::is_full)
        {
            *record = None;
            self.log_not_kept();
        }
        result
    }

    async fn complete(&self, record: &[u8], note: impl Fn() -> Vec<u8>) -> Result<(), StoreError> {
        // An earlier try may have been stored although its reply was lost.
        if let Put::Occupied(held) =
            self.put(&self.request.key, record, self.settings.retention).await?
            && held != record
            && held != note()
        {
            let cause = StoreError::new("its lease ran out, and another request claimed the key");
            self.log("a request with an idempotency key may have run twice", &cause);
        }
        Ok(())
    }

    async fn put(&self, key: &StoreKey, record: &[u8], life: Duration) -> Result<Put, StoreError> {
        self.settings.in_time(self.settings.store.put_boxed(key, &self.running, record, life)).await
    }

    fn log_not_kept(&self) {
        self.log("a response is not kept for its idempotency key", &StoreError::full());
    }

    fn log(&self, event: &str, cause: &StoreError) {
        log::failure(event, Some(&self.request.key), cause);
    }
}
