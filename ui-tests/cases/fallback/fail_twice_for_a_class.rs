use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(status = 503, fallback = "5xx")]
    Down,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
