//! Matrix's shape, which is no preset.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    pub struct Matrix {
        "errcode": code,
        "error": message,
        ..details,
        "retry_after_ms"?: retry_after_ms,
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Matrix, prefix = "M_", rename_all = "SCREAMING_SNAKE_CASE")]
pub enum MatrixError {
    /// The access token is not known.
    #[api_error(status = UNAUTHORIZED, message = "The token is not known.")]
    UnknownToken {
        #[api_error(detail)]
        soft_logout: bool,
    },

    /// The caller has sent too many requests.
    #[api_error(status = TOO_MANY_REQUESTS, message = "Too many requests.")]
    LimitExceeded(#[api_error(retry_after)] Duration),
}
