//! The credentials that a client renews.

use std::error::Error;
use std::fmt;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use http::header::{AUTHORIZATION, InvalidHeaderValue};
use http::{HeaderName, HeaderValue};

type BoxError = Box<dyn Error + Send + Sync>;
type Fetching = Pin<Box<dyn Future<Output = Result<String, BoxError>> + Send>>;

pub(super) type RefreshError = Arc<dyn Error + Send + Sync>;

/// A token, and the way to get a new one when the server answers with a `reauthenticate` error.
///
/// The latest token goes with every request that does not set the header itself, whatever its URL,
/// so give each API a client of its own. Calls that were refused with the same token share one
/// refresh, and its failure. Clones share one token.
///
/// A refresh is dropped with the call that runs it, as at its deadline, and the next call starts
/// another. Spawn one that must not be cut off.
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
pub struct TokenRefresh(Arc<Shared>);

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
    /// `refresh` must make its own requests with a client that does not have this `TokenRefresh`,
    /// or a refusal of one of them would wait for itself.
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
        Self(Arc::new(Shared { header, prefix, fetch, turn, latest }))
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

    pub(super) fn header_name(&self) -> &HeaderName {
        &self.0.header
    }

    pub(super) fn latest(&self) -> Token {
        self.lock().clone()
    }

    /// Replaces the token of generation `refused`, unless another call has tried to since.
    pub(super) async fn renew(&self, refused: u64) -> Result<(), RefreshError> {
        let _turn = self.0.turn.lock().await;
        if self.latest().generation == refused {
            let fetched = (self.0.fetch)().await.and_then(|token| {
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
        let mut value = HeaderValue::try_from([self.0.prefix, token].concat())?;
        value.set_sensitive(true);
        Ok(value)
    }

    fn lock(&self) -> MutexGuard<'_, Token> {
        self.0.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for TokenRefresh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenRefresh").field("header", &self.0.header).finish_non_exhaustive()
    }
}
