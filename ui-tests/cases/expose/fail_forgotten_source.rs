use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum ApiError {
    #[error("bad sort")]
    BadSort,
    #[error("database: {0}")]
    Db(#[from] std::io::Error),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
