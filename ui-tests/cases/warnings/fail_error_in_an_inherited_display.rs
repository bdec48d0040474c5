//! These are warnings, which only this attribute makes errors.
#![deny(deprecated)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, derive_more::Display, derive_more::Error, derive_more::From, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum ApiError {
    #[display("db: {_0}")]
    Db(std::io::Error),
}

fn main() {}
