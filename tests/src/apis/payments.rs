//! Stripe's shape, which is no preset.

use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[content_type = "application/json"]
    pub struct Payments {
        "error": { "type": tag("type"), "code": code, "message": message,
                   "doc_url"?: docs_url, ..details }
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Payments, tags(type = "invalid_request_error"))]
#[api_error(docs_url = "https://docs.example.com/error-codes/{code}")]
pub enum PaymentsError {
    /// The card's issuer refused the payment.
    #[api_error(status = 402, message = "The card was declined.", tags(type = "card_error"))]
    CardDeclined {
        #[api_error(detail)]
        decline_code: String,
        #[api_error(detail)]
        charge: Option<String>,
    },

    /// A required parameter was not sent.
    #[api_error(status = 400, message = "The parameter {0} is missing.")]
    ParameterMissing(#[api_error(detail = "param")] String),
}
