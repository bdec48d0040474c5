use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, message = "{name} is taken.")]
struct ApiError {
    #[api_error(detail, example = "1299")] // mistake
    cents: Option<u64>,
    #[api_error(detail, example = ["a", 1])] // mistake
    tags: Vec<String>,
    #[api_error(example = 7)] // mistake
    name: String,
    #[api_error(retry_after, example = "soon")] // mistake
    wait: std::time::Duration,
}

fn main() {
    let _ = |error: ApiError| (error.to_json(), error.to_string(), ApiError::CATALOG.name());
}
