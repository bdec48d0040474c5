//! The layer and its settings.

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Catalog};
use bytes::Bytes;
use http::header::RETRY_AFTER;
use http::request::Parts;
use http::{Method, Response};
use tower_layer::Layer;

use super::store::{self, AnyStore};
use super::{IdempotencyError, IdempotencyService, Store};

type Caller = dyn Fn(&Parts) -> Option<String> + Send + Sync;

/// Runs a request with an `Idempotency-Key` once, and gives each repeat the first response.
///
/// Put it inside [`ErrorLayer`](crate::ErrorLayer) and your authentication, and outside any
/// `Router::nest`, which hides the start of the path from the fingerprint. It needs a Tokio runtime,
/// as the inner service runs in a task of its own. The [module](super) has an example.
pub struct IdempotencyLayer<E> {
    settings: Arc<Settings>,
    catalog: PhantomData<fn() -> E>,
}

#[derive(Clone)]
pub(super) struct Settings {
    pub(super) store: Arc<dyn AnyStore>,
    pub(super) caller: Arc<Caller>,
    pub(super) catalog: &'static Catalog,
    pub(super) refusal: fn(IdempotencyError) -> Response<Bytes>,
    pub(super) methods: Vec<Method>,
    pub(super) requires_key: bool,
    pub(super) key_length: RangeInclusive<usize>,
    pub(super) retention: Duration,
    pub(super) lease: Duration,
    pub(super) store_timeout: Duration,
    pub(super) max_request_body: usize,
    pub(super) max_response_body: usize,
}

impl<E: ApiErrorCatalog + From<IdempotencyError>> IdempotencyLayer<E> {
    /// `caller` names whom a request's key belongs to, best an account: with a token, a retry after
    /// a refresh runs again. Only a hash of it is stored. If it gives `None`, the request passes
    /// through, and nothing is stored or replayed.
    pub fn new(
        store: impl Store,
        caller: impl Fn(&Parts) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        let settings = Settings {
            store: Arc::new(store),
            caller: Arc::new(caller),
            catalog: E::CATALOG,
            refusal: refusal::<E>,
            methods: vec![Method::POST, Method::PATCH],
            requires_key: false,
            key_length: 1..=255,
            retention: Duration::from_hours(24),
            lease: Duration::from_secs(30),
            store_timeout: Duration::from_secs(2),
            max_request_body: 2 << 20,
            max_response_body: 1 << 20,
        };
        Self { settings: Arc::new(settings), catalog: PhantomData }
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

impl<E> IdempotencyLayer<E> {
    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(Arc::make_mut(&mut self.settings));
        self
    }

    /// Sets the methods that the layer acts on, POST and PATCH by default.
    #[must_use]
    pub fn methods(self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.with(|settings| settings.methods = Vec::from_iter(methods))
    }

    /// Sets whether a request without a key is refused. By default it passes through.
    #[must_use]
    pub fn require_key(self, require: bool) -> Self {
        self.with(|settings| settings.requires_key = require)
    }

    /// Sets how many characters a key may have, without its quotes: 1 to 255 by default.
    ///
    /// # Panics
    ///
    /// If the range is empty.
    #[must_use]
    #[track_caller]
    pub fn key_length(self, length: RangeInclusive<usize>) -> Self {
        assert!(!length.is_empty(), "no idempotency key can have a length in {length:?}");
        self.with(|settings| settings.key_length = length)
    }

    /// Sets how long an outcome is kept, 24 hours by default.
    #[must_use]
    pub fn retention(self, retention: Duration) -> Self {
        self.with(|settings| settings.retention = store::bounded(retention))
    }

    /// Sets how long a key stays claimed after its instance has died, 30 seconds by default. A
    /// running request renews its lease each third of this time.
    #[must_use]
    pub fn lease(self, lease: Duration) -> Self {
        self.with(|settings| settings.lease = store::bounded(lease))
    }

    /// Sets how long one operation of the store may take, 2 seconds by default. Keep it below a
    /// third of the lease.
    #[must_use]
    pub fn store_timeout(self, timeout: Duration) -> Self {
        self.with(|settings| settings.store_timeout = timeout)
    }

    /// Sets the largest body of a request with a key, 2 MiB by default.
    #[must_use]
    pub fn max_request_body(self, bytes: usize) -> Self {
        self.with(|settings| settings.max_request_body = bytes)
    }

    /// Sets the largest response body that is kept, 1 MiB by default. A larger one still reaches
    /// the first caller; a repeat gets [`IdempotencyError::ResponseNotKept`].
    #[must_use]
    pub fn max_response_body(self, bytes: usize) -> Self {
        self.with(|settings| settings.max_response_body = bytes)
    }
}

impl<E, S> Layer<S> for IdempotencyLayer<E> {
    type Service = IdempotencyService<S>;

    fn layer(&self, inner: S) -> IdempotencyService<S> {
        IdempotencyService { inner, settings: Arc::clone(&self.settings) }
    }
}

impl<E> Clone for IdempotencyLayer<E> {
    fn clone(&self) -> Self {
        Self { settings: Arc::clone(&self.settings), catalog: PhantomData }
    }
}

impl<E> fmt::Debug for IdempotencyLayer<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IdempotencyLayer").field(&self.settings).finish()
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("catalog", &self.catalog.name())
            .field("methods", &self.methods)
            .field("require_key", &self.requires_key)
            .field("key_length", &self.key_length)
            .field("retention", &self.retention)
            .field("lease", &self.lease)
            .field("store_timeout", &self.store_timeout)
            .field("max_request_body", &self.max_request_body)
            .field("max_response_body", &self.max_response_body)
            .finish_non_exhaustive()
    }
}
