use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum BillingError {
    #[api_error(status = 402, shared_code)]
    Declined,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 402, shared_code)]
    Declined,
    #[api_error(transparent)]
    Billing(BillingError),
}

fn main() {}
