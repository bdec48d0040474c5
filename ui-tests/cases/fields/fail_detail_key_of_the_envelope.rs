use api_error_catalog::{ApiErrorCatalog, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Problem)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound { #[api_error(detail)] status: u8 },
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
