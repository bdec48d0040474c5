//! The middleware and its settings.

use std::time::Duration;

use api_error_catalog::{Catalog, RetryPolicy};
use http::HeaderName;

use super::budget::RetryBudget;
use super::token::TokenRefresh;

/// Sends a failed request again when the catalog's retry decision says so.
///
/// The caller gets the last response, with its whole body and an [`Outcome`](super::Outcome). If
/// the last attempt got no response, the error is a [`NoResponse`](super::NoResponse). Clones share
/// one budget and one token.
///
/// ```
/// use api_error_catalog::ApiErrorCatalog;
/// use api_error_catalog_middleware::client::RetryMiddleware;
/// # #[derive(Debug, ApiErrorCatalog)]
/// # enum ApiError {}
///
/// let policy = ApiError::CATALOG.retry_policy().with_max_attempts(3);
/// let retries = RetryMiddleware::new(ApiError::CATALOG).with_policy(policy);
/// let client = reqwest_middleware::ClientBuilder::new(reqwest::Client::new()).with(retries).build();
/// ```
///
/// # Redirects
///
/// reqwest follows redirects internally, so no middleware sees them. A redirect to the request's
/// own URL is invisible, and a failure to connect to a redirect's target looks as if nothing had
/// been sent. Either can make the client repeat a write. If the API may redirect a POST or PATCH
/// that has no idempotency key, build the client with [`reqwest::redirect::Policy::none`].
#[derive(Debug, Clone)]
#[must_use]
pub struct RetryMiddleware {
    pub(super) catalog: &'static Catalog,
    pub(super) policy: RetryPolicy,
    pub(super) adds_idempotency_keys: bool,
    pub(super) deadline: Option<Duration>,
    pub(super) budget: Option<RetryBudget>,
    pub(super) token_refresh: Option<TokenRefresh>,
    pub(super) request_id_header: Option<HeaderName>,
    pub(super) keeps_reqwest_errors: bool,
}

impl RetryMiddleware {
    /// Uses the catalog's policy and the [default budget](RetryBudget::default).
    pub fn new(catalog: &'static Catalog) -> Self {
        Self {
            catalog,
            policy: catalog.retry_policy(),
            adds_idempotency_keys: false,
            deadline: None,
            budget: Some(RetryBudget::default()),
            token_refresh: None,
            request_id_header: None,
            keeps_reqwest_errors: false,
        }
    }

    /// Replaces the catalog's policy.
    pub fn with_policy(mut self, policy: RetryPolicy) -> Self {
        self.policy = policy;
        self
    }

    /// Says that the server honours `Idempotency-Key`. Each POST or PATCH without one then gets a
    /// new UUID, which stays the same on each attempt.
    ///
    /// With or without this setting, a key that you set yourself is kept, and the client assumes
    /// that the server honours it.
    pub fn with_idempotency_keys(mut self) -> Self {
        self.adds_idempotency_keys = true;
        self
    }

    /// Limits how long a call may take until it has its response: attempts, waits and the token
    /// refresh together. The client stops at once if a wait would end after the deadline.
    pub fn with_deadline(mut self, deadline: Duration) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Replaces the retry budget.
    pub fn with_budget(mut self, budget: RetryBudget) -> Self {
        self.budget = Some(budget);
        self
    }

    /// Lets each call use all its attempts, however many others are failing.
    pub fn without_budget(mut self) -> Self {
        self.budget = None;
        self
    }

    /// Sends a token with each request, and renews it on a `reauthenticate` error.
    pub fn with_token_refresh(mut self, refresh: TokenRefresh) -> Self {
        self.token_refresh = Some(refresh);
        self
    }

    /// Names the header in which this API sends its
    /// [request id](api_error_catalog::Received::request_id).
    pub fn with_request_id_header(mut self, name: HeaderName) -> Self {
        self.request_id_header = Some(name);
        self
    }

    /// Fails with reqwest's own error in place of a [`NoResponse`](super::NoResponse), so that
    /// `is_timeout()` and `is_connect()` work. An attempt that the deadline cuts off is a timeout.
    ///
    /// The [`Outcome`](super::Outcome) is in the request's extensions:
    ///
    /// ```
    /// use api_error_catalog_middleware::client::Outcome;
    /// use reqwest_middleware::ClientWithMiddleware;
    ///
    /// async fn send(client: &ClientWithMiddleware, request: reqwest::Request) {
    ///     let mut extensions = http::Extensions::new();
    ///     if let Err(error) = client.execute_with_extensions(request, &mut extensions).await {
    ///         let may_have_run = extensions.get().is_none_or(Outcome::may_have_run);
    ///         eprintln!("timed out: {}; may have run: {may_have_run}", error.is_timeout());
    ///     }
    /// }
    /// ```
    pub fn with_reqwest_errors(mut self) -> Self {
        self.keeps_reqwest_errors = true;
        self
    }
}
