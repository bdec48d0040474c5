use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display)]
enum ApiError {
    #[error("upstream said {1}")]
    #[api_error(status = 400)]
    Upstream(#[api_error(status)] u16, String),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
