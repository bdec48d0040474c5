//! An API with upper-case codes, whose clients retry idempotent requests only.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, Jitter, RetryPolicy, envelope};

/// Three retries, after `Retry-After` or 1, 2 and 4 seconds.
pub const POLICY: RetryPolicy =
    FlaggedError::CATALOG.retry_policy().with_jitter(Jitter::None).with_repeatable_only(true);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flagged, rename_all = "SCREAMING_SNAKE_CASE")]
#[api_error(backoff(max_attempts = 4, base_ms = 500))]
pub enum FlaggedError {
    /// One or more fields are invalid; `meta.errors` lists them.
    #[api_error(status = 400, message = "Invalid fields: {0}")]
    #[api_error(user_message = "Please check the marked fields.")]
    ValidationError(
        #[api_error(issues, example = [
            {"path": ["slug"], "message": "is taken"},
            {"path": ["page"], "message": "must be a number", "location": "query"},
        ])]
        Issues,
    ),

    /// The endpoint needs a signed-in caller.
    #[api_error(status = 401, message = "Sign in to continue.", retry = never, fallback)]
    #[api_error(user_message = "Please sign in.")]
    AuthenticationRequired,

    /// The `Authorization` header is missing.
    #[api_error(status = 401, message = "No token was sent.", retry = never)]
    NoTokenProvided,

    /// The token is forged or has expired.
    #[api_error(status = 401, message = "The token was refused.", retry = never)]
    #[api_error(user_message = "Your session has ended. Please sign in again.")]
    InvalidOrExpiredToken,

    /// The API key is unknown or revoked.
    #[api_error(status = 401, message = "The API key was refused.", retry = never)]
    InvalidApiKey,

    /// The account is suspended or not yet confirmed.
    #[api_error(status = 401, message = "The account is not active.", retry = never)]
    UserNotActive,

    /// The caller's role lacks a permission.
    #[api_error(status = 403, message = "A permission is missing.")]
    InsufficientPermissions,

    /// The token has no scopes.
    #[api_error(status = 403, message = "The token has no scopes.")]
    NoScopesAvailable,

    /// The caller's role has no permissions.
    #[api_error(status = 403, message = "The role has no permissions.")]
    NoPermissions,

    /// The API key lacks the scopes in `missing`.
    #[api_error(status = 403, message = "The API key lacks scopes.")]
    ApiKeyMissingScopes {
        /// The scopes that the endpoint needs and the key lacks.
        #[api_error(detail, example = ["projects:write"])]
        missing: Vec<String>,
    },

    /// The caller may not do this.
    #[api_error(status = 403, message = "This is not allowed.", fallback)]
    Forbidden,

    /// The action needs a second factor.
    #[api_error(status = 403, message = "A second factor is needed.")]
    #[api_error(user_message = "Confirm that it is you to continue.")]
    MfaRequired,

    /// The request names no tenant.
    #[api_error(status = 403, message = "No tenant was named.")]
    TenantContextMissing,

    /// The resource belongs to another tenant.
    #[api_error(status = 403, message = "The resource is another tenant's.")]
    TenantViolation,

    /// The caller is not in this organization.
    #[api_error(status = 403, message = "Membership is needed.")]
    NotOrganizationMember,

    /// The plan does not include this feature.
    #[api_error(status = 403, message = "A subscription is needed.")]
    #[api_error(user_message = "Upgrade your plan to use this.")]
    SubscriptionRequired,

    /// No such resource exists.
    #[api_error(status = 404, message = "Nothing was found.", fallback)]
    NotFound,

    /// A resource with this name exists.
    #[api_error(status = 409, message = "The resource exists already.")]
    AlreadyExists,

    /// The resource could not be created.
    #[api_error(status = 409, message = "Creating failed.")]
    FailedCreate,

    /// The resource could not be changed.
    #[api_error(status = 409, message = "Updating failed.")]
    FailedUpdate,

    /// The resource could not be deleted.
    #[api_error(status = 409, message = "Deleting failed.")]
    FailedDelete,

    /// The caller has sent too many requests.
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimitError(#[api_error(retry_after)] Option<Duration>),

    /// The server failed unexpectedly.
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    Error,

    /// The service is down for a moment.
    #[api_error(status = 503, message = "The service is unavailable.", fallback)]
    ServiceUnavailable,
}
