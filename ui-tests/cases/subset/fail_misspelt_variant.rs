use api_error_catalog::{ApiErrorCatalog, subset};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 404)]
    OrderNotFound,
}

subset! {
    struct GetOrderErrors: ApiError { OrderNotFuond }
}

fn main() {}
