use api_error_catalog::ApiErrorCatalog;

use facade::BillingError;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(retired("card_declined"))]
enum ApiError {
    #[api_error(transparent)]
    Billing(BillingError),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
