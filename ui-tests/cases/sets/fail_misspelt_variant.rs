use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(FindError(NotFuond)))]
enum ApiError {
    NotFound,
    Exists,
}

fn main() {
    let _ = ApiError::from(FindError::NotFound);
}
