use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Kind {
    Bad { #[api_error(detail)] id: u8 },
}

#[derive(Debug, ApiErrorCatalog)]
struct ApiError(#[api_error(kind, message)] Kind);

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
