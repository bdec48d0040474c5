use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 404, message = "Order {0} was not found.")]
    NotFound(u64),
}

fn main() {}
