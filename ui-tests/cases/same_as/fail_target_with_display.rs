use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display)]
enum ApiError {
    #[error("no order {0}")]
    #[api_error(status = 404)]
    NotFound(u64),
    #[error("another tenant's")]
    #[api_error(same_as = NotFound)]
    Foreign,
    #[error("deleted")]
    #[api_error(same_as = NotFound)]
    Deleted,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
