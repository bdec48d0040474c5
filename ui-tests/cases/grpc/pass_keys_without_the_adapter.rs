use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(grpc_domain = "shop.example.com")]
enum ApiError {
    #[api_error(status = 409, grpc = FAILED_PRECONDITION)]
    OrderShipped,
}

fn main() {
    assert_eq!(ApiError::OrderShipped.code(), "order_shipped");
}
