use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
struct ApiError {
    id: u64,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
