use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 500)]
    Internal,
    #[api_error(same_as = Internal)]
    Io(#[api_error(detail(name = "size", with = str::len))] String),
}

fn main() {}
