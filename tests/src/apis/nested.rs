//! An API in the default envelope, which covers its framework's own failures too.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum NestedError {
    /// The request could not be read.
    #[api_error(status = 400, message = "The request is malformed.", fallback)]
    InvalidArgument,

    /// One or more fields are invalid; `details` has the messages for each.
    #[api_error(status = 400, message = "The input is invalid.")]
    ValidationError(
        #[api_error(issues, example = [{"path": ["name"], "message": "may not be blank"}])] Issues,
    ),

    /// The caller is not signed in.
    #[api_error(status = 401, message = "Sign in to continue.", fallback)]
    Unauthenticated,

    /// The caller may not do this.
    #[api_error(status = 403, message = "This is not allowed.", fallback)]
    PermissionDenied,

    /// No such resource exists.
    #[api_error(status = 404, message = "Nothing was found.", fallback)]
    NotFound,

    /// The resource does not take this method; `Allow` lists those it does.
    #[api_error(status = 405, message = "The method is not allowed.", fallback)]
    MethodNotAllowed,

    /// The caller has sent too many requests.
    #[api_error(status = 429, message = "Too many requests.", fallback)]
    RateLimited(#[api_error(retry_after)] Option<Duration>),

    /// The server failed unexpectedly.
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    InternalError,

    /// A service that this one depends on has failed.
    #[api_error(status = 502, message = "An upstream service failed.", fallback)]
    UpstreamError {
        /// The service that failed, if it is known.
        #[api_error(detail, example = "search")]
        service: Option<String>,
    },
}
