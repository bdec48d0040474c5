//! These are warnings, which only this attribute makes errors.
#![deny(deprecated)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 429)]
enum ApiError {
    #[api_error(retry = never, retry_after = 30)] // mistake
    Constant,
    #[api_error(retry = never)] // mistake
    Field(#[api_error(retry_after)] u32),
}

fn main() {}
