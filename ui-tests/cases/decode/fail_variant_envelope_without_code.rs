use api_error_catalog::{ApiErrorCatalog, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError {
    #[api_error(status = 404, envelope = envelope::Text)]
    NoPage,
}

fn main() {}
