use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
struct ApiError {
    #[api_error(kind)]
    kind: std::io::ErrorKind,
    #[api_error(detail)]
    took_ms: u64,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
