use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum BillingError {
    #[api_error(status = 402)]
    Declined,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(transparent)]
    Billing(BillingError),
}

fn main() {}
