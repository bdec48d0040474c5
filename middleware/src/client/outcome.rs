//! How a call ended.

use std::error::Error;
use std::fmt;

use api_error_catalog::{Received, StopReason};
use http::HeaderValue;

use super::token::RefreshError;

/// How often a request was sent, and why no more often.
///
/// It is an extension of each response that [`RetryMiddleware`](super::RetryMiddleware) returns,
/// and part of each [`NoResponse`].
///
/// ```
/// use api_error_catalog_middleware::client::{NoResponse, Outcome};
///
/// fn attempts(result: &reqwest_middleware::Result<reqwest::Response>) -> Option<u32> {
///     let outcome = match result {
///         Ok(response) => Outcome::of(response)?,
///         Err(error) => NoResponse::of(error)?.outcome(),
///     };
///     Some(outcome.attempts())
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Outcome {
    pub(super) attempts: u32,
    pub(super) stop_reason: Option<StopReason>,
    pub(super) received: Option<Received>,
    pub(super) idempotency_key: Option<HeaderValue>,
    pub(super) refresh_error: Option<RefreshError>,
}

impl Outcome {
    /// The outcome of a response, or `None` if it did not come through the middleware.
    pub fn of(response: &reqwest::Response) -> Option<&Self> {
        response.extensions().get()
    }

    /// The number of attempts, from 1.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// Why the request was not sent again, or `None` if the last attempt did not fail.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.stop_reason
    }

    /// The last attempt's response, decoded, if its status is 400 or above.
    pub fn received(&self) -> Option<&Received> {
        self.received.as_ref()
    }

    /// The key that each attempt had. With it, the call can be taken up again later.
    pub fn idempotency_key(&self) -> Option<&HeaderValue> {
        self.idempotency_key.as_ref()
    }

    /// What the token refresh failed with.
    pub fn refresh_error(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.refresh_error.as_deref()
    }
}

/// Shows `stopped after 2 attempts: ` and the reason, or `answered after 1 attempt`.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (attempts, plural) = (self.attempts, if self.attempts == 1 { "" } else { "s" });
        match self.stop_reason {
            Some(reason) => write!(f, "stopped after {attempts} attempt{plural}: {reason}"),
            None => write!(f, "answered after {attempts} attempt{plural}"),
        }
    }
}

/// The error of a call whose last attempt got no response. It arrives inside
/// [`reqwest_middleware::Error::Middleware`].
///
/// ```
/// use api_error_catalog_middleware::client::NoResponse;
///
/// fn is_unreachable(error: &reqwest_middleware::Error) -> bool {
///     NoResponse::of(error).and_then(NoResponse::cause).is_some_and(reqwest::Error::is_connect)
/// }
/// ```
#[derive(Debug)]
pub struct NoResponse {
    pub(super) outcome: Outcome,
    pub(super) cause: Option<reqwest::Error>,
}

impl NoResponse {
    /// The `NoResponse` in `error`, if that is what it holds.
    pub fn of(error: &reqwest_middleware::Error) -> Option<&Self> {
        match error {
            reqwest_middleware::Error::Middleware(error) => error.downcast_ref(),
            reqwest_middleware::Error::Reqwest(_) => None,
        }
    }

    /// How often the request was sent, and why no more often.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The last attempt's error, or `None` if the deadline cut that attempt short.
    pub fn cause(&self) -> Option<&reqwest::Error> {
        self.cause.as_ref()
    }
}

impl fmt::Display for NoResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no response; {}", self.outcome)
    }
}

impl Error for NoResponse {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.cause.as_ref().map(|cause| cause as _)
    }
}
