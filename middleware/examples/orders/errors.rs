//! Every error of the orders API.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, StatusCode};
use axum::extract::rejection::JsonRejection;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, decode)]
#[api_error(sets(
    AdmitError(Unauthenticated, RateLimited),
    CreateError(Unauthenticated, RateLimited, BodyTooLarge, NotJson, Validation, OutOfStock),
    FindError(Unauthenticated, RateLimited, OrderNotFound),
    InvoiceError(Unauthenticated, RateLimited, OrderNotFound, Io),
))]
pub enum ApiError {
    /// The request cannot be read, as when an id is no number.
    #[api_error(status = 400, message = "The request is malformed.", fallback)]
    BadRequest,

    /// The token is missing, expired or revoked.
    #[api_error(status = 401, message = "Sign in to continue.")]
    #[api_error(headers("WWW-Authenticate" = "Bearer"))]
    Unauthenticated,

    /// There is nothing at this address.
    #[api_error(status = 404, message = "There is nothing here.", fallback)]
    NotFound,

    /// No order has this id.
    #[api_error(status = 404, message = "Order {id} was not found.")]
    OrderNotFound {
        #[api_error(detail, example = 7)]
        id: u64,
    },

    /// The address does not take this method. The `Allow` header lists those that it does.
    #[api_error(status = 405, message = "That method is not allowed here.", fallback)]
    MethodNotAllowed,

    /// An order asks for more of an item than there is.
    #[api_error(status = 409, message = "Only {available} of {sku} are left.", retry = after_fix)]
    OutOfStock {
        /// The first item that is short.
        #[api_error(detail, example = "kettle")]
        sku: String,
        /// How many of it can be ordered.
        #[api_error(detail, example = 3)]
        available: u32,
    },

    /// The body is longer than the server takes.
    #[api_error(status = 413, message = "The body is too large.", fallback)]
    BodyTooLarge,

    /// The `Content-Type` is not `application/json`.
    #[api_error(status = 415, message = "Send the body as application/json.", fallback)]
    NotJson,

    /// The body is not valid JSON, or some of its fields are invalid.
    #[api_error(code = "validation_error", status = 422, retry = after_fix)]
    #[api_error(message = "The request is invalid.")]
    Validation(#[api_error(issues, from)] Issues),

    /// The caller has sent more than five requests in a second.
    #[api_error(status = 429, message = "Too many requests.")]
    RateLimited(#[api_error(retry_after)] Duration),

    /// The server failed unexpectedly.
    #[api_error(status = 500, message = "Something went wrong on our side.", fallback = "5xx")]
    Internal,

    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] std::io::Error),
}

impl From<JsonRejection> for CreateError {
    fn from(rejection: JsonRejection) -> Self {
        match rejection.status() {
            StatusCode::PAYLOAD_TOO_LARGE => Self::BodyTooLarge,
            StatusCode::UNSUPPORTED_MEDIA_TYPE => Self::NotJson,
            _ => Self::Validation(rejection.into()),
        }
    }
}
