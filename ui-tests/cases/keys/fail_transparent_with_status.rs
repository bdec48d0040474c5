use api_error_catalog::ApiErrorCatalog;

use facade::BillingError;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent, status = 404)]
    Billing(BillingError),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
