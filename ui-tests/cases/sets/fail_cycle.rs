use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(Get(NotFound, ..Auth), Auth(Expired, ..Get)))]
enum ApiError {
    NotFound,
    Expired,
}

fn main() {}
