use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum ApiError {
    #[error("{0}")]
    Bad(#[api_error(status(with = |number| *number))] u16),
}

fn main() {}
