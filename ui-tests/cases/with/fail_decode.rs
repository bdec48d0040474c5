use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, decode)]
enum ApiError {
    Bad(#[api_error(detail(name = "size", with = str::len))] String),
}

fn main() {}
