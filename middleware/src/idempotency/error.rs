//! What the layer answers when it does not run the request.

use std::fmt;

use api_error_catalog::ApiErrorCatalog;
use http::StatusCode;

/// The errors of [`IdempotencyLayer`](super::IdempotencyLayer).
///
/// It is a catalog, so a `transparent` variant puts its codes in your docs. To send your own codes
/// and statuses instead, write the `From` by hand:
///
/// ```
/// use api_error_catalog::ApiErrorCatalog;
/// use api_error_catalog_middleware::idempotency::IdempotencyError;
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 422)]
///     KeyReused,
///     #[api_error(transparent)]
///     Idempotency(IdempotencyError),
/// }
///
/// impl From<IdempotencyError> for ApiError {
///     fn from(error: IdempotencyError) -> Self {
///         match error {
///             IdempotencyError::Conflict => Self::KeyReused,
///             other => Self::Idempotency(other),
///         }
///     }
/// }
/// ```
// No variant has details or issues, so that every envelope has a place for all of them.
#[derive(Debug, Clone, PartialEq, Eq, ApiErrorCatalog)]
#[non_exhaustive]
pub enum IdempotencyError {
    /// The `Idempotency-Key` header is missing where it is required, blank, too short, too long,
    /// malformed, or was sent twice.
    #[api_error(status = 400, code = "invalid_idempotency_key")]
    #[api_error(message = "The Idempotency-Key header {0}.")]
    InvalidKey(#[api_error(example = "is blank")] KeyFault),

    /// The idempotency key was first used with another method, path, query or body.
    #[api_error(status = 409, code = "idempotency_key_conflict")]
    #[api_error(message = "This idempotency key belongs to another request. Use a new key.")]
    Conflict,

    /// The first request with this idempotency key is still running.
    #[api_error(status = 409, code = "idempotency_key_in_progress")]
    #[api_error(retry = after_delay, retry_after = 1)]
    #[api_error(retry_note = "Yes, with the same request and key")]
    #[api_error(message = "The first request with this idempotency key is still running.")]
    InProgress,

    /// The first request with this idempotency key has run, but its response could not be kept.
    #[api_error(status = 409, code = "idempotency_response_not_kept")]
    #[api_error(message = "The first request with this idempotency key ended with {status}, but \
                           its response could not be kept. It does not run again.")]
    #[non_exhaustive]
    ResponseNotKept {
        /// The status of the first response.
        #[api_error(example = "200 OK")]
        status: StatusCode,
    },

    /// The body is too large for a request with an idempotency key.
    #[api_error(status = 413, code = "idempotency_request_too_large")]
    #[api_error(message = "The body is too large for a request with an idempotency key.")]
    RequestTooLarge,

    /// The body did not arrive whole, so the request did not run.
    #[api_error(status = 400, code = "idempotency_request_incomplete", retry = after_delay)]
    #[api_error(message = "The body did not arrive whole.")]
    RequestIncomplete,

    /// The server cannot record idempotency keys at the moment, so the request did not run.
    #[api_error(status = 503, code = "idempotency_unavailable")]
    #[api_error(retry = after_delay, retry_after = 1)]
    #[api_error(message = "Idempotency keys cannot be recorded now. This attempt did not run.")]
    Unavailable,
}

/// What is wrong with an `Idempotency-Key` header. Its `Display` completes a sentence that starts
/// with "The header", as "is blank" does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyFault {
    /// A key is required, and there is none.
    Missing,
    /// It is empty, or only spaces.
    Blank,
    /// It has fewer characters than this.
    TooShort(usize),
    /// It has more characters than this.
    TooLong(usize),
    /// The header was sent more than once.
    Repeated,
    /// It is not printable ASCII, or its quotes are broken.
    Malformed,
}

impl fmt::Display for KeyFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("is required"),
            Self::Blank => f.write_str("is blank"),
            Self::TooShort(least) => write!(f, "must have at least {least} characters"),
            Self::TooLong(most) => write!(f, "must have at most {most} characters"),
            Self::Repeated => f.write_str("was sent more than once"),
            Self::Malformed => f.write_str("must be printable ASCII, bare or as one quoted string"),
        }
    }
}
