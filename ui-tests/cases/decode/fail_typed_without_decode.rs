use api_error_catalog::{ApiErrorCatalog, Received};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 404)]
    NotFound,
}

fn main() {
    Received::new(ApiError::CATALOG, &ApiError::NotFound.to_response()).typed::<ApiError>();
}
