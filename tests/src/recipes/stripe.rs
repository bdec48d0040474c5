//! Stripe's API.

use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[header("stripe-should-retry" = retryable)]
    pub struct Stripe {
        "error": {
            "type": tag("type") else "api_error",
            "code": code,
            "message": message,
            "param"?: detail("param"),
            "doc_url"?: docs_url,
            ..details,
        }
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Stripe, docs_url = "https://docs.example.com/errors#{code}")]
#[api_error(tags(type = "invalid_request_error"))]
pub enum ApiError {
    /// The card's issuer refused the payment.
    #[api_error(status = 402, message = "The card was declined.", tags(type = "card_error"))]
    CardDeclined {
        #[api_error(detail)]
        decline_code: String,
    },

    /// A required parameter was not sent.
    #[api_error(status = 400, message = "The parameter {0} is missing.")]
    ParameterMissing(#[api_error(detail = "param")] String),

    /// The card has been tried too often today.
    #[api_error(status = 429, retry = never)]
    CardLimitReached,

    /// Another request holds the object.
    #[api_error(status = 429)]
    LockTimeout,

    /// The charge has been refunded before.
    #[api_error(status = 409)]
    AlreadyRefunded,
}
