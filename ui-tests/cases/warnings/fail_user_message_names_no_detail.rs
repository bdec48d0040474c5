//! These are warnings, which only this attribute makes errors.
#![deny(deprecated)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 404)]
enum ApiError {
    #[api_error(user_message = "No order {idd}.")] // mistake
    NoOrder { #[api_error(detail)] id: u64 },
    #[api_error(user_message = "No shop {name}.")] // mistake
    NoShop { name: String },
}

fn main() {}
