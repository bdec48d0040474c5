use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 409, grpc = 9)]
    OrderShipped,
}

fn main() {
    assert_eq!(ApiError::OrderShipped.code(), "order_shipped");
}
