//! An accounting API, some of whose endpoints add codes of their own.

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Tagged, tags(area = "All endpoints"))]
pub enum TaggedError {
    /// The `Idempotency-Key` header is blank, too long, or was sent twice.
    #[api_error(status = 400, message = "The idempotency key is invalid.")]
    InvalidIdempotencyKey,

    /// The credentials are missing or wrong.
    #[api_error(status = 401, message = "The credentials were refused.", fallback)]
    #[api_error(retry = after_fix, retry_note = "After fixing the credentials")]
    Unauthorized,

    /// The caller may not do this.
    #[api_error(status = 403, message = "This is not allowed.", fallback)]
    Forbidden,

    /// No such record exists.
    #[api_error(status = 404, message = "The record was not found.", fallback)]
    NotFound,

    /// The record's state rules this out.
    #[api_error(status = 409, message = "The record is in another state.")]
    #[api_error(retry_note = "As a rule, no")]
    Conflict,

    /// The idempotency key was first used with another request.
    #[api_error(status = 409, message = "This key belongs to another request.")]
    IdempotencyKeyConflict,

    /// The first request with this idempotency key is still running.
    #[api_error(status = 409, message = "The first request is still running.")]
    #[api_error(retry = after_delay, retry_note = "Yes, with the same request and key")]
    IdempotencyKeyInProgress,

    /// One or more fields are invalid; `details` has a message for each.
    #[api_error(status = 422, message = "The payload is invalid.", retry = after_fix)]
    ValidationError(
        #[api_error(issues, example = [{"path": ["currency"], "message": "is not supported"}])]
        Issues,
    ),

    /// The date falls in an accounting period that is locked.
    #[api_error(status = 422, message = "The period {period} is closed.")]
    #[api_error(retry = after_fix, retry_note = "Once the period is unlocked")]
    PeriodClosed {
        /// The locked month.
        #[api_error(detail, example = "2026-03")]
        period: String,
    },

    /// The caller has sent too many requests.
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimited {
        #[api_error(retry_after)]
        seconds: u64,
    },

    /// The server failed unexpectedly.
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    ServerError,

    /// A workflow that the request started has crashed.
    #[api_error(status = 500, message = "The workflow crashed.")]
    WorkflowCrashed,

    #[api_error(transparent)]
    Deploy(#[api_error(from)] DeployError),
}

/// The API does not publish these codes' statuses; those here are this suite's choice.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(tags(area = "Deployment endpoints"))]
pub enum DeployError {
    /// The release could not be deployed.
    #[api_error(status = 422, message = "The deployment failed.")]
    DeployFailed,

    /// The development build could not be deployed.
    #[api_error(status = 422, message = "The development deployment failed.")]
    DevDeployFailed,

    /// The earlier release could not be restored.
    #[api_error(status = 422, message = "The rollback failed.")]
    RollbackFailed,

    /// The release could not be promoted.
    #[api_error(status = 422, message = "The promotion failed.")]
    PromoteFailed,

    /// One of the caller's hooks refused the change.
    #[api_error(status = 422, message = "A hook failed.")]
    HookError {
        /// The name of the hook that refused.
        #[api_error(detail, example = "before_promote")]
        hook: String,
    },
}
