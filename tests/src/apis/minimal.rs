//! An API that sends a code and no message.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Minimal, rename_details = "camelCase")]
pub enum MinimalError {
    /// The request needs a body.
    #[api_error(status = 400)]
    EmptyBody,

    /// The body is longer than this endpoint takes.
    #[api_error(status = 400, shared_code)]
    BodyTooLarge {
        /// The most that this endpoint takes.
        #[api_error(detail, example = 65536)]
        max_bytes: u64,
    },

    /// The body is longer than the server takes.
    #[api_error(status = 413, code = "body_too_large", shared_code, fallback)]
    BodyOverServerLimit,

    /// A field is invalid. Only the first is reported.
    #[api_error(status = 400)]
    Validation(#[api_error(issues, example = [{"path": ["name"], "message": "is blank"}])] Issues),

    /// The token is missing or invalid.
    #[api_error(status = 401, fallback)]
    Unauthorized,

    /// The token lacks the `required` scope.
    #[api_error(status = 403)]
    InsufficientScope {
        /// The scope that the endpoint needs.
        #[api_error(detail, example = "reports:write")]
        required: String,
        /// The scopes that the token has.
        #[api_error(detail, example = ["reports:read"])]
        present: Vec<String>,
    },

    /// No such user exists.
    #[api_error(status = 404)]
    UserNotFound,

    /// No such team exists.
    #[api_error(status = 404)]
    TeamNotFound,

    /// No such assignment exists.
    #[api_error(status = 404)]
    AssignmentNotFound,

    /// The caller has sent too many requests.
    #[api_error(status = 429)]
    RateLimited(#[api_error(retry_after)] Duration),
}
