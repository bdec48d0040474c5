use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Kind {
    Bad { #[api_error(detail)] id: u8 },
}

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 409)]
    Wrapped(#[api_error(kind)] Kind, u8),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
