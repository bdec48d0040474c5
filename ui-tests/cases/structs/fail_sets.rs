use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 404)]
enum Kind {
    NotFound,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(sets(FindError(NotFound)))]
struct ApiError {
    #[api_error(kind)]
    kind: Kind,
}

fn main() {}
