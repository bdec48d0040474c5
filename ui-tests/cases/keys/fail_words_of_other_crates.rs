use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum ApiError {
    #[api_error(retryable)] // mistake
    A,
    #[api_error(msg = "No order.")] // mistake
    B,
    #[api_error(description = "It is gone.")] // mistake
    C,
    #[api_error(rename = "d")] // mistake
    D(#[api_error(rename = "id")] u8), // mistake
    #[api_error(deprecated)] // mistake
    E,
}

fn main() {}
