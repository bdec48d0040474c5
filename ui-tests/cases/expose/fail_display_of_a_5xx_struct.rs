use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[error("shard {0} is down")]
#[api_error(status = 500, message = display)]
struct ApiError(u8);

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
