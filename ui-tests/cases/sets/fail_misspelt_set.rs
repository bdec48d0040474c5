use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(Get(NotFound, ..Atuh), Auth(Expired)))]
enum ApiError {
    NotFound,
    Expired,
}

fn main() {}
