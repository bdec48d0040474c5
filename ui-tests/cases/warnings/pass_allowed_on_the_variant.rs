#![deny(deprecated)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[allow(deprecated)]
    #[api_error(status = 404, user_message = "It took {took_ms} ms.")]
    Missing,
}

fn main() {}
