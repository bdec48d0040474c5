use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum Inner {
    #[api_error(status = 500)]
    Failed,
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum ApiError {
    #[error("store: {0}")]
    #[api_error(transparent, message = display)]
    Store(Inner),
}

fn main() {}
