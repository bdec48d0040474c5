//! These are warnings, which only this attribute makes errors.
#![deny(deprecated)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum Inner {
    #[api_error(status = 500)]
    Failed,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500)]
enum ApiError<E: std::error::Error> {
    #[api_error(message = "Failed: {0}")]
    Any(anyhow::Error), // mistake
    #[api_error(message = "Failed: {0:?}")]
    Optional(Option<Box<dyn std::error::Error>>), // mistake
    Field(#[api_error(message)] std::sync::Arc<anyhow::Error>), // mistake
    #[api_error(message = "Failed: {0}")]
    Generic(E), // mistake
    #[api_error(message = "Failed: {1}")]
    Outer(#[api_error(kind)] Inner, std::io::Error), // mistake
}

fn main() {}
