use api_error_catalog::{ApiErrorCatalog, Issues};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues, #[api_error(issues)] Issues),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
