use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display)]
enum ApiError {
    #[error("failed: {0}")]
    #[api_error(status = 500, fallback)]
    Internal(String),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
