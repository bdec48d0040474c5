//! The catalog of `manifest-format-3.json`, which has each member that this format adds.

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(tonic, grpc_domain = "shop.example.com")]
pub enum Stored {
    #[api_error(status = 404)]
    OrderNotFound(#[api_error(detail = "id")] u64),
    #[api_error(status = 409, code = "closed", shared_code, grpc = FAILED_PRECONDITION)]
    OrderShipped,
    #[api_error(status = 409, code = "closed", shared_code)]
    OrderPaid,
    #[api_error(status = 502)]
    Upstream(#[api_error(status)] u16),
}
