//! The layer, and the methods that set it up.

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::page::Section;
use http::Method;
use http::request::Parts;
use tower_layer::Layer;

use super::error::IdempotencyError;
use super::page_section;
#[cfg(feature = "postgres")]
use super::postgres::PostgresStore;
use super::service::IdempotencyService;
use super::settings::Settings;
use super::store::{self, Store};

/// Runs a request with an `Idempotency-Key` once, and gives each repeat the first response.
///
/// Put it inside [`ErrorLayer`](crate::ErrorLayer) and your authentication. Put it outside any
/// `Router::nest`, which removes the start of the path, so that two paths could look the same. It
/// needs a Tokio runtime, because the inner service runs in its own task. The [module](super) has an
/// example.
pub struct IdempotencyLayer<E> {
    pub(super) settings: Arc<Settings>,
    catalog: PhantomData<fn() -> E>,
}

impl<E: ApiErrorCatalog + From<IdempotencyError>> IdempotencyLayer<E> {
    /// Makes a layer that keeps keys and responses in `store`.
    ///
    /// `caller` returns who sent a request, so that one caller never gets another's response. Use an
    /// account id where you can: with a token, a retry after a token refresh runs again. Only a hash
    /// of it is stored. If it returns `None`, the request passes through, and nothing is stored or
    /// replayed.
    pub fn new(
        store: impl Store,
        caller: impl Fn(&Parts) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        let settings = Settings::new::<E>(Arc::new(store), Arc::new(caller));
        Self { settings: Arc::new(settings), catalog: PhantomData }
    }

    /// Makes a layer that commits each key together with the handler's writes, so that no crash can
    /// run a write twice. `caller` is as for [`new`](Self::new).
    ///
    /// Each request with one of the layer's [`methods`](Self::methods) gets a [`Tx`](super::Tx), even
    /// without a key or a caller. If the handler succeeds, the layer commits and then sends the
    /// response. An error or a panic rolls back, which frees the key.
    ///
    /// ```no_run
    /// use api_error_catalog::ApiErrorCatalog;
    /// use api_error_catalog_middleware::idempotency::{
    ///     IdempotencyError, IdempotencyLayer, PostgresStore, Tx, sqlx,
    /// };
    /// use axum::{Extension, Router, routing::post};
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// #[api_error(axum)]
    /// enum ApiError {
    ///     #[api_error(status = 500)]
    ///     Internal(#[api_error(from)] sqlx::Error),
    ///     #[api_error(transparent)]
    ///     Idempotency(#[api_error(from)] IdempotencyError),
    /// }
    ///
    /// async fn charge(Extension(tx): Extension<Tx>) -> Result<&'static str, ApiError> {
    ///     let insert = sqlx::query("INSERT INTO charges DEFAULT VALUES");
    ///     insert.execute(&mut *tx.connection().await).await?;
    ///     Ok("charged")
    /// }
    ///
    /// # fn app(store: PostgresStore) -> Router {
    /// let layer = IdempotencyLayer::<ApiError>::transactional(store, |_| Some("alice".into()));
    /// Router::new().route("/charges", post(charge)).layer(layer)
    /// # }
    /// ```
    #[cfg(feature = "postgres")]
    pub fn transactional(
        store: PostgresStore,
        caller: impl Fn(&Parts) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        Self::new(store.clone(), caller).with(|settings| settings.transactional_store = Some(store))
    }

    /// Returns a section on idempotency keys for the reference page. It describes this layer's
    /// settings, and lists the codes that `E` sends for the layer's errors.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    /// use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
    /// use std::time::Duration;
    ///
    /// let layer = IdempotencyLayer::<IdempotencyError>::new(MemoryStore::new(), |_| None)
    ///     .retention(Duration::from_secs(36 * 3600));
    /// let page = IdempotencyError::CATALOG.page().section(layer.page_section());
    /// assert!(page.to_string().contains("36 hours"));
    /// ```
    pub fn page_section(&self) -> Section {
        page_section::of::<E>(&self.settings)
    }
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

    /// Sets how long a response is kept, 24 hours by default.
    #[must_use]
    pub fn retention(self, retention: Duration) -> Self {
        self.with(|settings| settings.retention = store::bounded(retention))
    }

    /// Sets how long a key stays claimed after its instance has died, 30 seconds by default. A
    /// running request renews its lease three times in this period.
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

    /// Sets the largest response body that is kept, 1 MiB by default. The first request still gets
    /// a larger one, but a repeat gets [`IdempotencyError::ResponseNotKept`].
    #[must_use]
    pub fn max_response_body(self, bytes: usize) -> Self {
        self.with(|settings| settings.max_response_body = bytes)
    }

    /// Sets how long to wait for the next part of the body of a request with a key, 60 seconds by
    /// default. After that, the request gets [`IdempotencyError::RequestIncomplete`].
    ///
    /// In a transactional layer it also applies to a request without a key, once its body has passed
    /// [`max_request_body`](Self::max_request_body). From then on that request holds a connection.
    ///
    /// ```
    /// # use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
    /// # let layer = IdempotencyLayer::<IdempotencyError>::new(MemoryStore::new(), |_| None);
    /// let layer = layer.body_timeout(std::time::Duration::from_secs(10));
    /// ```
    #[must_use]
    pub fn body_timeout(self, timeout: Duration) -> Self {
        self.with(|settings| settings.body_timeout = timeout)
    }

    /// Sets how many handlers of requests with a key may run at once, 10,000 by default. At that
    /// limit, a new key gets [`IdempotencyError::Unavailable`], and a repeat still gets its
    /// response.
    ///
    /// Unlike a limit outside the layer, it counts the handlers whose clients have gone. Clones of
    /// the layer share the limit.
    ///
    /// ```
    /// # use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
    /// # let layer = IdempotencyLayer::<IdempotencyError>::new(MemoryStore::new(), |_| None);
    /// let layer = layer.max_running(500);
    /// ```
    #[must_use]
    pub fn max_running(self, handlers: usize) -> Self {
        self.with(|settings| settings.max_running = handlers)
    }

    /// Waits until all handlers of this layer and its clones have ended, and their responses are
    /// stored. Call it after the server has stopped, because a server's graceful shutdown does not
    /// wait for a handler whose client has gone.
    ///
    /// It waits for a handler that hangs and for a store that is down, so give it a timeout.
    ///
    /// ```
    /// use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
    /// use std::time::Duration;
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// # let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    /// # let shutdown = async {};
    /// let layer = IdempotencyLayer::<IdempotencyError>::new(MemoryStore::new(), |_| None);
    /// let app: axum::Router = axum::Router::new().layer(layer.clone());
    /// axum::serve(listener, app).with_graceful_shutdown(shutdown).await?;
    /// tokio::time::timeout(Duration::from_secs(25), layer.drain()).await?;
    /// # Ok(()) }
    /// ```
    pub async fn drain(&self) {
        self.settings.tasks.drain().await;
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
