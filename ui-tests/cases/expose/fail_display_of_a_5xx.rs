use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display)]
enum ApiError {
    #[error("shard {0} is down")]
    #[api_error(status = 503)]
    Down(u8),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
