use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(grpc_domain = "")]
enum ApiError {
    #[api_error(status = 409)]
    OrderShipped,
}

fn main() {
    assert_eq!(ApiError::OrderShipped.code(), "order_shipped");
}
