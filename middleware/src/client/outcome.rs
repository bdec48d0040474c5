//! How a call ended.

use std::error::Error;
use std::fmt;

use api_error_catalog::{Received, StopReason};
use http::HeaderValue;

use super::token::RefreshError;

/// How often a request was sent, why the client stopped, and whether the request may have run.
///
/// It is an extension of each response that [`RetryMiddleware`](super::RetryMiddleware) returns,
/// and part of each [`NoResponse`]. However a call ends, it is in the request's extensions too.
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
    pub(super) may_have_run: bool,
    pub(super) is_idempotent: bool,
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

    /// The number of attempts. It is 0 if nothing was sent because [fetching the first
    /// token](super::TokenRefresh::fetched_first) failed.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// Why the request was not sent again, or `None` if the last attempt did not fail.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.stop_reason
    }

    /// Whether any attempt may have had its effect, even if the last one did not.
    ///
    /// It is false only if each attempt either could not connect, or was refused. A refusal is a
    /// `no_effect` error, or a 4xx whose class is not `backoff`. These do not count as refusals: a
    /// replayed error, an error from the target of a redirect, and a 409 about an earlier request
    /// with the same key.
    ///
    /// ```
    /// use api_error_catalog_middleware::client::Outcome;
    ///
    /// fn is_safe_to_start_anew(failed: &reqwest::Response) -> bool {
    ///     Outcome::of(failed).is_some_and(|outcome| !outcome.may_have_run())
    /// }
    /// ```
    pub fn may_have_run(&self) -> bool {
        self.may_have_run
    }

    /// The last attempt's response, decoded, if its status is 400 or above.
    pub fn received(&self) -> Option<&Received> {
        self.received.as_ref()
    }

    /// The key that all attempts had. Send it again to resume the call later.
    pub fn idempotency_key(&self) -> Option<&HeaderValue> {
        self.idempotency_key.as_ref()
    }

    /// The error of the token refresh, if it failed.
    pub fn refresh_error(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.refresh_error.as_deref()
    }
}

/// Shows `stopped after 2 attempts: ` and the reason, or `answered after 1 attempt`. If a write may
/// have run, it says so.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (attempts, plural) = (self.attempts, if self.attempts == 1 { "" } else { "s" });
        let reason = match self.stop_reason {
            None => return write!(f, "answered after {attempts} attempt{plural}"),
            Some(StopReason::TokenRefreshFailed) if attempts == 0 => {
                return f.write_str("never sent: fetching a token failed; sign in again");
            }
            Some(reason) => reason,
        };
        write!(f, "stopped after {attempts} attempt{plural}: {reason}")?;
        let has_warned = matches!(reason, StopReason::NotRepeatable | StopReason::Replayed);
        if !self.may_have_run || self.is_idempotent || has_warned {
            return Ok(());
        }
        f.write_str(match self.idempotency_key {
            Some(_) => " (it may have run: send it again only with the same idempotency key)",
            None => " (it may have run: check that before you send it again)",
        })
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

    /// How often the request was sent, and why the client stopped.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The last attempt's error, or `None` if the deadline cut that attempt short or no attempt was
    /// made.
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
        let of_refresh = || self.outcome.refresh_error().map(|error| error as _);
        self.cause.as_ref().map(|cause| cause as _).or_else(of_refresh)
    }
}
