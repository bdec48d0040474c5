//! An API with one code for all server errors, and idempotency keys.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat, backoff(max_attempts = 5, base_ms = 100, cap_ms = 30_000))]
pub enum FlatError {
    /// The request is malformed; `issues` says where.
    #[api_error(status = 400, message = "The request is invalid.", fallback)]
    Validation(
        #[api_error(issues, example = [{"path": ["pages", 2, "title"], "message": "is too long"}])]
        Issues,
    ),

    /// The token is missing, expired or revoked.
    #[api_error(status = 401, message = "Sign in to continue.", fallback)]
    #[api_error(headers("WWW-Authenticate" = "Bearer"))]
    Unauthenticated,

    /// The token lacks a scope, which the message names.
    #[api_error(status = 403, message = "The token lacks the scope {scope}.")]
    Forbidden {
        #[api_error(example = "pages:write")]
        scope: String,
    },

    /// Nothing at this address is visible to the caller.
    #[api_error(status = 404, message = "Nothing was found.", fallback)]
    NotFound,

    /// The request contradicts the resource's current state.
    #[api_error(status = 409, message = "The resource has changed.")]
    Conflict,

    /// The idempotency key was first used with another request.
    #[api_error(status = 409, message = "This key belongs to another request.")]
    IdempotencyMismatch,

    /// The endpoint was withdrawn; the `Link` header points to its successor.
    #[api_error(status = 410, message = "This endpoint was withdrawn.")]
    Gone {
        #[api_error(header = "Link", example = "</v2/pages>; rel=\"successor-version\"")]
        successor: String,
    },

    /// The request is well formed, but cannot be carried out.
    #[api_error(status = 422, message = "The request cannot be carried out.")]
    Unprocessable,

    /// The caller has sent too many requests.
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimited(#[api_error(retry_after, example = 12)] Duration),

    /// The server failed unexpectedly.
    #[api_error(status = 500, message = "Something went wrong on our side.", fallback = "5xx")]
    Internal,

    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] std::io::Error),
}
