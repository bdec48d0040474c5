use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, same_as = Internal)]
enum ApiError {
    Internal,
    Io,
}

fn main() {}
