use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum ApiError {
    Bad(#[api_error(status(with = |_| 404), status(with = |_| 410))] String),
}

fn main() {}
