use api_error_catalog::{ApiErrorCatalog, envelope};

use facade::BillingError;

envelope! { struct Plain { "code": code } }

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Plain)]
enum ApiError {
    #[api_error(transparent)]
    Billing(BillingError),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
