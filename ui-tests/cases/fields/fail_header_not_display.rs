use api_error_catalog::ApiErrorCatalog;

#[derive(Debug)]
struct Secret;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 410)]
    Gone(#[api_error(header = "Link")] Secret),
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
