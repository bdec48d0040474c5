use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum ApiError {
    Bad(#[api_error(message(with = "str::trim"))] String),
}

fn main() {}
