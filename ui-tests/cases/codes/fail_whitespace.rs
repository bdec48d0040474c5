use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 404, code = "not  found")] // mistake
    NotFound,
    #[api_error(status = 410, code = "gone ")] // mistake
    Gone,
    #[api_error(status = 423, code = "is\tlocked")] // mistake
    Locked,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
