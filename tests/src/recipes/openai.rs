//! OpenAI's API.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[header("x-should-retry" = retryable)]
    #[header("retry-after-ms" = retry_after_ms)]
    pub struct OpenAi {
        "error": {
            "message": message,
            "type": tag("type") else "api_error",
            "param": detail("param"),
            "code": code,
        }
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = OpenAi)]
pub enum ApiError {
    /// A parameter has a value that the model does not take.
    #[api_error(status = 400, message = "The value of {param} is not supported.")]
    #[api_error(tags(type = "invalid_request_error"))]
    UnsupportedValue {
        #[api_error(detail)]
        param: String,
    },

    /// The account has no credit left, and waiting does not help.
    #[api_error(status = 429, retry = never, tags(type = "insufficient_quota"))]
    InsufficientQuota,

    /// Too many requests in this minute.
    #[api_error(status = 429, tags(type = "requests"))]
    RateLimitExceeded(#[api_error(retry_after)] Duration),
}
