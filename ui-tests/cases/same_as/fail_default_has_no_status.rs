use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(same_as = Internal)]
enum ApiError {
    Internal,
    Io,
    Db,
}

fn main() {}
