use api_error_catalog::ApiErrorCatalog;

use facade::BillingError;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 402)]
    CardLost,
    #[api_error(transparent)]
    Billing(BillingError),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
