use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    struct Shape { "a": docs_url else [{ "b": 1, "b": 2 } if retry_after] }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Shape)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
