//! Every error of the API. The doc comments on the variants are published on the page of errors.

use api_error_catalog::{ApiErrorCatalog, Issues, StatusCode};
use axum::extract::rejection::JsonRejection;

use crate::auth::AuthError;
use crate::orders::{ClosedError, StockError};
use crate::storage::StorageError;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, decode)]
// Each handler returns one of these sets. They include `Auth`, because the auth layer can refuse a
// request to any of them.
#[api_error(sets(
    CreateError(Auth, BodyTooLarge, NotJson, Validation, Stock, Storage),
    FindError(Auth, OrderNotFound, Storage),
    CloseError(Auth, OrderNotFound, Closed, Storage),
))]
pub enum ApiError {
    /// The request cannot be read, for example because an id is not a number.
    #[api_error(status = 400, message = "The request is malformed.", fallback)]
    BadRequest,

    #[api_error(transparent)]
    Auth(#[api_error(from)] AuthError),

    /// There is nothing at this address.
    #[api_error(status = 404, message = "There is nothing here.", fallback)]
    NotFound,

    /// No order has this id.
    #[api_error(status = 404, message = "Order {id} was not found.")]
    OrderNotFound {
        /// The id that was asked for.
        #[api_error(detail, example = 7)]
        id: u64,
    },

    /// The address does not take this method. The `Allow` header lists those that it does.
    #[api_error(status = 405, message = "That method is not allowed here.", fallback)]
    MethodNotAllowed,

    #[api_error(transparent)]
    Stock(#[api_error(from)] StockError),

    #[api_error(transparent)]
    Closed(#[api_error(from)] ClosedError),

    /// The body is longer than 2 MiB.
    #[api_error(status = 413, message = "The body is too large.", fallback)]
    BodyTooLarge,

    /// The `Content-Type` is not `application/json`.
    #[api_error(status = 415, message = "Send the body as application/json.", fallback)]
    NotJson,

    /// The body is not valid JSON, or some of its fields are invalid.
    #[api_error(code = "validation_error", status = 422, retry = after_fix)]
    #[api_error(message = "The request is invalid.")]
    Validation(#[api_error(issues, from)] Issues),

    /// The server failed unexpectedly.
    #[api_error(status = 500, message = "Something went wrong on our side.", fallback = "5xx")]
    Internal,

    // Clients get `internal`, and the log gets the cause.
    #[api_error(same_as = Internal)]
    Storage(#[api_error(from)] StorageError),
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
