use api_error_catalog::ApiErrorCatalog;

use facade::BillingError;

#[derive(Debug, ApiErrorCatalog)]
enum OrderError {
    #[api_error(status = 402)]
    CardDeclined,
}

#[derive(Debug, ApiErrorCatalog)]
enum ShopError {
    #[api_error(transparent)]
    Orders(OrderError),
}

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    Shop(ShopError),
    #[api_error(transparent)]
    Billing(BillingError),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
