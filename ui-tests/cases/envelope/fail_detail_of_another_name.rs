use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    struct Shape { "code": code, "param": detail("param") }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Shape)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound { #[api_error(detail)] id: u64 },
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
