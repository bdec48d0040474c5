use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[error("failed")]
#[api_error(status = 500, message = display)]
struct ApiError(#[api_error(message)] Option<String>);

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
