use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 409)]
    OrderShipped,
    #[api_error(same_as = OrderShipped, grpc = ABORTED)]
    OrderPacked,
}

fn main() {
    assert_eq!(ApiError::OrderShipped.code(), "order_shipped");
}
