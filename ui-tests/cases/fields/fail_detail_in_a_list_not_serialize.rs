use api_error_catalog::ApiErrorCatalog;

#[derive(Debug)]
struct Secret;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound(#[api_error(detail = "ids")] Vec<Secret>),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
