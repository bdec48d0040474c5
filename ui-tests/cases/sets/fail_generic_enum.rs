use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, sets(FindError(NotFound)))]
enum ApiError<T> {
    NotFound(T),
    Exists,
}

fn main() {}
