use api_error_catalog::ApiErrorCatalog;

#[derive(ApiErrorCatalog)]
union ApiError {
    code: u8,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
