use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 200)] // mistake
    Fine,
    Unmarked, // mistake
    #[api_error(status = 404, message = "No {ib}.")] // mistake
    NotFound { id: u64 },
    #[api_error(status = 410, code = "not_found")] // mistake
    Gone,
    #[api_error(status = 400)]
    Opaque { #[api_error(detail)] file: std::fs::File }, // mistake
    #[api_error(status = 429)]
    Limited { #[api_error(detail = "retryAfter")] seconds: u64 }, // mistake
    #[api_error(same_as = Internal)] // mistake
    Io(#[api_error(from)] std::io::Error),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
