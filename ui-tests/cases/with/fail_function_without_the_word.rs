use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum ApiError {
    Bad(#[api_error(message(str::trim))] String),
}

fn main() {}
