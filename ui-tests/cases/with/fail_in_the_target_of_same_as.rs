use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 500)]
    Internal(#[api_error(message(with = str::trim))] String),
    #[api_error(same_as = Internal)]
    Io,
}

fn main() {}
