use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Text)]
enum ApiError {
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
