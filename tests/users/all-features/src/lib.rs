//! The keys whose generated code names another crate.

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix, sets(FindError(OrderNotFound)))]
pub enum ApiError {
    #[api_error(status = 404)]
    OrderNotFound {
        #[api_error(detail)]
        id: u64,
    },
    #[api_error(status = 500)]
    Internal,
}
