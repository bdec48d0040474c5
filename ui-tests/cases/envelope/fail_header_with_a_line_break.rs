use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[header("x-type" = tag("type") else "a\nb")]
    struct Shape { "code": code }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Shape)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
