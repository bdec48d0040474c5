//! What the requests of one layer share.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Catalog};
use bytes::Bytes;
use http::header::RETRY_AFTER;
use http::request::Parts;
use http::{Method, Response};
use tokio::time;

use super::error::IdempotencyError;
#[cfg(feature = "postgres")]
use super::postgres::PostgresStore;
use super::store::{AnyStore, StoreError};
use super::tasks::Tasks;

type Caller = dyn Fn(&Parts) -> Option<String> + Send + Sync;

#[derive(Clone)]
pub(super) struct Settings {
    pub(super) store: Arc<dyn AnyStore>,
    /// The same store, if the layer lends its transactions.
    #[cfg(feature = "postgres")]
    pub(super) transactional_store: Option<PostgresStore>,
    pub(super) tasks: Arc<Tasks>,
    pub(super) caller: Arc<Caller>,
    pub(super) catalog: &'static Catalog,
    pub(super) refusal: fn(IdempotencyError) -> Response<Bytes>,
    pub(super) methods: Vec<Method>,
    pub(super) requires_key: bool,
    pub(super) key_length: RangeInclusive<usize>,
    pub(super) retention: Duration,
    pub(super) lease: Duration,
    pub(super) store_timeout: Duration,
    pub(super) body_timeout: Duration,
    pub(super) max_running: usize,
    pub(super) max_request_body: usize,
    pub(super) max_response_body: usize,
}

impl Settings {
    pub(super) fn new<E: ApiErrorCatalog + From<IdempotencyError>>(
        store: Arc<dyn AnyStore>,
        caller: Arc<Caller>,
    ) -> Self {
        Self {
            store,
            #[cfg(feature = "postgres")]
            transactional_store: None,
            tasks: Arc::default(),
            caller,
            catalog: E::CATALOG,
            refusal: refusal::<E>,
            methods: vec![Method::POST, Method::PATCH],
            requires_key: false,
            key_length: 1..=255,
            retention: Duration::from_secs(24 * 3600),
            lease: Duration::from_secs(30),
            store_timeout: Duration::from_secs(2),
            body_timeout: Duration::from_secs(60),
            max_running: 10_000,
            max_request_body: 2 << 20,
            max_response_body: 1 << 20,
        }
    }

    pub(super) const fn is_transactional(&self) -> bool {
        #[cfg(feature = "postgres")]
        return self.transactional_store.is_some();
        #[cfg(not(feature = "postgres"))]
        false
    }

    /// Gives an operation of the store its `store_timeout`.
    pub(super) async fn in_time<T>(
        &self,
        operation: impl Future<Output = Result<T, StoreError>>,
    ) -> Result<T, StoreError> {
        time::timeout(self.store_timeout, operation).await.unwrap_or_else(|_| Err(self.too_slow()))
    }

    pub(super) fn too_slow(&self) -> StoreError {
        StoreError::new(format!("the store did not answer within {:?}", self.store_timeout))
    }
}

/// A variant of the user's own need not declare `Retry-After` to keep it.
fn refusal<E: ApiErrorCatalog + From<IdempotencyError>>(
    error: IdempotencyError,
) -> Response<Bytes> {
    let wait = error.retry_after();
    let mut response = E::from(error).to_response();
    if let Some(wait) = wait {
        response.headers_mut().entry(RETRY_AFTER).or_insert(wait.as_secs().into());
    }
    response
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("catalog", &self.catalog.name())
            .field("transactional", &self.is_transactional())
            .field("methods", &self.methods)
            .field("require_key", &self.requires_key)
            .field("key_length", &self.key_length)
            .field("retention", &self.retention)
            .field("lease", &self.lease)
            .field("store_timeout", &self.store_timeout)
            .field("body_timeout", &self.body_timeout)
            .field("max_running", &self.max_running)
            .field("max_request_body", &self.max_request_body)
            .field("max_response_body", &self.max_response_body)
            .finish_non_exhaustive()
    }
}
