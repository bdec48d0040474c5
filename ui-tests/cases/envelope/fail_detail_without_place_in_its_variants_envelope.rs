use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    struct Shape { "code": code }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat)]
enum ApiError {
    #[api_error(status = 404, envelope = Shape)]
    NotFound { #[api_error(detail)] id: u64 },
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
