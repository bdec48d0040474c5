use api_error_catalog::{ApiErrorCatalog, subset};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 404)]
    OrderNotFound,
}

#[derive(Debug, ApiErrorCatalog)]
enum BillingError {
    #[api_error(status = 402)]
    CardDeclined,
}

subset! {
    struct PayErrors: ApiError { OrderNotFound } + BillingError { CardDeclined }
}

fn main() {}
