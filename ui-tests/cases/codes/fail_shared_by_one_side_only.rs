use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 400, code = "big")]
    Big,
    #[api_error(status = 413, code = "big", shared_code)]
    Bigger,
    #[api_error(status = 431, code = "big", shared_code)]
    Biggest,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
