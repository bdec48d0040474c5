//! The credentials that a client renews.

use std::error::Error;
use std::fmt;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use http::header::{AUTHORIZATION, InvalidHeaderValue};
use http::{HeaderName, HeaderValue};
use reqwest::Url;

type BoxError = Box<dyn Error + Send + Sync>;
type Fetching = Pin<Box<dyn Future<Output = Result<String, BoxError>> + Send>>;

pub(super) type RefreshError = Arc<dyn Error + Send + Sync>;

/// A token, and the way to get a new one when the server answers with a `reauthenticate` error.
///
/// The latest token is sent with every request that does not set the header itself. It goes to
/// every URL, unless you limit it to one origin with [`only_for`](Self::only_for). Calls that were
/// refused with the same token share one refresh, and all fail if it does. Clones share one token.
///
/// A refresh is cancelled with the call that runs it, for example at that call's deadline, and the
/// next call starts another. If a refresh must not be cancelled, spawn it as a task.
///
/// ```
/// use api_error_catalog_middleware::client::TokenRefresh;
///
/// async fn sign_in() -> std::io::Result<String> {
///     Ok("a fresh token".to_owned())
/// }
///
/// let refresh = TokenRefresh::bearer(sign_in).starting_with("the saved token")?;
/// # Ok::<(), http::header::InvalidHeaderValue>(())
/// ```
#[derive(Clone)]
pub struct TokenRefresh {
    shared: Arc<Shared>,
    is_fetched_first: bool,
    /// Any URL of the one origin that gets the token.
    audience: Option<Url>,
}

struct Shared {
    header: HeaderName,
    prefix: &'static str,
    fetch: Box<dyn Fn() -> Fetching + Send + Sync>,
    /// Held for the length of a refresh. Sending a request does not wait for it.
    turn: tokio::sync::Mutex<()>,
    latest: Mutex<Token>,
}

#[derive(Clone, Default)]
pub(super) struct Token {
    pub(super) value: Option<HeaderValue>,
    /// How many refreshes have ended.
    pub(super) generation: u64,
    /// Why the last of them failed.
    failure: Option<RefreshError>,
}

impl TokenRefresh {
    /// Sends the token that `refresh` returns as `Authorization: Bearer <token>`.
    ///
    /// `refresh` must make its own requests with a client that does not have this `TokenRefresh`.
    /// Otherwise, if one of those requests were refused, the refresh would wait for itself.
    pub fn bearer<F, E>(refresh: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<String, E>> + Send + 'static,
        E: Into<Box<dyn Error + Send + Sync>>,
    {
        Self::new(AUTHORIZATION, "Bearer ", refresh)
    }

    /// As [`bearer`](Self::bearer), but the token is the whole value of this header. On a redirect
    /// to another host reqwest removes `Authorization`, but not a header of your own.
    pub fn header<F, E>(name: HeaderName, refresh: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<String, E>> + Send + 'static,
        E: Into<Box<dyn Error + Send + Sync>>,
    {
        Self::new(name, "", refresh)
    }

    fn new<F, E>(
        header: HeaderName,
        prefix: &'static str,
        refresh: impl Fn() -> F + Send + Sync + 'static,
    ) -> Self
    where
        F: Future<Output = Result<String, E>> + Send + 'static,
        E: Into<BoxError>,
    {
        let fetch = Box::new(move || -> Fetching {
            let fetching = refresh();
            Box::pin(async move { fetching.await.map_err(Into::into) })
        });
        let (turn, latest) = Default::default();
        let shared = Arc::new(Shared { header, prefix, fetch, turn, latest });
        Self { shared, is_fetched_first: false, audience: None }
    }

    /// Sets the token to send until the first refresh.
    ///
    /// # Errors
    ///
    /// If a header cannot hold the token, as when it ends in a line break.
    pub fn starting_with(self, token: &str) -> Result<Self, InvalidHeaderValue> {
        self.lock().value = Some(self.header_value(token)?);
        Ok(self)
    }

    /// Fetches a token before a request would go without one. Without this setting, the first token
    /// is fetched only after a `reauthenticate` error. An API that answers anonymous calls with 403
    /// never sends such an error.
    ///
    /// If fetching the token fails, nothing is sent, and the error is a
    /// [`NoResponse`](super::NoResponse).
    ///
    /// ```
    /// # use api_error_catalog_middleware::client::TokenRefresh;
    /// # async fn sign_in() -> std::io::Result<String> { Ok(String::new()) }
    /// let refresh = TokenRefresh::bearer(sign_in).fetched_first();
    /// ```
    #[must_use]
    pub fn fetched_first(mut self) -> Self {
        self.is_fetched_first = true;
        self
    }

    /// Sends and renews the token only for requests to the scheme, host and port of `origin`.
    ///
    /// ```
    /// # use api_error_catalog_middleware::client::TokenRefresh;
    /// # async fn sign_in() -> std::io::Result<String> { Ok(String::new()) }
    /// let refresh = TokenRefresh::bearer(sign_in).only_for("https://api.example.com".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn only_for(mut self, origin: Url) -> Self {
        self.audience = Some(origin);
        self
    }

    pub(super) fn is_for(&self, url: &Url) -> bool {
        self.audience.as_ref().is_none_or(|audience| audience.origin() == url.origin())
    }

    /// The generation to replace before a request may be sent, if any.
    pub(super) fn missing(&self) -> Option<u64> {
        let latest = self.lock();
        (self.is_fetched_first && latest.value.is_none()).then_some(latest.generation)
    }

    pub(super) fn header_name(&self) -> &HeaderName {
        &self.shared.header
    }

    pub(super) fn latest(&self) -> Token {
        self.lock().clone()
    }

    /// Replaces the token of generation `refused`, unless another call has tried to since.
    pub(super) async fn renew(&self, refused: u64) -> Result<(), RefreshError> {
        let _turn = self.shared.turn.lock().await;
        if self.latest().generation == refused {
            let fetched = (self.shared.fetch)().await.and_then(|token| {
                let unfit = |_| "the new token has a character that a header cannot hold".into();
                self.header_value(&token).map_err(unfit)
            });
            let mut latest = self.lock();
            latest.generation += 1;
            match fetched {
                Ok(value) => (latest.value, latest.failure) = (Some(value), None),
                Err(failure) => latest.failure = Some(failure.into()),
            }
        }
        self.latest().failure.map_or(Ok(()), Err)
    }

    fn header_value(&self, token: &str) -> Result<HeaderValue, InvalidHeaderValue> {
        let mut value = HeaderValue::try_from([self.shared.prefix, token].concat())?;
        value.set_sensitive(true);
        Ok(value)
    }

    fn lock(&self) -> MutexGuard<'_, Token> {
        self.shared.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for TokenRefresh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = self.audience.as_ref().map(|url| url.origin().ascii_serialization());
        f.debug_struct("TokenRefresh")
            .field("header", &self.shared.header)
            .field("fetched_first", &self.is_fetched_first)
            .field("only_for", &origin)
            .finish_non_exhaustive()
    }
}
