use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum ApiError {
    #[error("io")]
    #[api_error(status = 500, message = "Failed: {cause}")]
    Internal { #[source] cause: std::io::Error },
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
