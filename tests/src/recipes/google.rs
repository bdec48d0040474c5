//! Google's APIs (AIP-193).

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

envelope! {
    pub struct Google {
        "error": {
            "code": status,
            "message": message,
            "status": tag("status") else "UNKNOWN",
            "details": [
                {
                    "@type": "type.googleapis.com/google.rpc.ErrorInfo",
                    "reason": code,
                    "domain": "library.example.com",
                    "metadata"?: { ..details_as_text },
                },
                {
                    "@type": "type.googleapis.com/google.rpc.RetryInfo",
                    "retryDelay": retry_after_duration,
                } if retry_after,
                {
                    "@type": "type.googleapis.com/google.rpc.BadRequest",
                    "fieldViolations": issues { "field"?: field, "description": message },
                } if issues,
            ],
        }
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Google, rename_all = "SCREAMING_SNAKE_CASE")]
pub enum ApiError {
    /// The shelf holds no such book.
    #[api_error(status = 404, message = "No book {book}.", tags(status = "NOT_FOUND"))]
    NoBook {
        #[api_error(detail)]
        book: String,
        #[api_error(detail)]
        shelf: u32,
        #[api_error(detail)]
        nearby: Option<Vec<u32>>,
    },

    /// The project has used its quota for this minute.
    #[api_error(status = 429, tags(status = "RESOURCE_EXHAUSTED"))]
    QuotaExceeded(#[api_error(retry_after)] Duration),

    /// Some fields are not valid.
    #[api_error(status = 400, tags(status = "INVALID_ARGUMENT"))]
    InvalidBook(#[api_error(issues)] Issues),

    /// No method has this path.
    #[api_error(status = 404, fallback, tags(status = "NOT_FOUND"))]
    NoMethod,
}
