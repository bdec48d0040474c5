//! FastAPI's default errors. Its body has no code, so a header carries that.

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

envelope! {
    #[header("x-error-code" = code)]
    pub struct FastApi {
        "detail": issues {
            "loc": [location, ..path],
            "msg": message,
            "type": code else "value_error",
        } else message
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = FastApi)]
pub enum ApiError {
    /// No item has this id.
    #[api_error(status = 404, message = "Item not found")]
    NoItem,

    /// Some fields are not valid.
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
}
