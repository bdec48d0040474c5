#![deny(warnings)]

use api_error_catalog::ApiErrorCatalog;
use facade::BillingError;

#[derive(Debug, ApiErrorCatalog)]
enum OrderError {
    #[api_error(transparent)]
    Billing(BillingError),
}

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    Orders(OrderError),
    #[api_error(transparent)]
    Billing(Box<BillingError>),
}

fn main() {
    let codes = Vec::from_iter(ApiError::CATALOG.entries().map(|entry| entry.code()));
    assert_eq!(codes, ["card_declined"]);
}
