//! The outcome of a retry decision.

use std::fmt;
use std::time::Duration;

/// What to do after a failed attempt.
///
/// ```
/// use api_error_catalog::{Attempt, Decision, Method, Retry, RetryPolicy, StopReason};
///
/// match RetryPolicy::new().decide(Retry::Backoff, None, Attempt::new(1, &Method::POST)) {
///     Decision::Wait(_) | Decision::Reauthenticate => unreachable!("the POST has no key"),
///     Decision::Stop(reason) => assert_eq!(reason, StopReason::NotRepeatable),
/// }
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub enum Decision {
    /// Wait this long, then send the same request again.
    Wait(Duration),
    /// Renew the credentials, then send the request again.
    Reauthenticate,
    /// Do not send the request again.
    Stop(StopReason),
}

/// Why a request is not sent again. Its `Display` says what a person can do about it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The error's class is `never`.
    NotRetryable,
    /// The error's class is `after_fix`.
    NeedsFix,
    /// Fresh credentials were refused too.
    AlreadyReauthenticated,
    /// The method is not idempotent, and the request has no idempotency key.
    NotRepeatable,
    /// The policy's last attempt, which had this number, has failed.
    AttemptsExhausted(u32),
    /// The server asks for this wait, which is longer than the policy allows.
    RetryAfterTooLong(Duration),
    /// The response is the stored answer for its idempotency key, and will not change.
    Replayed,
    /// The retrying client's deadline has passed, or would before the next attempt.
    DeadlineReached,
    /// The retrying client has used up its retry budget.
    BudgetSpent,
    /// The request's body is a stream, which the retrying client can send only once.
    StreamedBody,
    /// The retrying client has no way to renew this request's credentials.
    NoTokenRefresh,
    /// The retrying client's token refresh has failed.
    TokenRefreshFailed,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotRetryable => f.write_str("the request would fail again; do not repeat it"),
            Self::NeedsFix => f.write_str("fix the cause that the error names, then try again"),
            Self::AlreadyReauthenticated => {
                f.write_str("fresh credentials were refused too; check the account and its keys")
            }
            Self::NotRepeatable => f.write_str(
                "repeating the request could do its work twice; check whether it took effect, \
                 and send such requests with an idempotency key",
            ),
            Self::AttemptsExhausted(attempts) => {
                write!(f, "attempt {attempts} was the last that the policy allows; try again later")
            }
            Self::RetryAfterTooLong(delay) => write!(
                f,
                "the server asks for a wait of {delay:?}, longer than the policy allows; \
                 try again after it",
            ),
            Self::Replayed => f.write_str(
                "the server has stored this answer for the idempotency key; check whether the \
                 request took effect before you send it with a new key",
            ),
            Self::DeadlineReached => {
                f.write_str("the deadline leaves no more time; try again later, or allow longer")
            }
            Self::BudgetSpent => {
                f.write_str("so many calls fail that the retry budget is spent; try again later")
            }
            Self::StreamedBody => f.write_str(
                "a streamed body can be sent only once; buffer it, or make the request anew",
            ),
            Self::NoTokenRefresh => f.write_str(
                "the credentials were refused, and the client cannot renew them; send fresh ones",
            ),
            Self::TokenRefreshFailed => {
                f.write_str("the credentials were refused, and renewing them failed; sign in again")
            }
        }
    }
}

impl std::error::Error for StopReason {}
